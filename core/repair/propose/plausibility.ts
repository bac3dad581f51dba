// What the rest of a text says of a slip of characters. The automaton sees only the one token.
import { getOrAdd, lazy } from '../../base/collections.ts';
import { misspellingDistance } from '../../base/spelling.ts';
import { isWordLike } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { bracketSide } from '../../lexer/brackets.ts';
import { changesMode } from '../../lexer/modes.ts';
import { Scanner } from '../../lexer/scanner.ts';
import { readAlone } from '../../lexer/spellings.ts';
import { modesAt, textOf, type Snippet } from '../../lexer/token.ts';
import { isQuoted, QUOTES } from '../quotes.ts';
import { CHARACTER, QUOTING } from '../score/costs.ts';
import { readsCleanly } from './enclosure.ts';
import { mayFollow } from './flaws.ts';
import type { NearToken, Slip } from './near-tokens.ts';

const QUOTE_SLIPS: Slip[] = ['open', 'close', 'escape', 'requote'];
const WORD = /[\p{L}\p{N}_]+/gu;
const LINE_END = /[ \t]*(?:[\r\n#]|$)/y;
const MOST_STRANGERS = 2;

/** `at` is always the token at which a slip begins. */
export class Plausibility {
  private readonly scanner = lazy(() => new Scanner(this.grammar, this.snippet.text));
  private readonly isClean = lazy(() => readsCleanly(this.grammar, this.snippet));
  private readonly nexts = new Map<number, number>();
  private readonly nearKeywords = new Map<string, boolean>();
  private readonly uses = lazy(() => {
    const counts = new Map<string, number>();
    for (const word of this.snippet.text.match(WORD) ?? []) counts.set(word, (counts.get(word) ?? 0) + 1);
    return counts;
  });

  constructor(
    private readonly grammar: Grammar,
    private readonly snippet: Snippet,
  ) {}

  /** Whether it can stand between its neighbours, and is more than the lattice has already. */
  fits(at: number, { terminal, to, slip }: NearToken): boolean {
    const { grammar, snippet } = this;
    const { text, tokens } = snippet;
    const token = snippet.tokens[at];
    const isLiteral = grammar.terminals[terminal].kind === 'literal';
    if (!mayFollow(grammar, tokens[at - 1]?.terminal, terminal) || (slip === 'insert' && isLiteral)) return false;
    if (slip === 'letter') return this.uses().get(textOf(snippet, token)) === 1;
    if (slip === 'cut' && grammar.terminals[token.terminal]?.kind === 'literal') return false;
    if (
      to === token.to &&
      token.terminal < grammar.terminalCount &&
      (terminal === token.terminal || isLiteral) &&
      !isQuoted(text, token)
    )
      return false;
    // What comes next is not known after a swap, in another mode or context, or where layout may add a token.
    LINE_END.lastIndex = to;
    const { lexer, isContextual } = grammar.lexicon;
    if (slip !== 'cut' && (slip === 'swap' || isContextual || changesMode(lexer, terminal) || LINE_END.test(text)))
      return true;
    const modes = modesAt(snippet, token.from);
    const next = getOrAdd(this.nexts, to, () => this.scanner().peek(to, undefined, modes)?.terminal ?? Infinity);
    return next < grammar.terminalCount && mayFollow(grammar, terminal, next);
  }

  /** Words that are joined get an underscore, unless the text has them without. It also tells whether the name is new. */
  spelt(at: number, near: NearToken): [NearToken, isNew: boolean] {
    const { grammar, snippet } = this;
    const { slip, terminal, to, edits } = near;
    if (
      (slip !== 'join' && slip !== 'delete') ||
      grammar.terminals[terminal].kind !== 'token' ||
      isQuoted(snippet.text, snippet.tokens[at])
    )
      return [near, false];
    const typed = snippet.text.slice(snippet.tokens[at].from, to);
    const [joined, snaked] = ['', '_'].map((gap) => typed.replaceAll(' ', gap));
    if (this.uses().has(joined)) return [near, false];
    if (!/^\p{L}\w*(?: \p{Ll}\w*)+$/u.test(typed) || readAlone(grammar, snaked, terminal) !== terminal)
      return [near, true];
    return [{ ...near, edits: edits.map((edit) => ({ ...edit, insert: '_' })) }, !this.uses().has(snaked)];
  }

  /** In nats. */
  surchargeOf(at: number, { slip, edits, to }: NearToken, isNew: boolean): number {
    const { text } = this.snippet;
    const token = this.snippet.tokens[at];
    const [{ from, insert }] = edits;
    if (QUOTE_SLIPS.includes(slip) && this.isClean()) return this.quotingCost(at, to) + CHARACTER.inCleanText;
    switch (slip) {
      case 'open':
        return edits.length > 1 ? this.quotingCost(at, to) : 0;
      case 'close': {
        // What a string lets go of on its line has to be code, and a word that is nowhere else is seldom a name.
        const freed = /.*/.exec(text.slice(to, token.to))?.[0].match(WORD) ?? [];
        // A blank before a separator was more likely inside the string.
        const loose = /^ [,;)\]]/.test(text.slice(to, to + 2)) ? CHARACTER.looseBlank : 0;
        return (
          loose +
          CHARACTER.stranger *
            Math.min(freed.filter((word) => isNaN(Number(word)) && !this.isKnown(word, 1)).length, MOST_STRANGERS)
        );
      }
      case 'swap':
        // Only a separator slips into a string that is otherwise whole, and it comes after some text.
        return [...insert].some((each) => QUOTES.includes(each)) && !(/^.[,;:]$/.test(insert) && from > token.from + 1)
          ? CHARACTER.newName
          : 0;
      case 'cut': {
        const halves = [text.slice(token.from, to), text.slice(to, token.to)];
        return halves.every((half) => this.isKnown(half)) ||
          halves.every((half) => half.length > 2 || !isWordLike(half))
          ? 0
          : CHARACTER.newName;
      }
      default:
        return isNew ? CHARACTER.newName : slip === 'join' && text[from - 1] === text[from + 1] ? CHARACTER.twice : 0;
    }
  }

  private isKnown(word: string, own = 0): boolean {
    return (this.uses().get(word) ?? 0) > own || this.grammar.terminals.some(({ text }) => text === word);
  }

  /** Putting quotes round tokens that mean something as they are throws that meaning away. */
  private quotingCost(first: number, end: number): number {
    const { terminals, lexicon } = this.grammar;
    const { text, tokens } = this.snippet;
    const words = text.slice(tokens[first].from, end).match(WORD) ?? [];
    const isKeyword = (word: string) =>
      getOrAdd(this.nearKeywords, word, () =>
        terminals.some((each) => each.text && misspellingDistance(word, each.text) !== undefined),
      );
    let cost = words.length > 0 && words.every(isKeyword) ? QUOTING.keyword * words.length : 0;
    for (let at = first; tokens[at]?.to <= end; at++) {
      const { terminal, from } = tokens[at];
      if (bracketSide(lexicon, terminal) !== 0) cost += QUOTING.bracket;
      else if (terminals[terminal]?.kind === 'literal') cost += QUOTING.sign;
      else if (terminal < terminals.length && at > first)
        cost += tokens[at - 1].to === from ? QUOTING.piece : QUOTING.value;
    }
    return cost + (/\s/.test(text[end - 1]) ? QUOTING.value : 0);
  }
}
