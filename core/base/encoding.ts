import { NearmissError } from './errors.ts';

/** Where Windows-1252 differs from Latin-1, from 0x80 on. Some Node releases decode it as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Reads UTF-8, UTF-16 with a byte-order mark, or else Windows-1252. The mark stays, so that offsets count it. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const mark = (bytes[0] << 8) | bytes[1];
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8') throw new NearmissError(`${name} starts as UTF-16, but is cut short or damaged`);
    text = new TextDecoder('latin1')
      .decode(bytes)
      .replace(/[\x80-\x9f]/g, (unit) => WINDOWS_1252[unit.charCodeAt(0) - 0x80]);
  }
  if (text.includes('\0'))
    throw new NearmissError(`${name} has NUL bytes: it is not text, or it is UTF-16 with no byte-order mark`);
  return text;
}
