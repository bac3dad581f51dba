// The other files of a grammar. Their places are kept as `inFile`, and point to where each file is brought in.
import { linesOf, type Located, type Span } from '../../base/text.ts';
import { fail, StatementError } from '../../grammar/failure.ts';
import { problems } from '../../grammar/problems.ts';
import type { Includes } from '../../grammar/syntax.ts';

/** Reads a file that the grammar names. `read` gives plain data, and fails at places in that file. */
export function readIncluded<Read>(
  { text: name, span: site }: Located,
  includes: Includes,
  read: (source: string) => Read,
): Read {
  if (!Object.hasOwn(includes, name))
    fail(site, `${name} was not found`, 'Keep it beside this grammar. In a browser, open or drop that file too.');
  const starts = linesOf(includes[name]).map(({ from }) => from);
  const placed = ({ from, to }: Span): Span => {
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      [low, high] = starts[middle] <= from ? [middle, high] : [low, middle];
    }
    return { from: site.from, to: site.to, inFile: { name, line: low + 1, from, to } };
  };
  const seen = new Set<object>();
  const relocate = (value: unknown): void => {
    if (typeof value !== 'object' || value === null || seen.has(value)) return;
    seen.add(value);
    const fields = value as Record<string, unknown>;
    for (const [field, inner] of Object.entries(fields))
      if (field === 'span') fields.span = placed(inner as Span);
      else if (field !== 'ranges' && field !== 'caseless') relocate(inner);
  };
  try {
    const content = read(includes[name]);
    relocate(content);
    return content;
  } catch (error) {
    if (!(error instanceof StatementError)) throw error;
    const { message, hint = '' } = error.problem;
    throw new StatementError(problems.syntax(placed(error.problem), message, hint));
  }
}

/** What a reader gives, or nothing if the file has an error, which is reported when the grammar is read. */
export function namedBy<Name>(read: () => Name[]): Name[] {
  try {
    return read();
  } catch (error) {
    if (error instanceof StatementError) return [];
    throw error;
  }
}
