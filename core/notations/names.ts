// How the writers spell a symbol's name.
import { getOrAdd } from '../base/collections.ts';

/** Gives each name one that the notation can write, and that no other has. */
export class Names<Key> {
  private readonly given = new Map<Key, string>();

  constructor(private readonly taken: Set<string>) {}

  of(key: Key, wanted: string): string {
    return getOrAdd(this.given, key, () => {
      let name = wanted;
      for (let count = 2; this.taken.has(name); count++) name = wanted.replace(/['>⟩]*$/, (end) => `_${count}${end}`);
      this.taken.add(name);
      return name;
    });
  }
}

/** With code points in the place of blanks and control characters. */
export const visible = (text: string): string =>
  text.replace(/[\s\p{C}]/gu, (unit) => `U+${(unit.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`);

/** As the native notation can write it. */
export function identifierOf(name: string): string {
  return name
    .replace(/^[<⟨]|[>⟩]$/g, '')
    .replace(/[^\p{L}\p{M}\p{N}_]/gu, '_')
    .replace(/^(?![\p{L}_])/u, '_');
}
