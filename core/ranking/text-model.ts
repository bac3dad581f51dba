// A language model of one text, learned from that text: its names, what follows them, what brackets hold, and its spacing.
import { getOrAdd } from '../base/collections.ts';
import { NEW_CHARACTER } from '../costs/costs.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { bracketSide } from '../lexing/brackets.ts';
import { textOf, type Snippet, type Token } from '../lexing/token.ts';

/** The first that matches a gap, with the character after it, gives its kind. */
const GAPS = [/^[^]?$/, /^ \S$/, /[ \t][\r\n]/, /\n\r?\n\r?\n/, /\n\r?\n/, /[\r\n]/, /^/];
/** Places within a bracket are told apart up to this many. */
const MOST_PLACES = 6;
/** How much the exact tokens before one count, beside their kinds. */
const SPELLINGS_SHARE = 0.6;
const LONGEST_CHARGED = 60;

/** An outcome, with its contexts from the broadest to the narrowest. */
interface Event {
  outcome: number;
  contexts: number[];
}

/** What is predicted of a token. `length` is 0 if the terminal has only one spelling. */
export interface Observation {
  events: Record<'kind' | 'kindInBrackets' | 'token' | 'spelling' | 'gap', Event>;
  length: number;
}

export class TextModel {
  private readonly ids = new Map<string, number>();
  private readonly tallies = new Map<number, { total: number; counts: Map<number, number> }>();

  constructor(private readonly grammar: Grammar) {}

  learn(observations: readonly Observation[]): void {
    for (const { events } of observations)
      for (const { contexts, outcome } of Object.values(events))
        for (const context of contexts) {
          const tally = getOrAdd(this.tallies, context, () => ({ total: 0, counts: new Map<number, number>() }));
          tally.total++;
          tally.counts.set(outcome, (tally.counts.get(outcome) ?? 0) + 1);
        }
  }

  /** In nats. `own` is what was learned at this very place. It is left out, or an error would vouch for itself. */
  surpriseAt({ events, length }: Observation, own: Observation | undefined): { token: number; gap: number } {
    const chanceOf = (name: keyof typeof events, prior: number) =>
      this.chanceOf(events[name], prior, own?.events[name]);
    const afterKinds = chanceOf('kind', 1 / this.grammar.terminalCount);
    const spelt = length === 0 ? 1 : chanceOf('spelling', Math.exp(-NEW_CHARACTER * Math.min(length, LONGEST_CHARGED)));
    const byKind = ((afterKinds + chanceOf('kindInBrackets', afterKinds)) / 2) * spelt;
    return {
      token: -Math.log(SPELLINGS_SHARE * chanceOf('token', byKind) + (1 - SPELLINGS_SHARE) * byKind),
      gap: -Math.log(chanceOf('gap', 1 / GAPS.length)),
    };
  }

  /** The surprise of a token that was typed for no reason, so that its neighbours say nothing of it. */
  surpriseAtStray(own: Observation): number {
    const events = Object.entries(own.events).map(([name, { outcome, contexts }]) => [
      name,
      { outcome, contexts: contexts.slice(0, Number(name === 'kind' || name === 'spelling')) },
    ]);
    return this.surpriseAt({ ...own, events: Object.fromEntries(events) as Observation['events'] }, own).token;
  }

  observe(snippet: Snippet, tokens: readonly Token[] = snippet.tokens): Observation[] {
    const { terminals, lexicon } = this.grammar;
    // The statement, then each open bracket: how it began, how many tokens it has, and its last fixed token.
    let open: { byKind: number; bySpelling: number; place: number; literal: number }[] = [];
    // Hashes of the last few tokens, from the shortest run up.
    let [kinds, spellings] = [
      [0, 0, 0, 0],
      [0, 0, 0],
    ];
    return tokens.map((token, at) => {
      const { terminal: kind, isLayout, from } = token;
      const text = isLayout || terminals[kind]?.text !== undefined ? '' : textOf(snippet, token);
      const spelling = text === '' ? kind : getOrAdd(this.ids, text, () => -1 - this.ids.size);
      if (open.length === 0) open.push({ byKind: -1, bySpelling: -1, place: 0, literal: 0 });
      const inner = open[open.length - 1];
      const gap = snippet.text.slice(Math.min(tokens[at - 1]?.to ?? from, from), from + 1);
      const [inKind, inSpelling] = [
        hashed(inner.byKind, kinds[1]),
        hashed(hashed(inner.bySpelling, kinds[1]), inner.literal),
      ];
      const pair = hashed(kinds[1], kind);
      let slot = 0;
      const event = (outcome: number, contexts: number[]) => ({
        outcome,
        contexts: contexts.map((each) => hashed(each, slot++)),
      });
      const events = {
        kind: event(kind, kinds),
        kindInBrackets: event(kind, [
          inKind,
          hashed(inKind, inner.literal),
          inSpelling,
          hashed(inSpelling, inner.place),
        ]),
        token: event(spelling, spellings),
        spelling: event(spelling, [kind]),
        gap: event(
          GAPS.findIndex((pattern) => pattern.test(gap)),
          [0, kind, pair, hashed(pair, inner.byKind)],
        ),
      };
      const side = bracketSide(lexicon, kind);
      // A closing bracket is known by what opened it.
      const known = side < 0 ? hashed(open.pop()?.bySpelling ?? 0, kind) : spelling;
      inner.place = Math.min(inner.place + 1, MOST_PLACES);
      if (isLayout) open = [];
      else if (side > 0) open.push({ byKind: pair, bySpelling: hashed(spellings[0], kind), place: 0, literal: 0 });
      else if (side === 0 && inner.place === 1 && open.length === 1) inner.byKind = inner.bySpelling = kind;
      else if (side === 0 && text === '') inner.literal = kind;
      kinds = [0, hashed(0, kind), pair, hashed(kinds[2], kind)];
      spellings = [hashed(0, known), hashed(spellings[0], spelling), hashed(spellings[1], spelling)];
      return { events, length: text.length };
    });
  }

  /** Each context is blended with the broader one before it, as Witten and Bell do. */
  private chanceOf({ contexts, outcome }: Event, prior: number, own: Event | undefined): number {
    return contexts.reduce((broader, context, level) => {
      const tally = this.tallies.get(context);
      if (!tally) return broader;
      const left = own?.contexts[level] === context ? own.outcome : undefined;
      const novelty = tally.counts.size + Number(left === undefined || tally.counts.get(left) !== 1);
      const count = (tally.counts.get(outcome) ?? 0) - Number(left === outcome);
      return (count + novelty * broader) / (tally.total - Number(left !== undefined) + novelty);
    }, prior);
  }
}

/** One small number for a context and one more thing about it. */
export function hashed(context: number, value: number): number {
  const bits = Math.imul(context ^ Math.imul(value + 1, 0x9e3779b1), 0x2c1b3c6d);
  return (bits ^ (bits >>> 15)) >> 2;
}
