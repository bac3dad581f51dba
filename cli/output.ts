import { once } from 'node:events';

const CHUNK_LENGTH = 1 << 16;

/** Writes in chunks and waits for the reader, since a full listing can outgrow the longest string. */
export async function writeOut(parts: Iterable<string>): Promise<void> {
  let chunk = '';
  for (const part of parts) {
    if ((chunk += part).length < CHUNK_LENGTH) continue;
    if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
    chunk = '';
  }
  await new Promise((written) => process.stdout.write(chunk, written));
}

export function* asLines(lines: Iterable<string>): Generator<string> {
  for (const line of lines) yield `${line}\n`;
}

/** One line of JSON, with each element of a list as a part of its own. */
export function* asJson(result: object): Generator<string> {
  for (const [index, [key, value]] of Object.entries(result).entries()) {
    yield `${index === 0 ? '{' : ','}${JSON.stringify(key)}:`;
    if (!Array.isArray(value) || value.length === 0) yield JSON.stringify(value);
    else
      for (const [at, element] of value.entries())
        yield `${at === 0 ? '[' : ','}${JSON.stringify(element)}${at === value.length - 1 ? ']' : ''}`;
  }
  yield '}\n';
}
