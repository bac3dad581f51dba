// What is usual in the file itself: its names, what follows them, what their brackets hold, and its spacing.
import { getOrAdd } from '../base/collections.ts';
import type { Span } from '../base/text.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { bracketSide } from '../lexing/brackets.ts';
import { textOf, type Snippet, type Token } from '../lexing/token.ts';
import { Spelling } from './spelling.ts';
import { hashed, Tallies } from './tallies.ts';

/** How many tokens on each side are counted. */
const REACH = 6_000;
/** A shorter text says too little to be trusted in full. */
const TOKENS_TRUSTED = 1_500;
/** The first that matches a gap, with the character after it, gives its kind. */
const GAPS = [/^[^]?$/, /^ \S$/, /[ \t][\r\n]/, /\n\r?\n\r?\n/, /\n\r?\n/, /[\r\n]/, /^/];
/** A bracket's tokens are told apart up to this many. */
const PLACES_TOLD = 6;

/** How far the exact tokens before one count, beside their kinds. */
const SPELLINGS_SHARE = 0.6;

/** A token, and what came before it. */
interface Sight {
  kind: number;
  spelling: number;
  text: string;
  gap: number;
  afterKinds: number[];
  inBrackets: number[];
  afterSpellings: number[];
  betweenKinds: number[];
}

/** An open bracket, or the statement. */
interface Enclosure {
  /** The bracket with the kind of token before it, and with that token's spelling. */
  byKind: number;
  bySpelling: number;
  /** How many tokens it holds so far, and the last that has a fixed spelling. */
  place: number;
  sign: number;
}

export class Usage {
  /** From 0 to 1. */
  readonly trust: number;
  private readonly ids = new Map<string, number>();
  private readonly afterKinds = new Tallies();
  private readonly inBrackets = new Tallies();
  private readonly afterSpellings = new Tallies();
  private readonly spellings = new Tallies();
  private readonly gaps = new Tallies();
  private readonly names = new Tallies();
  private readonly spelling: Spelling;
  /** The texts that are compared share most of their tokens. */
  private readonly surprises = new Map<number, number>();

  /** The tokens in doubt are left out, or the slip would vouch for itself. */
  constructor(
    private readonly grammar: Grammar,
    snippet: Snippet,
    doubted: Span,
  ) {
    const sides = [
      snippet.tokens.slice(Math.max(doubted.from - REACH, 0), Math.max(doubted.from, 0)),
      snippet.tokens.slice(doubted.to, doubted.to + REACH),
    ];
    for (const sight of sides.flatMap((tokens) => this.sightsOf(snippet, tokens))) {
      this.afterKinds.add(sight.afterKinds, sight.kind);
      this.inBrackets.add(sight.inBrackets, sight.kind);
      this.afterSpellings.add(sight.afterSpellings, sight.spelling);
      this.gaps.add(sight.betweenKinds, sight.gap);
      if (sight.text === '') continue;
      this.spellings.add([sight.kind], sight.spelling);
      this.names.add([0], sight.spelling);
    }
    this.spelling = new Spelling(sides.map((side) => snippet.text.slice(side.at(0)?.from ?? 0, side.at(-1)?.to ?? 0)));
    this.trust = Math.min((sides[0].length + sides[1].length) / TOKENS_TRUSTED, 1);
  }

  /** In nats. */
  surpriseAt(snippet: Snippet): number {
    return this.sightsOf(snippet, snippet.tokens).reduce((sum, sight) => {
      const key = [...sight.afterSpellings, ...sight.inBrackets, sight.gap, sight.spelling].reduce(hashed);
      return sum + getOrAdd(this.surprises, key, () => -Math.log(this.chanceOf(sight)));
    }, 0);
  }

  /** The surprise of one token that was typed for no reason. */
  strayCostOf(snippet: Snippet, token: Token): number {
    const [sight] = this.sightsOf(snippet, [token]);
    return -Math.log(this.afterKinds.chance([0], sight.kind, 1 / this.grammar.terminalCount) * this.asSpelt(sight));
  }

  chanceOfWord(word: string): number {
    return this.names.chance([0], this.ids.get(word) ?? 0, this.spelling.chanceOf(word));
  }

  private chanceOf(sight: Sight): number {
    const afterKinds = this.afterKinds.chance(sight.afterKinds, sight.kind, 1 / this.grammar.terminalCount);
    const ofKind = (afterKinds + this.inBrackets.chance(sight.inBrackets, sight.kind, afterKinds)) / 2;
    const ofToken = this.afterSpellings.chance(sight.afterSpellings, sight.spelling, ofKind * this.asSpelt(sight));
    const ofGap = this.gaps.chance(sight.betweenKinds, sight.gap, 1 / GAPS.length);
    return (SPELLINGS_SHARE * ofToken + (1 - SPELLINGS_SHARE) * ofKind * this.asSpelt(sight)) * ofGap;
  }

  private asSpelt({ kind, spelling, text }: Sight): number {
    return text === '' ? 1 : this.spellings.chance([kind], spelling, this.spelling.chanceOf(text));
  }

  private sightsOf(snippet: Snippet, tokens: readonly Token[]): Sight[] {
    const { terminals, lexicon } = this.grammar;
    let open: Enclosure[] = [];
    // A closing bracket is known by what opened it.
    let [kinds, spellings] = [
      [0, 0, 0, 0],
      [0, 0, 0],
    ];
    return tokens.map((token, at) => {
      const { terminal: kind, isLayout, from } = token;
      const text = isLayout || terminals[kind]?.text !== undefined ? '' : textOf(snippet, token);
      const spelling = text === '' ? kind : getOrAdd(this.ids, text, () => -1 - this.ids.size);
      if (open.length === 0) open.push({ byKind: -1, bySpelling: -1, place: 0, sign: 0 });
      const inner = open[open.length - 1];
      const gapStart = tokens[at - 1]?.to ?? from;
      const sight = {
        ...{ kind, spelling, text, afterKinds: kinds, afterSpellings: spellings },
        gap: gapStart >= from ? 0 : kindOfGap(snippet.text.slice(gapStart, from + 1)),
        inBrackets: [
          hashed(inner.byKind, kinds[1]),
          hashed(hashed(inner.byKind, kinds[1]), inner.sign),
          hashed(hashed(inner.bySpelling, kinds[1]), inner.sign),
          hashed(hashed(hashed(inner.bySpelling, kinds[1]), inner.sign), inner.place),
        ],
        betweenKinds: [0, kind, hashed(kinds[1], kind), hashed(hashed(kinds[1], kind), inner.byKind)],
      };
      const side = bracketSide(lexicon, kind);
      let known = spelling;
      inner.place = Math.min(inner.place + 1, PLACES_TOLD);
      if (isLayout) open = [];
      else if (side > 0)
        open.push({ byKind: hashed(kinds[1], kind), bySpelling: hashed(spellings[0], kind), place: 0, sign: 0 });
      else if (side < 0) known = hashed(open.pop()?.bySpelling ?? 0, kind);
      else if (inner.place === 1 && open.length === 1) inner.byKind = inner.bySpelling = kind;
      else if (text === '') inner.sign = kind;
      kinds = [0, hashed(0, kind), hashed(kinds[1], kind), hashed(kinds[2], kind)];
      spellings = [hashed(0, known), hashed(spellings[0], spelling), hashed(spellings[1], spelling)];
      return sight;
    });
  }
}

function kindOfGap(gap: string): number {
  return GAPS.findIndex((pattern) => pattern.test(gap));
}
