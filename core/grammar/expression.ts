// The one tree for the right side of a rule or a token, in any notation.
// In a rule of a `GrammarSyntax`, a leaf is a name, a literal, the end or a predicate, the items of a choice are
// sequences, and a repeat is a `?`, a `*` or a `+`. simplify.ts brings any other tree to that form.
import type { Located, Span } from '../base/text.ts';
import type { Ranges } from '../regular/characters.ts';

interface Written {
  span: Span;
  /** The label that it gives to its nodes in a parse tree, as `left` in `left:expression`. */
  field?: string;
}

export interface Reference extends Located {
  kind: 'name' | 'literal';
}

export type Leaf = Written &
  (
    | { kind: 'name'; text: string; arguments?: Expression[] }
    | { kind: 'literal'; text: string; ignoresCase?: boolean }
    | { kind: 'set'; ranges: Ranges; caseless?: Ranges }
    | { kind: 'end' }
    | { kind: 'predicate'; text: string }
    | { kind: 'regex'; text: string; flags: string }
    | { kind: 'except'; item: Expression; excluded: Expression }
  );

export interface Sequence extends Written {
  kind: 'sequence';
  items: Expression[];
  /** For an alternative: how often it is chosen, against the others of its rule or group. */
  weight?: number;
  /** For an alternative of a rule: the label of the node that it makes. */
  label?: string;
  /** For an alternative of a rule: the operator whose precedence it takes, in place of its last terminal's. */
  precedence?: Reference;
  /** Whether it only leads to the next level of precedence. */
  isLink?: boolean;
}

/** With no items, it matches nothing. */
export interface Choice extends Written {
  kind: 'choice';
  items: Expression[];
}

export interface Repeat extends Written {
  kind: 'repeat';
  item: Expression;
  min: number;
  max: number;
  isLazy?: boolean;
  /** For a list: what stands between its items, and whether that may also follow the last. */
  separator?: { item: Expression; mayTrail: boolean };
}

export type Expression = Leaf | Sequence | Choice | Repeat;

export type Suffix = '?' | '*' | '+';

export interface Definition {
  name: Located;
  body: Expression;
}

export function sequenceOf(items: Expression[], span: Span): Sequence {
  return { kind: 'sequence', items, span };
}

export function choiceOf(items: Expression[], span: Span): Choice {
  return { kind: 'choice', items, span };
}

/** What matches only the empty text. */
export function nothing(span: Span): Expression {
  return sequenceOf([], span);
}

export function repeated(item: Expression, min: number, max: number, span: Span): Repeat {
  return { kind: 'repeat', item, min, max, span };
}

export function suffixed(item: Expression, suffix: Suffix, span: Span): Repeat {
  return repeated(item, Number(suffix === '+'), suffix === '?' ? 1 : Infinity, span);
}

/** For a repeat in a rule. */
export function suffixOf({ min, max }: Repeat): Suffix {
  if (max === 1) return '?';
  return min === 0 ? '*' : '+';
}

export function isReference(expression: Expression): expression is Reference {
  return expression.kind === 'name' || expression.kind === 'literal';
}

/** The end of the text and a predicate hold at a place, and match no text. */
export function isAssertion({ kind }: Expression): boolean {
  return kind === 'end' || kind === 'predicate';
}

/** Anything but a choice is its own one alternative. */
export function alternativesOf(expression: Expression): Sequence[] {
  const items = expression.kind === 'choice' ? expression.items : [expression];
  return items.map((item) => (item.kind === 'sequence' ? item : sequenceOf([item], item.span)));
}

export function childrenOf(expression: Expression): Expression[] {
  if ('items' in expression) return expression.items;
  if (expression.kind !== 'repeat') return [];
  return expression.separator ? [expression.item, expression.separator.item] : [expression.item];
}

/** Without the brackets around it. */
export function bare(expression: Expression): Expression {
  return 'items' in expression && expression.items.length === 1 ? bare(expression.items[0]) : expression;
}

export function leavesOf(expression: Expression): Leaf[] {
  const isLeaf = !('items' in expression) && expression.kind !== 'repeat';
  return isLeaf ? [expression] : childrenOf(expression).flatMap(leavesOf);
}

export function namesIn(expression: Expression): Located[] {
  return leavesOf(expression).flatMap((leaf) => {
    if (leaf.kind === 'except') return [leaf.item, leaf.excluded].flatMap(namesIn);
    return leaf.kind === 'name' ? [{ text: leaf.text, span: leaf.span }] : [];
  });
}

export function mapLeaves(expression: Expression, map: (leaf: Leaf) => Expression): Expression {
  if ('items' in expression) return { ...expression, items: expression.items.map((item) => mapLeaves(item, map)) };
  return expression.kind === 'repeat' ? { ...expression, item: mapLeaves(expression.item, map) } : map(expression);
}

/** Gives a built-in expression a span, so that its messages point to where it was brought in. */
export function placedAt(expression: Expression, span: Span): Expression {
  if ('items' in expression)
    return { ...expression, span, items: expression.items.map((item) => placedAt(item, span)) };
  if (expression.kind === 'except') expression = { ...expression, excluded: placedAt(expression.excluded, span) };
  return 'item' in expression
    ? { ...expression, span, item: placedAt(expression.item, span) }
    : { ...expression, span };
}
