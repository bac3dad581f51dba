import { once } from 'node:events';
import type { Converted } from '../core/tools/convert.ts';
import { printable, printableJson } from './terminal.ts';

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

export async function writeGrammar(name: string, { text, notes }: Converted): Promise<void> {
  for (const note of notes) console.error(`${printable(name)}: warning: ${printable(note)}`);
  // In a file or a pipe it has to stay the same grammar.
  await writeOut([process.stdout.isTTY ? printable(text) : text]);
}

export function* asLines(lines: Iterable<string>): Generator<string> {
  for (const line of lines) yield `${line}\n`;
}

/** One line of JSON, in parts. It has its own stack, since a tree can be deeper than JSON.stringify can go. */
export function* asJson(result: object): Generator<string> {
  const pending: (string | { value: unknown })[] = ['\n', { value: result }];
  for (let next; (next = pending.pop()) !== undefined;) {
    if (typeof next === 'string') yield next;
    else if (next.value === result || isOpenEnded(next.value))
      for (const part of partsOf(next.value as object).reverse()) pending.push(part);
    else yield printableJson(JSON.stringify(next.value) ?? 'null');
  }
}

function isOpenEnded(value: unknown): boolean {
  return Array.isArray(value) || (typeof value === 'object' && value !== null && 'children' in value);
}

function partsOf(container: object): (string | { value: unknown })[] {
  const isList = Array.isArray(container);
  const members = Object.entries(container).flatMap(([key, value]: [string, unknown], index) => [
    (index > 0 ? ',' : '') + (isList ? '' : `${JSON.stringify(key)}:`),
    { value },
  ]);
  return isList ? ['[', ...members, ']'] : ['{', ...members, '}'];
}
