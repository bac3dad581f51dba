// Python of any length for the benchmark, with errors spread through it.

/** `§` marks a closing bracket or a colon that may be left out. */
const STATEMENTS = [
  'total = sum(prices[1:]§)\n',
  'for row in table§:\n    print(row.name, end=" "§)\n',
  'names = [user.name for user in users if user.active§]\n',
  'def area(width, height=1)§:\n    return width * height\n',
  'limits = {"low": 0, "high": max(values) + 1§}\n',
  'if count > 0 and not done§:\n    queue.append((count, item)§)\n',
  'result = parse(text.strip(), strict=True§)\n',
];
/** Two tokens each, with the line's end. */
const FILLER = 'pass\n';

/** About `length` tokens, as `tokensIn` counts them, that are `errors` edits or fewer from valid. */
export function brokenPython(length: number, errors: number, tokensIn: (text: string) => number): string {
  let marked = '';
  const fits = (more: string) => tokensIn(written(marked + more, errors)) <= length;
  for (let index = 0; fits(STATEMENTS[index % STATEMENTS.length]); index++)
    marked += STATEMENTS[index % STATEMENTS.length];
  while (fits(FILLER)) marked += FILLER;
  return written(marked, errors);
}

function written(marked: string, errors: number): string {
  const marks = marked.split('§').length - 1;
  const dropped = new Set(Array.from({ length: errors }, (_, error) => Math.floor(((error + 0.5) * marks) / errors)));
  let mark = 0;
  return marked.replace(/§(.)/g, (_, sign: string) => (dropped.has(mark++) ? '' : sign));
}
