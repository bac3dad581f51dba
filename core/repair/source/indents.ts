// The source's model of indentation, which the characters leave out: a line is mostly indented as some other line is.
import { lineAround, type TextEdit } from '../../base/text.ts';

/** What an indentation counts for that no other line has. */
const UNSEEN = 0.02;
const LONGEST_INDENTATION = 200;

export class Indents {
  private readonly lines = new Map<string, number>();

  constructor(learned: string) {
    for (const [indentation] of learned.matchAll(/^[ \t]*(?=\S)/gm))
      this.lines.set(indentation, this.countOf(indentation) + 1);
  }

  /** In nats. It is 0 unless the edit changes only the blanks that begin a line. */
  gainOf(text: string, { from, to, insert }: TextEdit): number {
    if (!/^[ \t]*$/.test(insert + text.slice(from, to))) return 0;
    const line = lineAround(text, from, LONGEST_INDENTATION);
    const typed = /^[ \t]*/.exec(text.slice(line.from, line.to))?.[0] ?? '';
    if (to > line.from + typed.length) return 0;
    const written = text.slice(line.from, from) + insert + typed.slice(to - line.from);
    const others = Math.max(this.countOf(typed) - 1, 0);
    return Math.log((Math.sqrt(this.countOf(written)) + UNSEEN) / (Math.sqrt(others) + UNSEEN));
  }

  private countOf(indentation: string): number {
    return this.lines.get(indentation) ?? 0;
  }
}
