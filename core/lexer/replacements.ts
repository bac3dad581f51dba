// What a `@mend`, a `@rewrite` or a `@gesture` writes in the place of a match.
import type { Span, TextEdit } from '../base/text.ts';
import { usesGroups } from '../grammar/patterns.ts';

const FIELD = /\$(?:([&$1-9])|\{(escaped|decimal) ([&1-9])\})/g;
/** A group of this length stays out of the edits, so that a later repair may still change it. */
const SHORTEST_KEPT = 24;

/** Puts a match in place of `$&`, and its groups in place of `$1` to `$9`. `${escaped 1}` and `${decimal 1}` convert a group. */
export function filledIn(replacement: string, match: readonly (string | undefined)[]): string {
  return replacement.replace(FIELD, (_, plain: string | undefined, conversion: string, converted: string) => {
    const group = match[Number(plain ?? converted) || 0] ?? '';
    if (plain !== undefined) return plain === '$' ? plain : group;
    return conversion === 'escaped' ? escaped(group) : decimal(group);
  });
}

/** A whole number in base 2, 8 or 16. Any other text stays as it is. */
function decimal(text: string): string {
  return /^0(?:x[\da-f]+|o[0-7]+|b[01]+)$/i.test(text) ? BigInt(text).toString() : text;
}

/** The automaton has found the match already. RegExp is asked only if its groups are needed. */
export function mendedText(replacement: string, regex: RegExp | undefined, text: string, { from, to }: Span): string {
  if (!regex || !usesGroups(replacement)) return filledIn(replacement, [text.slice(from, to)]);
  regex.lastIndex = from;
  return filledIn(replacement, regex.exec(text) ?? []);
}

/** An escape that is there already stays. */
function escaped(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/\\(?:["\\/bfnrt]|u[\da-fA-F]{4})|\\'|\\x[\da-f]{2}|["\\\0-\x1f]/g, (part) =>
    part.length === 1 ? JSON.stringify(part).slice(1, -1) : part.replace("\\'", "'").replace('\\x', '\\u00'),
  );
}

/** None if the match would stay as it is. */
export function editsFor(replacement: string, match: RegExpExecArray): TextEdit[] {
  const edits: TextEdit[] = [];
  let read = 0;
  let insert = '';
  const writeUpTo = (end: number) => {
    if (match[0].slice(read, end) !== insert) edits.push({ from: match.index + read, to: match.index + end, insert });
  };
  for (const piece of replacement.match(/\$[&$1-9]|\$\{(?:escaped|decimal) .\}|[^]/g) ?? []) {
    const text = filledIn(piece, match);
    const at = text.length >= SHORTEST_KEPT ? match[0].indexOf(text, read) : -1;
    if (at < 0) insert += text;
    else {
      writeUpTo(at);
      read = at + text.length;
      insert = '';
    }
  }
  writeUpTo(match[0].length);
  return edits;
}
