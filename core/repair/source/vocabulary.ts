// A word of a text is mostly one that the text has elsewhere too, or that its grammar has.
import { cachedPer } from '../../base/collections.ts';
import { isWordLike, sharedEnds, wordsIn, type TextEdit } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import type { Snippet } from '../../lexer/token.ts';
import type { Features } from '../score/features.ts';
import { SOURCE } from '../tuning.ts';
import { CONTEXT } from './symbols.ts';

const keywordsOf = cachedPer(
  ({ terminals }: Grammar) => new Set(terminals.flatMap(({ text }) => text?.toLowerCase() ?? [])),
);

const operatorsOf = cachedPer((grammar: Grammar) =>
  [...keywordsOf(grammar)].filter((text) => text.length > 1 && !isWordLike(text[0])),
);

/** Any number may stand anywhere, so it is neither known nor strange. */
const namesIn = (text: string) => wordsIn(text).filter((word) => !/^\d/.test(word));

const LONGEST_NAME = 80;

function usesIn(text: string): Map<string, number> {
  const uses = new Map<string, number>();
  for (const word of wordsIn(text)) uses.set(word, (uses.get(word) ?? 0) + 1);
  return uses;
}

function joinsNumbers(typed: string, changed: string): boolean {
  const [before, after] = [typed, changed].map((text) => wordsIn(text).filter((word) => /^\d+$/.test(word)));
  return after.length < before.length && after.join('') === before.join('');
}

function areAlike(one: string, other: string): boolean {
  const [prefix, suffix] = sharedEnds(one, other);
  const [typed, written] = [one, other].map((letters) => letters.slice(prefix, letters.length - suffix));
  return Math.max(typed.length, written.length) <= 1 || (typed.length === 2 && written === typed[1] + typed[0]);
}

export class Vocabulary {
  private readonly uses: Map<string, number>;

  constructor(
    private readonly grammar: Grammar,
    learned: string,
  ) {
    this.uses = usesIn(learned);
  }

  /** How many more known words an edit leaves, and how many more strange ones. It counts only if it keeps the letters, but for one. */
  gainsOf(text: string, edit: TextEdit): Features {
    if (this.spellsOperator(text, edit)) return { operators: 1 };
    const { from, to, insert } = edit;
    let start = from;
    while (start > Math.max(from - SOURCE.learned, 0) && isWordLike(text[start - 1])) start--;
    let end = to;
    while (end < Math.min(to + SOURCE.learned, text.length) && isWordLike(text[end])) end++;
    const typed = text.slice(start, end);
    const changed = text.slice(start, from) + insert + text.slice(to, end);
    if (joinsNumbers(typed, changed)) return { renumbered: 1 };
    const before = namesIn(typed);
    const after = namesIn(changed);
    if (!areAlike(before.join(''), after.join(''))) return {};
    const written = after.filter((word) => !before.includes(word));
    const removed = before.filter((word) => !after.includes(word));
    if (written.length === 0 || removed.length === 0) return {};
    const words =
      written.filter((word) => this.isKnown(word, 0)).length - removed.filter((word) => this.isKnown(word, 1)).length;
    // To make a name of a keyword is worse than to lose any other word.
    const isKeyword = (word: string) => keywordsOf(this.grammar).has(word.toLowerCase());
    const spoils = words < 0 && removed.some(isKeyword);
    return { words: Math.sign(words) - 2 * Number(spoils), strangers: written.length - removed.length - words };
  }

  /** Of the different names in a part of the text, the share that stand elsewhere too. */
  shareKnownBeyond(part: string): number {
    const own = usesIn(part);
    const names = [...own.keys()].filter((word) => word[0] > '9' && !keywordsOf(this.grammar).has(word.toLowerCase()));
    return names.filter((name) => (this.uses.get(name) ?? 0) > (own.get(name) as number)).length / (names.length || 1);
  }

  /** Where a word that the text has only once may be two: what comes before or after is the longest word that is known. */
  seamsOf(word: string): number[] {
    if (this.isKnown(word, 1)) return [];
    const places = Array.from({ length: Math.min(word.length, LONGEST_NAME) - 1 }, (_, at) => at + 1);
    const afterKnown = places.findLast((at) => this.isKnown(word.slice(0, at), 0));
    const beforeKnown = places.find((at) => this.isKnown(word.slice(at), 0) || /^\d+$/.test(word.slice(at)));
    return [afterKnown, beforeKnown].filter((at) => at !== undefined);
  }

  /** How many of a snippet's tokens are names that the text has only once, and how many are names that recur. */
  namesOf({ text, tokens }: Snippet): { lone: number; known: number } {
    const counts = { lone: 0, known: 0 };
    for (const { terminal, from, to } of tokens) {
      if (this.grammar.terminals[terminal]?.kind !== 'token' || !isWordLike(text[from])) continue;
      if (text[from] <= '9' || !isWordLike(text[to - 1])) continue;
      counts[(this.uses.get(text.slice(from, to)) ?? 0) > 1 ? 'known' : 'lone']++;
    }
    return counts;
  }

  /** Whether it only moves signs or blanks, and so makes an operator of several signs, or frees one from a number. */
  private spellsOperator(text: string, { from, to, insert }: TextEdit): boolean {
    const signsOf = (piece: string) => [...piece.replaceAll(' ', '')].sort().join('');
    const removed = text.slice(from, to);
    if (removed.length + insert.length > 2 * CONTEXT || signsOf(removed) !== signsOf(insert)) return false;
    const left = text.slice(Math.max(from - 2, 0), from);
    const right = text.slice(to, to + 2);
    if (insert === ' ' && removed === '' && /\d/.test(right[0] ?? ''))
      return keywordsOf(this.grammar).has(left.slice(-1)) && !isWordLike(left.slice(-1));
    const isNew = (operator: string) =>
      (left + insert + right).includes(operator) && !(left + removed + right).includes(operator);
    return operatorsOf(this.grammar).some(isNew);
  }

  private isKnown(word: string, ownUses: number): boolean {
    const { grammar } = this;
    if ((this.uses.get(word) ?? 0) > ownUses) return true;
    return keywordsOf(grammar).has(word.toLowerCase()) || grammar.checker?.isFunction(word) === true;
  }
}
