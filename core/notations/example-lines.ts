import type { Example } from '../grammar/syntax.ts';
import type { OwnNotation } from '../grammar/notation.ts';

export function nativeString(text: string): string {
  const quote = text.includes('"') && !text.includes("'") ? "'" : '"';
  const escapes: Record<string, string> = {
    '\n': '\\n',
    '\r': '\\r',
    '\t': '\\t',
    '\\': '\\\\',
    [quote]: `\\${quote}`,
  };
  const escape = (unit: string) =>
    escapes[unit] ??
    (/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u.test(unit) ? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}` : unit);
  return quote + text.split('').map(escape).join('') + quote;
}

/** As a line of a grammar, or undefined if the plain notation cannot hold the text. */
export function exampleLine(
  notation: OwnNotation,
  { expectation, text, repaired }: Omit<Example, 'span'>,
): string | undefined {
  const texts = repaired === undefined ? [text] : [text, repaired];
  if (notation === 'native') return `@${expectation} ${texts.map(nativeString).join(' -> ')}`;
  const line = texts.map((each) => each.trim()).join(' => ');
  if (/[\r\n]/.test(line) || (repaired !== undefined && text.includes('=>'))) return undefined;
  return expectation === 'none' ? line : `@${expectation} ${line}`.trimEnd();
}

/** What to put at the end of a grammar, to add a line of `exampleLine`. */
export function appendixOf(source: string, notation: OwnNotation, line: string): string {
  const divider = notation !== 'native' && !/^\s*-{3,}\s*$/m.test(source) ? '---\n' : '';
  return `${source.endsWith('\n') ? '' : '\n'}${divider}${line}\n`;
}

/** A line after the `---` of a plain or a textbook grammar. */
export function exampleOf(line: string): Omit<Example, 'span'> {
  const [, kind, text = ''] = /^@(valid|invalid|repair)(?:\s+(.*))?$/.exec(line) ?? [];
  const [, broken, repaired] = /^(.*?)\s*=>\s*(.*)$/.exec(text) ?? [];
  if (kind === 'repair' && broken !== undefined) return { expectation: kind, text: broken, repaired };
  return kind === 'valid' || kind === 'invalid' ? { expectation: kind, text } : { expectation: 'none', text: line };
}
