// The parts of EBNF that most notations write alike.
import { suffixed, type Expression, type Suffix } from '../../grammar/expression.ts';
import type { Cursor } from './cursor.ts';

/** Takes any `?`, `*` and `+` after an item. */
export function withSuffixes(cursor: Cursor, item: Expression): Expression {
  const mark = cursor.accept('?', '*', '+')?.text;
  if (!mark) return item;
  const marked = suffixed(item, mark as Suffix, cursor.since(item.span.from));
  return cursor.inside(() => withSuffixes(cursor, marked));
}

/** Reads alternatives that are set apart by `bar`. `readItem` gives undefined at the end of one, where a label may follow. */
export function readChoice(
  cursor: Cursor,
  bar: string,
  readItem: () => Expression | undefined,
  readLabel?: () => string | undefined,
): Expression {
  const start = cursor.next?.from ?? cursor.offset;
  const items = cursor.inside(() => {
    const alternatives: Expression[] = [];
    do {
      const from: number = cursor.next?.from ?? cursor.offset;
      const parts: Expression[] = [];
      for (let item; (item = readItem());) parts.push(item);
      const label = readLabel?.();
      alternatives.push({ kind: 'sequence', items: parts, label, span: cursor.since(from) });
    } while (cursor.accept(bar));
    return alternatives;
  });
  return { kind: 'choice', items, span: cursor.since(start) };
}
