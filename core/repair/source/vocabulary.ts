// A word of a text is mostly one that the text has elsewhere too, or that its grammar has.
import { cachedPer } from '../../base/collections.ts';
import { isWordLike, sharedEnds, wordsIn, type TextEdit } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import type { Features } from '../score/features.ts';
import { SOURCE } from '../tuning.ts';

const keywordsOf = cachedPer(
  ({ terminals }: Grammar) => new Set(terminals.flatMap(({ text }) => text?.toLowerCase() ?? [])),
);

function areAlike(one: string, other: string): boolean {
  const [prefix, suffix] = sharedEnds(one, other);
  const [typed, written] = [one, other].map((letters) => letters.slice(prefix, letters.length - suffix));
  return Math.max(typed.length, written.length) <= 1 || (typed.length === 2 && written === typed[1] + typed[0]);
}

export class Vocabulary {
  private readonly uses = new Map<string, number>();

  constructor(
    private readonly grammar: Grammar,
    learned: string,
  ) {
    for (const word of wordsIn(learned)) this.uses.set(word, (this.uses.get(word) ?? 0) + 1);
  }

  /** How many more known words an edit leaves, and how many more strange ones. It counts only if it keeps the letters, but for one. */
  gainsOf(text: string, { from, to, insert }: TextEdit): Features {
    let start = from;
    while (start > Math.max(from - SOURCE.learned, 0) && isWordLike(text[start - 1])) start--;
    let end = to;
    while (end < Math.min(to + SOURCE.learned, text.length) && isWordLike(text[end])) end++;
    const before = wordsIn(text.slice(start, end));
    const after = wordsIn(text.slice(start, from) + insert + text.slice(to, end));
    if (!areAlike(before.join(''), after.join(''))) return {};
    const written = after.filter((word) => !before.includes(word));
    const removed = before.filter((word) => !after.includes(word));
    if (written.length === 0 || removed.length === 0) return {};
    const words =
      written.filter((word) => this.isKnown(word, 0)).length - removed.filter((word) => this.isKnown(word, 1)).length;
    return { words, strangers: written.length - removed.length - words };
  }

  private isKnown(word: string, ownUses: number): boolean {
    const { grammar } = this;
    if ((this.uses.get(word) ?? 0) > ownUses || /^\d+$/.test(word)) return true;
    return keywordsOf(grammar).has(word.toLowerCase()) || grammar.checker?.isFunction(word) === true;
  }
}
