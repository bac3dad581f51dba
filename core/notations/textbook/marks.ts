import type { Highlight, Occurrence } from '../roles.ts';
import { readTextbook } from './textbook.ts';

export function textbookHighlights(source: string): Highlight[] {
  return readTextbook(source).highlights;
}

export function textbookOccurrences(source: string): Occurrence[] {
  return textbookHighlights(source)
    .filter(({ role }) => role === 'definition' || role === 'nonterminal')
    .map(({ from, to, role }) => ({ name: source.slice(from, to), from, to, isDefinition: role === 'definition' }));
}
