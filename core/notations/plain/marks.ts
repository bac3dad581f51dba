import type { Highlight, Occurrence, Role } from '../roles.ts';
import { scanPlain } from './scanner.ts';

export function plainHighlights(source: string): Highlight[] {
  const lines = scanPlain(source);
  const withoutArguments = (name: string) => name.replace(/(?<=.)<.*/, '<');
  const nonterminals = new Set(
    lines.flatMap((line) => (line.kind === 'rule' ? line.left : [])).map(({ text }) => withoutArguments(text)),
  );
  const roleOf = (word: string): Role => {
    if (word === '|' || word === 'ε') return 'operator';
    return nonterminals.has(withoutArguments(word)) ? 'nonterminal' : 'string';
  };
  return lines.flatMap((line): Highlight[] => {
    if (line.kind !== 'rule') return line.kind === 'snippet' ? [] : [{ ...line.span, role: 'comment' }];
    return [
      ...line.left.map(({ span }): Highlight => ({ ...span, role: 'definition' })),
      { ...line.arrow, role: 'operator' },
      ...line.right.map(({ text, span }) => ({ ...span, role: roleOf(text) })),
    ];
  });
}

export function plainOccurrences(source: string): Occurrence[] {
  return scanPlain(source).flatMap((line) =>
    line.kind !== 'rule'
      ? []
      : [...line.left, ...line.right].flatMap((word) =>
          // A template's name and each of its arguments is a name of its own.
          Array.from(word.text.matchAll(/^<.*>$|^`.*`$|[^<>,]+/g), ({ 0: name, index }) => ({
            name,
            from: word.span.from + index,
            to: word.span.from + index + name.length,
            isDefinition: index === 0 && line.left.includes(word),
          })),
        ),
  );
}
