// Whether a refusal is the lexer's fault. It is so if a stretch near the error nearly matches a token that the parser
// wants there, or looks like something to skip, and the text gets on when the stretch is read in that way.
import type { Work } from '../../base/budget.ts';
import { LimitError } from '../../base/errors.ts';
import { isInsideWord, isWordLike, lineAround, type Span } from '../../base/text.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import type { CompiledRule } from '../../grammar/lexer-rules.ts';
import { lex } from '../../lexer/lexer.ts';
import { contestAt } from '../../lexer/rivals.ts';
import { spellingsOf } from '../../lexer/spellings.ts';
import { textOf, type Snippet, type Token } from '../../lexer/token.ts';
import { contains } from '../../regular/pattern.ts';
import { judge } from '../../repair/verify/verdict.ts';
import { shown } from '../../repair/wording.ts';
import { fixedTextsOf } from './fixed-texts.ts';
import { distancesOf } from './pattern-distance.ts';

/** Its cost is on the scale of a patch's. */
export type Diagnosis = { cost: number } & (
  | { kind: 'unmatched'; text: string; token: string }
  /** `token` matches `text`, but loses to `winner`, which reads `won`. */
  | { kind: 'outdone'; text: string; token: string; winner: string; won: string }
  | { kind: 'unskipped'; text: string }
  /** With tokens for these, `change` would do. */
  | { kind: 'missing'; texts: string[]; change: string }
);

/** It holds if the text gets on with `insert` in the place of the stretch. */
type Suspect = Span & { insert: string; diagnosis: Diagnosis };

/** These are added to the stretch's distance from the token's pattern. */
const COSTS = {
  /** The lexer met no trouble in the stretch, so that a rule may as well be at fault. */
  smooth: 3.5,
  /** It is one token already, or has a mark at its edge. */
  whole: 4,
  edge: 4,
  /** It is the beginning of a longer token. */
  split: 3,
  comment: 5.5,
  /** Taken off for a comment that has its line to itself, or that is closed. */
  apart: 2,
  /** The text then has another error. */
  unfinished: 2,
};
/** A diagnosis that costs less is a plain one. */
const PLAIN = 5;
/** What a character adds to the distance, where a pattern does not take it. */
const STRAY = { ofWord: 1, joining: 1.5, other: 5 };
/** At the second character: a mark that stands inside the names or the numbers of many languages. */
const JOINING = /^(?:[^]['$-]|\d\.\d)/;
const FURTHEST = 16;
const REACH = { tokens: 6, characters: 100 };
const MOST_TRIED = 12;
/** A text that has another error must get this many tokens further. */
const PROOF = 3;

/** `expectedAt` gives the terminals that the parser could take at a token. */
export function* tokenFaultAt(
  grammar: Grammar,
  snippet: Snippet,
  errorAt: number,
  expectedAt: (at: number) => ReadonlySet<SymbolId>,
): Work<Diagnosis | undefined> {
  const suspects: Suspect[] = [];
  for (let at = Math.max(errorAt - REACH.tokens, 0); at <= errorAt && at < snippet.tokens.length; at++) {
    if (snippet.tokens[at].isLayout) continue;
    suspects.push(...new Stretches(grammar, snippet, at, errorAt).suspects(expectedAt(at)));
    yield;
  }
  let best: Diagnosis | undefined;
  for (const suspect of suspects.sort((a, b) => a.diagnosis.cost - b.diagnosis.cost).slice(0, MOST_TRIED)) {
    const { diagnosis } = suspect;
    if (best && best.cost <= diagnosis.cost) break;
    const cost = diagnosis.cost + (yield* doubtOf(grammar, snippet, errorAt, suspect));
    if (cost < (best?.cost ?? Infinity)) best = { ...diagnosis, cost };
  }
  return best;
}

export function isPlain({ cost }: Diagnosis): boolean {
  return cost < PLAIN;
}

export function inWords(diagnosis: Diagnosis): string {
  const quoted = (text: string) => `\`${shown(text)}\``;
  switch (diagnosis.kind) {
    case 'unmatched':
      return `${diagnosis.token} does not match ${quoted(diagnosis.text)}, which the rules would take as one ${diagnosis.token}`;
    case 'outdone':
      return `${quoted(diagnosis.won)} is read as ${diagnosis.winner}, where the rules would take ${quoted(diagnosis.text)} as ${diagnosis.token}`;
    case 'unskipped':
      return `nothing skips ${diagnosis.text.trim() === '' ? `the blank ${JSON.stringify(diagnosis.text)}` : `${quoted(diagnosis.text)}, which looks like a comment`}`;
    case 'missing':
      return `the lexer has no token for ${diagnosis.texts.map(quoted).join(' or ')}. A rule would then need a change such as: ${diagnosis.change}`;
  }
}

/** What is added to its cost. That is Infinity if the text does not get on. */
function* doubtOf(grammar: Grammar, { text, tokens }: Snippet, errorAt: number, suspect: Suspect): Work<number> {
  const { from, to, insert } = suspect;
  try {
    const pass = yield* judge(grammar, lex(grammar, text.slice(0, from) + insert + text.slice(to)));
    if (pass.valid) return 0;
    const passed = Math.max(to, tokens.at(errorAt)?.to ?? text.length) + insert.length - (to - from);
    const further = pass.snippet.tokens.slice(0, pass.errorAt).filter((token) => token.from >= passed);
    return further.length >= PROOF ? COSTS.unfinished : Infinity;
  } catch (error) {
    if (error instanceof LimitError) return Infinity;
    throw error;
  }
}

/** The stretches of one line that begin with one token. */
class Stretches {
  private readonly first: Token;
  private readonly tokens: Token[];
  private readonly characters: string[];
  /** By the number of characters, where the stretch ends. */
  private readonly ends: number[];

  constructor(
    private readonly grammar: Grammar,
    private readonly snippet: Snippet,
    at: number,
    private readonly errorAt: number,
  ) {
    const { text, tokens } = snippet;
    this.first = tokens[at];
    const { from } = this.first;
    const { to } = lineAround(text, from, REACH.characters);
    this.tokens = tokens.slice(at, at + REACH.characters).filter((token) => token.from < to && !token.isLayout);
    this.characters = [...text.slice(from, to)];
    this.ends = [from];
    for (const { length } of this.characters) this.ends.push(this.ends[this.ends.length - 1] + length);
  }

  suspects(expected: ReadonlySet<SymbolId>): Suspect[] {
    const { rules } = this.grammar.lexicon.lexer;
    const strays = this.characters.map((character, at) => this.strayOf(character, this.ends[at]));
    const matches = rules.flatMap((rule) => {
      const terminal = rule.fate === 'token' ? rule.terminals.find((each) => expected.has(each)) : undefined;
      if (terminal === undefined) return [];
      const distances = distancesOf(rule.pattern, this.characters, strays, this.toleranceOf(rule, terminal));
      return distances.flatMap((distance, length) => {
        if (length === 0 || distance === Infinity) return [];
        const endsInStray = distance > distances[length - 1] && !isWordLike(this.characters[length - 1]);
        return this.asToken(rule, terminal, this.ends[length], distance, endsInStray) ?? [];
      });
    });
    return [...matches, ...this.asSkipped()];
  }

  /** A literal that is written in a rule is a matter for patches. A fixed text is like too many others to be far off. */
  private toleranceOf({ name }: CompiledRule, terminal: SymbolId): number {
    const { kind, text = '' } = this.grammar.terminals[terminal];
    if (kind === 'token' && !this.isFixed(terminal)) return FURTHEST;
    const isNamed = this.grammar.lexicon.lexer.tool !== 'native' && /^\w+$/.test(name.text) && name.text !== text;
    return isNamed && /^\w{4}/.test(spellingsOf(this.grammar)[terminal] ?? '') ? 3 : 0;
  }

  private asToken(
    rule: CompiledRule,
    terminal: SymbolId,
    to: number,
    distance: number,
    endsInStray: boolean,
  ): Suspect | undefined {
    const { grammar, snippet, first } = this;
    const { from } = first;
    const text = snippet.text.slice(from, to);
    const sample = spellingsOf(grammar)[terminal];
    const isOne = to === first.to && this.isKnown(first);
    if (sample === undefined || isInsideWord(snippet.text, to) || (isOne && first.terminal === terminal))
      return undefined;
    const token = rule.name.text;
    if (distance === 0) {
      const winner = this.isKnown(first) && to <= first.to && contestAt(grammar, snippet, first).winner?.name.text;
      if (!winner || winner === token || !this.reachesError(first.to)) return undefined;
      const cost = isOne || /\s/.test(snippet.text[to]) ? COSTS.whole + COSTS.smooth : COSTS.split;
      const diagnosis: Diagnosis = { kind: 'outdone', text, token, winner, won: textOf(snippet, first), cost };
      return { from, to, insert: isOne ? sample : `${text} `, diagnosis };
    }
    if (!this.reachesError(to) || !/[\p{L}\p{N}]/u.test(text) || /\s$/.test(text)) return undefined;
    const isOtherToken = this.isKnown(first) && first.terminal !== terminal;
    if (this.isQuoted && (isOtherToken || !text.endsWith(text[0]))) return undefined;
    const isMiscased = this.isFixed(terminal) && distance < 1;
    const cost =
      (this.isQuoted ? Math.log1p(distance) : distance) +
      (isOne && !isMiscased ? COSTS.whole : 0) +
      (this.isMark(first) || endsInStray ? COSTS.edge : 0) +
      (this.isSmooth(to, rule) ? COSTS.smooth : 0);
    return { from, to, insert: sample, diagnosis: { kind: 'unmatched', text, token, cost } };
  }

  /** Whether a stretch that ends here has the refused token, or ends just before it. */
  private reachesError(to: number): boolean {
    return to >= (this.snippet.tokens[this.errorAt - 1]?.to ?? 0);
  }

  /**
   * Whether the lexer met no trouble up to an offset. A cut inside a word or a number is trouble, unless the token
   * could never be long, or the text has had such cuts before. Some grammars read letter by letter.
   */
  private isSmooth(to: number, { pattern }: CompiledRule): boolean {
    const { text, tokens: all } = this.snippet;
    const isCut = ({ from }: Token) => isInsideWord(text, from) || /^\d\.\d/.test(text.slice(from - 1, from + 2));
    const tokens = this.tokens.filter(({ from }) => from < to);
    if (!tokens.every((token) => this.isKnown(token))) return false;
    const mayBeLong = contains(pattern, (part) => part.kind === 'call' || (part.kind === 'repeat' && part.max > 1));
    const isUsual = all.some((token) => token.from <= this.first.from && !token.isLayout && isCut(token));
    return !mayBeLong || isUsual || !tokens.slice(1).some(isCut);
  }

  /** Whether it begins with a quote, on a line that the lexer could not read whole. */
  private get isQuoted(): boolean {
    return /["'`]/.test(this.characters[0]) && !this.tokens.every((token) => this.isKnown(token));
  }

  /** A blank that nothing matches, or a comment: to the end of the line, or to its opening marks in reverse. */
  private asSkipped(): Suspect[] {
    const { snippet, first } = this;
    const { text } = snippet;
    const { from } = first;
    const skipping = (to: number, cost: number): Suspect => {
      return { from, to, insert: '', diagnosis: { kind: 'unskipped', text: text.slice(from, to), cost } };
    };
    const own = textOf(snippet, first);
    if (own.trim() === '') return this.isKnown(first) ? [] : [skipping(first.to, 0)];
    const line = lineAround(text, from);
    const opener = /^[^\s\p{L}\p{N}"']{1,2}/u.exec(text.slice(from, line.to))?.[0];
    const isApart = from === 0 || /\s/.test(text[from - 1]);
    if (opener === undefined || !isApart || (this.isKnown(first) && opener.length < 2)) return [];
    const cost = COSTS.comment - (text.slice(line.from, from).trim() === '' ? COSTS.apart : 0);
    const doubt = this.isKnown(first) && opener[0] !== opener[1] ? COSTS.smooth : 0;
    const closer = [...opener].reverse().join('').replace('(', ')').replace('{', '}');
    const close = closer === opener ? -1 : text.indexOf(closer, from + opener.length);
    return [
      ...(close < 0 ? [] : [skipping(close + closer.length, cost - COSTS.apart)]),
      skipping(line.to, cost + doubt),
    ];
  }

  private strayOf(character: string, offset: number): number {
    const { text } = this.snippet;
    // Anything may be meant to stand between quotes, but for a bare quote.
    if (this.isQuoted) return character === this.characters[0] && text[offset - 1] !== '\\' ? Infinity : STRAY.ofWord;
    if (character.trim() === '') return Infinity;
    if (isWordLike(character)) return STRAY.ofWord;
    return JOINING.test((text[offset - 1] ?? ' ') + text.slice(offset, offset + 2)) ? STRAY.joining : STRAY.other;
  }

  private isKnown({ terminal }: Token): boolean {
    return terminal < this.grammar.terminalCount;
  }

  private isMark(token: Token): boolean {
    return this.isKnown(token) && this.isFixed(token.terminal) && !isWordLike(textOf(this.snippet, token));
  }

  private isFixed(terminal: SymbolId): boolean {
    return fixedTextsOf(this.grammar)[terminal] !== undefined;
  }
}
