// A tree as a text to keep, with a line for each node. It has no offsets, so a change of spacing leaves it as it was.
// A snapshot that a release has written must hold in every later one.
import { NearmissError } from '../../base/errors.ts';
import { LINE_BREAK, type Span } from '../../base/text.ts';
import { labelledName, type ParseTree } from '../../parsers/trees.ts';

const FORMAT = 1;
const HEADING = 'nearmiss tree';
/** Deeper levels get their number in place of a wider margin, or the file would grow with the square of the depth. */
const LEVELS_INDENTED = 40;

function* linesOf(root: ParseTree, text: string): Generator<Span & { line: string }> {
  const pending = [{ node: root, level: 0 }];
  for (let item; (item = pending.pop());) {
    const { node, level } = item;
    const { name, from, to, children } = node;
    const margin = ' '.repeat(Math.min(level, LEVELS_INDENTED)) + (level > LEVELS_INDENTED ? `(${level}) ` : '');
    const written = children ? '' : text.slice(from, to).replaceAll('\r\n', '\n');
    const spelling = written === name || written.trim() === '' ? '' : ` ${JSON.stringify(written)}`;
    yield { from, to, line: margin + JSON.stringify(labelledName(name, node)).slice(1, -1) + spelling };
    for (const child of children?.toReversed() ?? []) pending.push({ node: child, level: level + 1 });
  }
}

export function snapshotOf(tree: ParseTree, text: string): string {
  return [`${HEADING} ${FORMAT}`, ...Array.from(linesOf(tree, text), ({ line }) => line), ''].join('\n');
}

/** The first node at which a tree is not as it was. */
export function departureFrom(
  snapshot: string,
  tree: ParseTree,
  text: string,
): (Span & { message: string }) | undefined {
  const [heading, ...kept] = snapshot.replace(/^\uFEFF|[\r\n]+$/g, '').split(LINE_BREAK);
  const format = heading.startsWith(HEADING) ? Number(heading.slice(HEADING.length)) : NaN;
  if (format > FORMAT) throw new NearmissError(`Its snapshot has format ${format}, which needs a newer Nearmiss`);
  if (format !== FORMAT) throw new NearmissError('Its snapshot is damaged, or is no snapshot');
  const differs = (at: number, now = '', span: Span = tree) => {
    const was = kept.at(at)?.trim() ?? 'nothing';
    const has = now.trim() === was ? `${was} at another depth` : now.trim() || 'nothing';
    return {
      from: span.from,
      to: span.to,
      message: `Its tree has ${has}, where line ${at + 2} of its snapshot has ${was}`,
    };
  };
  let at = 0;
  for (const { line, ...span } of linesOf(tree, text)) {
    if (line !== kept[at]) return differs(at, line, span);
    at++;
  }
  return at < kept.length ? differs(at) : undefined;
}
