// Between bytes and text. Encoding a text that was decoded gives back the same bytes.
import { codePageOf } from './code-pages.ts';
import { NearmissError } from './errors.ts';
import { positionAt } from './text.ts';

/** `UTF-8`, `UTF-16LE`, `UTF-16BE`, `Windows-1252`, or the standard name of one that a coding line declares. */
export type Encoding = string;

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

const GUESS = 'Windows-1252';
/** A file with a NUL would not be read back as text. */
const NOT_UNICODE = /[\0\p{Cs}]/u;
/** As Python, Ruby and Emacs have it: a comment on one of the first two lines. */
const CODING_LINE = /^(?:[ \t\f]*(?:#.*)?(?:\r\n|\r|\n))??[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)/;
const LONGEST_HEAD = 1_000;

/**
 * Reads what a byte-order mark or a coding line declares. With neither it reads UTF-8, and guesses that anything else is
 * Windows-1252.
 */
export function decode(bytes: Uint8Array, name: string): Decoded {
  const marked = MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte))?.[0];
  if (bytes.includes(0) && !marked?.startsWith('UTF-16')) throw hasNul(name);
  const declared = marked ?? declaredIn(String.fromCharCode(...bytes.subarray(0, LONGEST_HEAD)));
  for (const encoding of marked ? [marked] : [declared ?? 'UTF-8', 'UTF-8', GUESS]) {
    const text = readAs(encoding, bytes);
    if (text?.includes('\0')) throw hasNul(name);
    if (text !== undefined) return { text, encoding };
  }
  throw new NearmissError(`${name} starts as ${marked}, but is cut short or damaged`);
}

function hasNul(name: string): NearmissError {
  return new NearmissError(`${name} has NUL bytes: it is not text, or it is UTF-32, or UTF-16 with no byte-order mark`);
}

/** Whether a text was read in another encoding than its own first bytes ask for. */
export function isEncodingGuessed({ text, encoding }: Decoded): boolean {
  return !text.startsWith(BYTE_ORDER_MARK) && declaredIn(text.slice(0, LONGEST_HEAD)) !== encoding;
}

/** With no coding line it is UTF-8. */
function declaredIn(head: string): Encoding | undefined {
  const label = CODING_LINE.exec(head)?.[1];
  return label === undefined ? 'UTF-8' : encodingNamed(label);
}

/** Undefined for a name that is not known here, or that no coding line could be read in. */
function encodingNamed(label: string): Encoding | undefined {
  const spellings = [label, label.replaceAll('_', '-'), label.replace(/[-_]/g, '')];
  const name = spellings.map(standardNameOf).find((each) => each !== undefined);
  if (name?.startsWith('utf-16')) return undefined;
  return ['UTF-8', GUESS].find((each) => each.toLowerCase() === name) ?? name;
}

function standardNameOf(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** Undefined if the bytes are not of that encoding, or would not be written back as they are. */
function readAs(encoding: Encoding, bytes: Uint8Array): string | undefined {
  if (!isUnicode(encoding)) return codePageOf(encoding).read(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export function isUnicode(encoding: Encoding): boolean {
  return encoding.startsWith('UTF-');
}

export function decodeText(bytes: Uint8Array, name: string): string {
  return decode(bytes, name).text;
}

/** Describes the first character that the encoding cannot hold, if there is one. */
export function misfitOf({ text, encoding }: Decoded, name: string): string | undefined {
  const at = isUnicode(encoding) ? text.search(NOT_UNICODE) : codePageOf(encoding).misfitIn(text);
  if (at < 0) return undefined;
  const { line, column } = positionAt(text, at);
  const [misfit] = text.slice(at, at + 2);
  const code = `U+${misfit.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = /\p{C}/u.test(misfit) ? code : `${misfit} (${code})`;
  return `${name}:${line}:${column}: ${shown} cannot be written in a ${encoding} text file`;
}

export function encode({ text, encoding }: Decoded, name: string): Uint8Array<ArrayBuffer> {
  const misfit = misfitOf({ text, encoding }, name);
  if (misfit) throw new EncodingError(misfit);
  if (encoding === 'UTF-8') return new TextEncoder().encode(text);
  if (!isUnicode(encoding)) return codePageOf(encoding).write(text);
  // UTF-16 always gets a byte-order mark, or it would be read back as a binary file.
  const marked = text.startsWith(BYTE_ORDER_MARK) ? text : BYTE_ORDER_MARK + text;
  const units = new DataView(new ArrayBuffer(2 * marked.length));
  for (let at = 0; at < marked.length; at++) units.setUint16(2 * at, marked.charCodeAt(at), encoding === 'UTF-16LE');
  return new Uint8Array(units.buffer);
}
