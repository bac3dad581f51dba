// Lays the tree of a repaired text over the input, and marks where the two differ.
import type { Span, TextEdit } from '../base/text.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { textOf, type Snippet } from '../lexer/token.ts';
import { parseTreeAt, type ParseTree, type Trees } from '../parsers/trees.ts';
import { nameOf, shown } from '../repair/wording.ts';

/** A token that an edit has touched is missing, and whatever the input had of it is extra. */
export function markedTree(
  grammar: Grammar,
  input: Snippet,
  repaired: Snippet,
  edits: readonly TextEdit[],
  trees: Trees,
): ParseTree {
  const places = placesOf(repaired.tokens, edits);
  const tokens = places.map(({ from, to, isTouched }) => ({ from: isTouched ? to : from, to }));
  const root = parseTreeAt(grammar, { text: input.text, tokens }, trees, 0n);
  for (const [at, leaf] of leavesOf(root).entries()) {
    if (!places[at].isTouched) continue;
    const token = repaired.tokens[at];
    const message = `Missing ${nameOf(grammar, token.terminal)}`;
    Object.assign(leaf, { missing: true, text: textOf(repaired, token), message });
  }
  const dropped = merged([...edits, ...places.filter(({ isTouched }) => isTouched)]);
  for (const span of dropped.flatMap((each) => withoutBlanks(input, each)))
    hang({ name: 'ERROR', ...span, extra: true, message: `Unexpected ${shown(textOf(input, span))}` }, root);
  return root;
}

/** The span of the input that each token was made from. */
function placesOf(tokens: readonly Span[], edits: readonly TextEdit[]): (Span & { isTouched: boolean })[] {
  let passed = 0;
  let shift = 0;
  const pass = () => {
    const { from, to, insert } = edits[passed++];
    shift += insert.length - (to - from);
  };
  const writtenStart = () => (passed < edits.length ? edits[passed].from + shift : Infinity);
  const writtenEnd = () => writtenStart() + (edits[passed]?.insert.length ?? 0);
  return tokens.map((token) => {
    while (writtenEnd() <= token.from) pass();
    const from = Math.min(token.from, writtenStart()) - shift;
    const isTouched = writtenStart() < token.to;
    if (!isTouched) return { from, to: token.to - shift, isTouched };
    while (writtenEnd() < token.to) pass();
    return { from, to: writtenStart() < token.to ? edits[passed].to : token.to - shift, isTouched };
  });
}

function leavesOf(root: ParseTree): ParseTree[] {
  const leaves: ParseTree[] = [];
  const pending = [root];
  for (let node; (node = pending.pop());) {
    if (!node.children) leaves.push(node);
    for (const child of node.children?.toReversed() ?? []) pending.push(child);
  }
  return leaves;
}

function merged(spans: readonly Span[]): Span[] {
  const runs: Span[] = [];
  for (const { from, to } of spans.filter((span) => span.from < span.to).sort((a, b) => a.from - b.from)) {
    const last = runs.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else runs.push({ from, to });
  }
  return runs;
}

/** Blanks alone count only where the lexer made a token of them. */
function withoutBlanks(input: Snippet, span: Span): Span[] {
  const text = textOf(input, span);
  if (text.trim() === '') return input.tokens.some(({ from, to }) => from < span.to && span.from < to) ? [span] : [];
  return [{ from: span.to - text.trimStart().length, to: span.from + text.trimEnd().length }];
}

/** Puts it under the lowest node that has tokens on both sides of it. */
function hang(extra: ParseTree, root: ParseTree): void {
  root.from = Math.min(root.from, extra.from);
  root.to = Math.max(root.to, extra.to);
  for (let siblings = root.children ?? []; ;) {
    const place = firstEndingAfter(siblings, extra.from);
    const around = siblings.at(place);
    if (around?.children && around.from <= extra.from) siblings = around.children;
    else return void siblings.splice(place, 0, extra);
  }
}

function firstEndingAfter(nodes: readonly Span[], offset: number): number {
  let low = 0;
  let high = nodes.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (nodes[middle].to <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
