// How likely a word is to be spelt so, going by the other words of a text.
import { getOrAdd } from '../base/collections.ts';
import { hashed, Tallies } from './tallies.ts';

const WORD = /[\p{L}\p{N}_]{1,60}/gu;
const WHOLE_WORD = new RegExp(`^${WORD.source}$`, 'u');
const MOST_WORDS = 2_000;
const LETTERS = 64;
const ORDER = 4;
const END = 0;
/** Anything else, such as a string, is charged by its length. */
const NATS_PER_CHARACTER = 1.6;
const LONGEST_CHARGED = 24;

export class Spelling {
  private readonly letters = new Tallies();
  private readonly chances = new Map<string, number>();

  constructor(texts: readonly string[]) {
    for (const text of texts)
      for (const word of [...new Set(text.match(WORD))].slice(0, MOST_WORDS))
        spellOut(word, (contexts, letter) => this.letters.add(contexts, letter));
  }

  chanceOf(text: string): number {
    if (!WHOLE_WORD.test(text)) return Math.exp(-NATS_PER_CHARACTER * Math.min(text.length, LONGEST_CHARGED));
    return getOrAdd(this.chances, text, () => {
      let chance = 1;
      spellOut(text, (contexts, letter) => (chance *= this.letters.chance(contexts, letter, 1 / LETTERS)));
      return Math.max(chance, Number.EPSILON ** 8);
    });
  }
}

function spellOut(word: string, visit: (contexts: readonly number[], letter: number) => unknown): void {
  const contexts = new Array<number>(ORDER + 1).fill(0);
  for (let at = 0; at <= word.length; at++) {
    const letter = word.charCodeAt(at) || END;
    visit(contexts, letter);
    for (let order = ORDER; order > 0; order--) contexts[order] = hashed(contexts[order - 1], letter);
  }
}
