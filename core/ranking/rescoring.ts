// Arc weights take each edit alone. These features see a whole repair: which edits go together, and what it undoes.
import { POINTS_PER_NAT } from '../automata/lattice.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { bracketSide } from '../lexing/brackets.ts';
import type { Snippet } from '../lexing/token.ts';
import type { TokenEdit } from './alignment.ts';
import type { NgramModel } from './ngram.ts';
import type { Candidate } from './ranker.ts';
import { OUTSIDE, type Place } from './surroundings.ts';

/** Receives each feature of a repair, with its amount. */
export type FeatureSink = (feature: string, amount: number) => void;

export function featureReader(
  grammar: Grammar,
  ngram: NgramModel,
  snippet: Snippet,
  places: readonly Place[],
): (candidate: Candidate, add: FeatureSink) => void {
  const surprise = ngram.comparedWith(snippet.word);
  const sides = grammar.terminals.map((_, terminal) => bracketSide(grammar.lexicon, terminal));
  const nameOf = ({ kind, at, terminal }: TokenEdit) =>
    (kind === 'insert' ? '' : `-${places[at].kind}`) +
    (kind === 'delete' ? '' : `+${grammar.terminals[terminal].name}`);

  /** How many line breaks the repair has to take out, since they are neither a NEWLINE nor inside brackets. */
  function joinedLines({ edits }: Candidate): number {
    const { layout } = grammar.lexicon;
    let [joined, depth, next] = [0, 0, 0];
    for (let at = 0; layout && at < snippet.tokens.length; at++) {
      let isBreak = places[at].gap === 'break' || places[at].gap === 'margin';
      let terminal = snippet.tokens[at].terminal;
      for (; next < edits.length && edits[next].at === at; next++) {
        const edit = edits[next];
        if (edit.kind !== 'delete' && edit.terminal === layout.newline) isBreak = false;
        if (edit.kind === 'insert') depth += sides[edit.terminal];
        else {
          isBreak ||= terminal === layout.newline;
          terminal = edit.kind === 'delete' ? -1 : edit.terminal;
        }
      }
      if (isBreak && depth === 0) joined++;
      if (terminal >= 0) depth += sides[terminal];
    }
    return joined;
  }

  return (candidate, add) => {
    const { word, weight, edits } = candidate;
    const names = edits.map(nameOf);
    add('arcs', weight / POINTS_PER_NAT);
    add('ngram', surprise(word));
    add('joined lines', joinedLines(candidate));
    add(`${edits.length} edits`, 1);
    add(`all ${names.join(' ')}`, 1);
    edits.forEach(({ kind, at }, index) => {
      const name = names[index];
      const { stop, gap, lone } = places[at];
      const after = places[kind === 'insert' ? at : at + 1];
      add(kind, 1);
      add(`one ${name}`, 1);
      add(`at ${name} ${stop}`, 1);
      add(`lone ${name} ${lone}`, 1);
      add(`after ${name} ${(places[at - 1] ?? OUTSIDE).kind} ${gap}`, 1);
      add(`before ${name} ${after.kind} ${after.gap}`, 1);
      if (index === 0) return;
      const apart = Math.min(at - edits[index - 1].at, 3);
      add(`next ${edits[index - 1].kind} ${kind} ${apart} ${names[index - 1] === name}`, 1);
      add(`pair ${names[index - 1]} ${name} ${apart <= 1}`, 1);
    });
  };
}
