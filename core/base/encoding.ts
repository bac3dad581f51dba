// Between bytes and text. Encoding a text that was decoded gives back the same bytes.
import { NearmissError } from './errors.ts';
import { positionAt } from './text.ts';

export const ENCODINGS = ['UTF-8', 'UTF-16LE', 'UTF-16BE', 'Windows-1252'] as const;
export type Encoding = (typeof ENCODINGS)[number];

export interface Decoded {
  /** With its byte-order mark, so that offsets count that, and with its own line ends. */
  text: string;
  encoding: Encoding;
}

/** A text has a character that its file's encoding lacks. */
export class EncodingError extends NearmissError {}

export const BYTE_ORDER_MARK = '\uFEFF';

const MARKS: [Encoding, number[]][] = [
  ['UTF-8', [0xef, 0xbb, 0xbf]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
];

/** Where Windows-1252 differs from Latin-1, from 0x80 on. Some Node releases decode it as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const NOT_WINDOWS_1252 = new RegExp(`[^\\x01-\\x7f\\xa0-\\xff${WINDOWS_1252}]`, 'u');
/** A file with a NUL would not be read back as text. */
const NOT_UNICODE = /[\0\p{Cs}]/u;

/** Reads what a byte-order mark declares. With no mark it reads UTF-8, or else Windows-1252. */
export function decode(bytes: Uint8Array, name: string): Decoded {
  const declared = MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte))?.[0];
  let encoding = declared ?? 'UTF-8';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    if (declared) throw new NearmissError(`${name} starts as ${declared}, but is cut short or damaged`);
    encoding = 'Windows-1252';
    text = new TextDecoder('latin1')
      .decode(bytes)
      .replace(/[\x80-\x9f]/g, (unit) => WINDOWS_1252[unit.charCodeAt(0) - 0x80]);
  }
  if (text.includes('\0'))
    throw new NearmissError(
      `${name} has NUL bytes: it is not text, or it is UTF-32, or UTF-16 with no byte-order mark`,
    );
  return { text, encoding };
}

export function decodeText(bytes: Uint8Array, name: string): string {
  return decode(bytes, name).text;
}

/** Describes the first character that the encoding cannot hold, if there is one. */
export function misfitOf({ text, encoding }: Decoded, name: string): string | undefined {
  const misfit = (encoding === 'Windows-1252' ? NOT_WINDOWS_1252 : NOT_UNICODE).exec(text);
  if (!misfit) return undefined;
  const { line, column } = positionAt(text, misfit.index);
  const code = `U+${misfit[0].codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = /\p{C}/u.test(misfit[0]) ? code : `${misfit[0]} (${code})`;
  return `${name}:${line}:${column}: ${shown} cannot be written in a ${encoding} text file`;
}

export function encode({ text, encoding }: Decoded, name: string): Uint8Array<ArrayBuffer> {
  const misfit = misfitOf({ text, encoding }, name);
  if (misfit) throw new EncodingError(misfit);
  if (encoding === 'UTF-8') return new TextEncoder().encode(text);
  if (encoding === 'Windows-1252')
    return Uint8Array.from(text, (character) => {
      const code = character.charCodeAt(0);
      return code > 0xff ? 0x80 + WINDOWS_1252.indexOf(character) : code;
    });
  // UTF-16 always gets a byte-order mark, or it would be read back as a binary file.
  const marked = text.startsWith(BYTE_ORDER_MARK) ? text : BYTE_ORDER_MARK + text;
  const units = new DataView(new ArrayBuffer(2 * marked.length));
  for (let at = 0; at < marked.length; at++) units.setUint16(2 * at, marked.charCodeAt(at), encoding === 'UTF-16LE');
  return new Uint8Array(units.buffer);
}
