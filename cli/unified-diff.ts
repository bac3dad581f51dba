import { createPatch, FILE_HEADERS_ONLY } from 'diff';
import { paintFor, printable } from './terminal.ts';

const COLOURS = { '+': 'green', '-': 'red', '@': 'cyan' } as const;

/** For a terminal it is coloured and made safe. For a pipe it keeps every character, so that `patch` can apply it. */
export function unifiedDiff(name: string, before: string, after: string, stream: NodeJS.WriteStream): string[] {
  if (before === after) return [];
  const patch = createPatch(name, before, after, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
  if (!stream.isTTY) return [patch];
  const paint = paintFor(stream);
  return printable(patch)
    .split(/(?<=\n)/)
    .map((line) => (line[0] in COLOURS ? paint(COLOURS[line[0] as keyof typeof COLOURS], line) : line));
}
