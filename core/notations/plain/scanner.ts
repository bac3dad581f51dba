import { linesOf, type Located, type Span } from '../../base/text.ts';

export type PlainLine =
  | { kind: 'comment' | 'divider' | 'snippet'; span: Span }
  | { kind: 'rule'; span: Span; left: Located[]; arrow: Span; right: Located[] };

/** Sorts the lines of a plain grammar, and splits its rules into words. Blank lines are left out. */
export function scanPlain(source: string): PlainLine[] {
  let inSnippets = false;
  return linesOf(source).flatMap((span): PlainLine[] => {
    const line = source.slice(span.from, span.to);
    if (line.trim() === '') return [];
    if (inSnippets) return [{ kind: 'snippet', span }];
    inSnippets = /^-{3,}$/.test(line.trim());
    if (inSnippets) return [{ kind: 'divider', span }];
    const match = /->|→|::=/.exec(line);
    if (!match) return [{ kind: 'comment', span }];
    const arrow = { from: span.from + match.index, to: span.from + match.index + match[0].length };
    const left = wordsIn(source, span.from, arrow.from);
    const right = wordsIn(source, arrow.to, span.to);
    return [{ kind: 'rule', span, left, arrow, right }];
  });
}

function wordsIn(source: string, from: number, to: number): Located[] {
  return Array.from(source.slice(from, to).matchAll(/\S+/g), ({ 0: text, index }) => ({
    text,
    span: { from: from + index, to: from + index + text.length },
  }));
}
