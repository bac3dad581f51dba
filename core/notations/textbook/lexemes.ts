// Cuts the right side of a rule at its spaces and punctuation. A run of letters stays whole for now.
import type { Located, Span } from '../../base/text.ts';

export interface Lexeme extends Located {
  kind: 'bar' | 'quoted' | 'name' | 'run' | 'mark' | 'weight';
}

const OPERATORS = ['...', '::=', ':=', '==', '!=', '<=', '>=', '<>', '&&', '->', '=>', '++', '--', '**', '..', '::'];
const QUOTED = ['"', "'", '`'].map((quote) => `${quote}(?:\\s*|[^\\s${quote}](?:[^${quote}]*[^\\s${quote}])?)${quote}`);
const LETTER = String.raw`[\p{L}\p{M}\p{N}_]`;

const escaped = (text: string) => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

/** `names` are the left sides, and `kept` what the author has declared to be terminals. */
export function lexerFor(names: readonly string[], kept: readonly string[]): (text: string, span: Span) => Lexeme[] {
  const anyOf = (texts: readonly string[]) =>
    texts
      .filter((text) => !new RegExp(`^${LETTER}+'*$`, 'u').test(text))
      .sort((a, b) => b.length - a.length)
      .map((text) => escaped(text) + (/^\p{L}.*[\p{L}\p{N}]$/u.test(text) ? `(?!${LETTER})` : ''))
      .join('|') || '(?!)';
  const isBracketed = names.some((name) => /^[<⟨]/.test(name));
  // With no primed name, a quote after a letter opens a terminal if another can close it.
  const primes = names.some((name) => name.endsWith("'"))
    ? `(?:(?<!\\d)'+${LETTER}*)*`
    : String.raw`(?:'+(?![^\s']+'))?`;
  const kinds: [Lexeme['kind'], string][] = [
    ['name', anyOf(names) + (isBracketed ? String.raw`|<\p{L}[\p{L}\p{N}_ -]*(?<! )>|⟨[^⟨⟩]+⟩` : '')],
    ['quoted', QUOTED.join('|')],
    ['mark', String.raw`${anyOf(kept)}|(?<=\s)\|\|(?=\s+[^\s|])|%empty|<(?:empty|epsilon)>`],
    ['bar', String.raw`\|`],
    ['weight', String.raw`[[(]\s*\d*\.\d+\s*[\])](?=\s*(?:\||$))`],
    ['run', `(?:_\\{\\w+\\}|${LETTER})+${primes}`],
    ['mark', `${OPERATORS.map(escaped).join('|')}|\\S\\p{M}*`],
  ];
  const pattern = new RegExp(kinds.map(([, each]) => `(${each})`).join('|'), 'gu');
  return (text, { from, to }) =>
    Array.from(text.slice(from, to).matchAll(pattern), (match) => ({
      kind: kinds[match.findLastIndex((group) => group !== undefined) - 1][0],
      text: match[0],
      span: { from: from + match.index, to: from + match.index + match[0].length },
    }));
}
