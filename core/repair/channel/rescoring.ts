// Arc weights take each edit alone. These features see a whole repair: which edits go together, and what it undoes.
import { POINTS_PER_NAT } from '../../engine/lattice.ts';
import { isWordLike } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { bracketSide } from '../../lexer/brackets.ts';
import type { Snippet } from '../../lexer/token.ts';
import type { TokenEdit } from '../alignment.ts';
import { spellingCandidatesOf } from './spelling-candidates.ts';
import type { Candidate } from './ranker.ts';
import { OUTSIDE, type Place } from './places.ts';

/** A feature of a repair, and how much of it there is. */
export type Feature = [name: string, amount: number];

/** The features of one snippet's repairs. A repair has those of its whole, and those of each edit. */
export class RepairFeatures {
  private readonly sides: number[];
  /** Whether a line goes on over a break. */
  private readonly hasSoftBreak: boolean;

  constructor(
    private readonly grammar: Grammar,
    private readonly snippet: Snippet,
    private readonly places: readonly Place[],
  ) {
    this.sides = grammar.terminals.map((_, terminal) => bracketSide(grammar.lexicon, terminal));
    this.hasSoftBreak = places.some(isAfterBreak);
  }

  /** The arcs' weight comes first. */
  ofWhole(candidate: Candidate): Feature[] {
    const { weight, edits } = candidate;
    const names = edits.map((edit) => this.nameOf(edit));
    const features: Feature[] = [
      ['arcs', weight / POINTS_PER_NAT],
      ['joined lines', this.joinedLines(edits)],
      ['several edits', Number(edits.length > 1)],
      [`all ${names.join(' ')}`, 1],
    ];
    for (let index = 1; index < edits.length; index++) {
      const last = edits[index - 1];
      const edit = edits[index];
      const apart = Math.min(edit.at - last.at, 3);
      features.push(
        [`next ${last.kind} ${edit.kind} ${apart} ${names[index - 1] === names[index]}`, 1],
        [`pair ${names[index - 1]} ${names[index]} ${apart <= 1}`, 1],
      );
    }
    return features;
  }

  ofEdit(edit: TokenEdit): Feature[] {
    const { places } = this;
    const { kind, at } = edit;
    const name = this.nameOf(edit);
    const { stop, gap, lone } = places[at];
    const before = places[at - 1] ?? OUTSIDE;
    const after = places[kind === 'insert' ? at : at + 1];
    const near = kind === 'substitute' ? spellingCandidatesOf(this.grammar, this.snippet, this.snippet.tokens[at]) : [];
    const isRespelling = near.some(
      ({ terminal, text }) => terminal === edit.terminal && isWordLike(text) && text.length > 2,
    );
    return [
      [isRespelling ? 'respell' : kind, 1],
      [`one ${name}`, 1],
      [`at ${name} ${stop}`, 1],
      [`lone ${name} ${lone}`, 1],
      [`after ${name} ${before.kind} ${gap}`, 1],
      [`before ${name} ${after.kind} ${after.gap}`, 1],
    ];
  }

  private nameOf({ kind, at, terminal }: TokenEdit): string {
    return (
      (kind === 'insert' ? '' : `-${this.places[at].kind}`) +
      (kind === 'delete' ? '' : `+${this.grammar.terminals[terminal].name}`)
    );
  }

  /** How many line breaks the repair has to take out, since they are neither a NEWLINE nor inside brackets. */
  private joinedLines(edits: readonly TokenEdit[]): number {
    const { sides, places } = this;
    const { tokens } = this.snippet;
    const newline = this.grammar.lexicon.layout?.newline;
    if (newline === undefined || !(this.hasSoftBreak || edits.some(({ at }) => tokens.at(at)?.terminal === newline)))
      return 0;
    let joined = 0;
    let depth = 0;
    let next = 0;
    for (let at = 0; at < tokens.length; at++) {
      let isBreak = isAfterBreak(places[at]);
      let { terminal } = tokens[at];
      for (; next < edits.length && edits[next].at === at; next++) {
        const edit = edits[next];
        if (edit.kind !== 'delete' && edit.terminal === newline) isBreak = false;
        if (edit.kind === 'insert') depth += sides[edit.terminal];
        else {
          isBreak ||= terminal === newline;
          terminal = edit.kind === 'delete' ? -1 : edit.terminal;
        }
      }
      if (isBreak && depth === 0) joined++;
      if (terminal >= 0) depth += sides[terminal];
    }
    return joined;
  }
}

function isAfterBreak({ gap }: Place): boolean {
  return gap === 'break' || gap === 'margin';
}

export function weighted(features: readonly Feature[], weights: ReadonlyMap<string, number>): number {
  let score = 0;
  for (const feature of features) score += feature[1] * (weights.get(feature[0]) ?? 0);
  return score;
}
