// The editor uses plain line feeds. Saving restores the file's byte-order mark and line ends.
import { diffArrays } from 'diff';
import { BYTE_ORDER_MARK } from './encoding.ts';
import { LINE_BREAK } from './text.ts';

/** Past this many changed lines, lines are matched by their numbers. */
const MOST_CHANGES = 2_000;

export function asEdited(saved: string): string {
  return saved.slice(markOf(saved).length).split(LINE_BREAK).join('\n');
}

/** Restores the saved file's line ends. An old line keeps its own, and a new line copies the line before it. */
export function asSaved(edited: string, saved: string): string {
  const ends = saved.match(new RegExp(LINE_BREAK, 'g')) ?? [];
  const lines = edited.split('\n');
  const origins = new Set(ends).size > 1 ? originsOf(asEdited(saved).split('\n'), lines) : [];
  let end = ends[0] ?? '\n';
  const ended = lines.slice(0, -1).map((line, index) => {
    const own = ends[origins[index] ?? -1] ?? end;
    // A CR and then an LF would be read as one line end.
    if (!(end === '\r' && line === '' && own === '\n' && index > 0)) end = own;
    return line + end;
  });
  return markOf(saved) + ended.join('') + lines[lines.length - 1];
}

function markOf(text: string): string {
  return text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
}

/** For each new line, the number of the old one that it is or replaces. */
function originsOf(before: string[], after: string[]): (number | undefined)[] {
  const changes = diffArrays(before, after, { maxEditLength: MOST_CHANGES });
  if (!changes) return [...after.keys()];
  let next = 0;
  let replaced: number[] = [];
  return changes.flatMap(({ added, removed, value }) => {
    if (added) return value.map((_, index) => replaced.at(index));
    const numbers = value.map(() => next++);
    replaced = removed ? numbers : [];
    return removed ? [] : numbers;
  });
}
