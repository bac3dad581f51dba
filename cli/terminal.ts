import { styleText } from 'node:util';
import type { Diagnostic } from '../core/base/errors.ts';

type Style = Parameters<typeof styleText>[0];

/** The controls that JSON.stringify leaves as they are, and those that override the direction of text. */
const LEFT_BY_JSON = /[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

export type Paint = (style: Style, text: string) => string;

/** Colours for a terminal, and plain text for a pipe. */
export function paintFor(stream: NodeJS.WriteStream): Paint {
  return stream.isTTY && stream.hasColors()
    ? (style, text) => styleText(style, text, { validateStream: false })
    : (_, text) => text;
}

/** Text from a file must not drive the terminal, nor make it show a line in another order. */
export function printable(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/(?![\n\t])\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`)
    .replace(LEFT_BY_JSON, unicodeEscape);
}

/** The same for JSON, whose meaning this keeps. */
export function printableJson(json: string): string {
  return json.replace(LEFT_BY_JSON, unicodeEscape);
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

const SEVERITY_COLOURS = { error: 'red', warning: 'yellow', info: 'cyan' } as const;

export function formatDiagnostic(
  file: string,
  { line, column, severity, message, hint, fixes = [] }: Diagnostic,
  paint: Paint,
): string {
  const headline = `${paint('bold', `${printable(file)}:${line}:${column}:`)} ${paint(SEVERITY_COLOURS[severity], `${severity}:`)} ${printable(message)}`;
  const repairs =
    hint?.startsWith('Did you mean') || fixes.length === 0
      ? []
      : [`Fix: ${fixes.map(({ title }) => title).join(', or ')}`];
  return [
    headline,
    ...[hint?.split('\n') ?? [], repairs].flat().map((advice) => `  ${paint('dim', printable(advice))}`),
  ].join('\n');
}
