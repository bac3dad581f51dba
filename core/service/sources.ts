// What a window asks about a grammar's files as text. None of it compiles the grammar.
import { NearmissError } from '../base/errors.ts';
import { enforceLimit } from '../base/limits.ts';
import type { TextEdit } from '../base/text.ts';
import { isForeign, isOwn, notationOf, type Dialect } from '../grammar/notation.ts';
import { appendixOf, exampleLine } from '../notations/example-lines.ts';
import { guessNotation } from '../notations/guess.ts';
import { highlightGrammar } from '../notations/highlight.ts';
import { dialectOf, gatherIncludes } from '../notations/includes.ts';
import { DIRECTIVE_NAMES } from '../notations/native/directives.ts';
import { overrideEdit, TEXTBOOK_DIRECTIVES } from '../notations/textbook/textbook.ts';
import { occurrencesAcross, renaming } from '../tools/renaming.ts';
import type { GrammarSource, Methods, NamedText, PartsRequest, Scan, ScanRequest, Test } from '../protocol/messages.ts';

const CONVENTIONS: Partial<Record<Dialect, Pick<Scan, 'directives' | 'lineComment'>>> = {
  native: { directives: DIRECTIVE_NAMES, lineComment: '#' },
  table: { directives: [], lineComment: '#' },
  textbook: { directives: TEXTBOOK_DIRECTIVES, lineComment: '#' },
};

export function scan({ notation, files, shown }: ScanRequest): Scan {
  for (const { text } of files) enforceLimit('grammarLength', text.length);
  const dialectAt = (place: number) => (place === 0 ? notation : dialectOf(files[place].name, notation));
  const elsewhere = new Map<string, Scan['elsewhere'][number]>();
  const usesElsewhere = new Map<string, number>();
  const all = occurrencesAcross(files.map(({ text }, place) => ({ text, dialect: dialectAt(place) })));
  for (const [place, { name: file }] of files.entries()) {
    if (place === shown) continue;
    for (const occurrence of all[place].toReversed()) {
      const { name, isDefinition } = occurrence;
      if (isDefinition) elsewhere.set(name, { ...occurrence, file });
      else usesElsewhere.set(name, (usesElsewhere.get(name) ?? 0) + 1);
    }
  }
  const { text } = files[shown];
  const dialect = dialectAt(shown);
  const occurrences = all[shown];
  const firstRule = isForeign(notation) ? occurrences.find(({ isDefinition }) => isDefinition) : undefined;
  return {
    highlights: highlightGrammar(text, dialect),
    occurrences,
    elsewhere: [...elsewhere.values()],
    usesElsewhere: [...usesElsewhere],
    opensAt: firstRule?.from ?? 0,
    ...(CONVENTIONS[dialect] ?? { directives: [] }),
  };
}

export function rename({ notation, files, name, to }: Methods['rename']['params']): TextEdit[][] {
  const texts = files.map((file, at) => ({
    text: file.text,
    dialect: at === 0 ? notation : dialectOf(file.name, notation),
  }));
  return renaming(texts, name, to);
}

export async function partsOf({
  grammar,
  notation,
  offered,
  known,
}: PartsRequest): Promise<Methods['parts']['result']> {
  const isAt = (path: string) => (file: NamedText) => file.name === path || path.endsWith(`/${file.name}`);
  const includes = await gatherIncludes(
    grammar.name,
    grammar.text,
    notation ?? notationOf(grammar.name) ?? guessNotation(grammar.text),
    {
      names: () => Promise.resolve(offered.map(({ name }) => name)),
      read: (name) => Promise.resolve([...offered, ...known].find(isAt(name))?.text),
    },
  );
  return Object.keys(includes)
    .map((name) => ({ name, place: offered.findIndex(isAt(name)) }))
    .filter(({ place }) => place >= 0);
}

/** Undefined if the notation cannot hold the test. */
export function testEdit({ source, notation }: GrammarSource, test: Test): TextEdit | undefined {
  if (!isOwn(notation)) return undefined;
  const line = exampleLine(notation, test);
  if (line === undefined) return undefined;
  return { from: source.length, to: source.length, insert: appendixOf(source, notation, line) };
}

export function amend({ grammar, ...amendment }: Methods['amend']['params']): TextEdit {
  if ('directive' in amendment) return directiveEdit(grammar.source, amendment.directive);
  const edit = testEdit(grammar, amendment.test);
  if (edit) return edit;
  throw new NearmissError(
    isOwn(grammar.notation)
      ? `In the ${grammar.notation} notation an example is one line.`
      : 'This format has no examples. Convert the grammar first, under Tools.',
  );
}

/** Only one line can name the start, so an earlier one is replaced. */
function directiveEdit(source: string, line: string): TextEdit {
  const earlier = line.startsWith('@start') ? /^[ \t]*@start\b.*/m.exec(source) : null;
  if (!earlier) return overrideEdit(source, line);
  return { from: earlier.index, to: earlier.index + earlier[0].length, insert: line };
}
