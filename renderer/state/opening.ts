// Which of the files that are opened together are parts of a grammar.
import {
  LIMITS,
  notationOf,
  type EngineClient,
  type NamedText,
  type Notation,
  type TextFile,
} from '../../core/protocol/index.ts';

/** A text that is too long for a grammar is not copied to the engine only to be asked about as one. */
export function asSent({ name, text }: NamedText): NamedText {
  return { name, text: text.length > LIMITS.grammarLength.max ? '' : text };
}

/** Those of `offered` that a grammar needs, under the names that it knows them by. It has `known` already. */
export async function partsOf(
  client: EngineClient,
  grammar: NamedText,
  offered: readonly TextFile[],
  { notation, known = [] }: { notation?: Notation; known?: readonly NamedText[] } = {},
): Promise<TextFile[]> {
  if (offered.length === 0) return [];
  const request = { grammar: asSent(grammar), notation, offered: offered.map(asSent), known: known.map(asSent) };
  return (await client.call('parts', request)).map(({ name, place }) => ({ ...offered[place], name }));
}

/** The files that are no part of another, each with its parts. Grammars come first. */
export async function wholesAmong(client: EngineClient, files: readonly TextFile[]): Promise<TextFile[]> {
  const wholes: TextFile[] = [];
  for (const file of files) {
    const others = files.filter((other) => other !== file);
    const given = await partsOf(client, file, others);
    const beside = file.parts?.filter(({ name }) => !given.some((part) => part.name === name)) ?? [];
    wholes.push({ ...file, parts: [...given, ...beside] });
  }
  const holds = ({ parts = [] }: TextFile, part: TextFile) =>
    parts.some(({ name }) => name.split('/').pop() === part.name);
  // Of two that need each other, the first is the whole.
  return wholes
    .filter((file, at) => !wholes.some((other, place) => holds(other, file) && (place < at || !holds(file, other))))
    .sort((a, b) => Number(!notationOf(a.name)) - Number(!notationOf(b.name)));
}
