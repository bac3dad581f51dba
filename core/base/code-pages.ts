// The encodings with one or two bytes for a character. The platform can only read them, so writing inverts its tables.
import { getOrAdd } from './collections.ts';

/** Where Windows-1252 differs from Latin-1, from 0x80 on. Some Node releases decode it as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const REPLACEMENT = '\uFFFD';

class CodePage {
  /** By character, its byte, or its two bytes as one number. */
  private readonly codes = new Map<string, number>();

  constructor(private readonly decoder: InstanceType<typeof TextDecoder>) {
    for (let first = 1; first <= 0xff; first++)
      if (!this.learn(first)) for (let second = 1; second <= 0xff; second++) this.learn((first << 8) | second);
  }

  /** Undefined unless `write` gives the same bytes back. */
  read(bytes: Uint8Array): string | undefined {
    const text = this.decoded(bytes);
    const written = this.write(text);
    return written.length === bytes.length && written.every((byte, at) => byte === bytes[at]) ? text : undefined;
  }

  /** A character that it lacks becomes a NUL. */
  write(text: string): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(2 * text.length);
    let length = 0;
    for (const character of text) {
      const code = this.codes.get(character) ?? 0;
      if (code > 0xff) bytes[length++] = code >> 8;
      bytes[length++] = code & 0xff;
    }
    return bytes.slice(0, length);
  }

  /** The offset of the first character that it lacks, or -1. */
  misfitIn(text: string): number {
    let at = 0;
    for (const character of text) {
      if (!this.codes.has(character)) return at;
      at += character.length;
    }
    return -1;
  }

  /** Gives whether the code is a character. */
  private learn(code: number): boolean {
    const character = this.decoded(code > 0xff ? Uint8Array.of(code >> 8, code) : Uint8Array.of(code));
    const isOne = [...character].length === 1 && character !== REPLACEMENT;
    if (isOne && !this.codes.has(character)) this.codes.set(character, code);
    return isOne;
  }

  private decoded(bytes: Uint8Array): string {
    const text = this.decoder.decode(bytes);
    if (this.decoder.encoding !== 'windows-1252') return text;
    return text.replace(/[\x80-\x9f]/g, (unit) => WINDOWS_1252[unit.charCodeAt(0) - 0x80]);
  }
}

const known = new Map<string, CodePage>();

export function codePageOf(encoding: string): CodePage {
  return getOrAdd(known, encoding, () => new CodePage(new TextDecoder(encoding)));
}
