import { createInterface } from 'node:readline';
import { messageOf, NearmissError } from '../core/base/errors.ts';
import { asJson, writeOut } from './output.ts';

/** Answers each `{id, text}` line of standard input with one line, before it takes the next. */
export async function runBatch(answer: (text: string) => Promise<object>): Promise<void> {
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    if (line.trim() === '') continue;
    let id: unknown = null;
    let reply: object;
    try {
      const request = parseRequest(line);
      id = request.id ?? null;
      if (typeof request.text !== 'string') throw new NearmissError('The line needs a "text" that is a string');
      reply = { id, ...(await answer(request.text)) };
    } catch (error) {
      reply = { id, error: messageOf(error) };
    }
    await writeOut(asJson(reply));
  }
}

function parseRequest(line: string): { id?: unknown; text?: unknown } {
  try {
    return Object(JSON.parse(line.trim())) as object;
  } catch (error) {
    throw new NearmissError(`The line is not JSON: ${messageOf(error)}`);
  }
}
