// The names of a grammar's rules and tokens, across its files.
import { applied } from '../base/edits.ts';
import { NearmissError } from '../base/errors.ts';
import type { TextEdit } from '../base/text.ts';
import type { Dialect } from '../grammar/notation.ts';
import { occurrencesIn } from '../notations/occurrences.ts';
import type { Occurrence } from '../notations/roles.ts';

export interface GrammarText {
  text: string;
  dialect: Dialect;
}

/** By file. */
export function occurrencesAcross(files: readonly GrammarText[]): Occurrence[][] {
  const alone = files.map(({ text, dialect }) => occurrencesIn(text, dialect));
  if (files.length === 1) return alone;
  const known = new Set(alone.flat().map(({ name }) => name));
  return files.map(({ text, dialect }) => occurrencesIn(text, dialect, (name) => known.has(name)));
}

/** The edits of each file. It is refused unless the grammar then has the same names in the same places. */
export function renaming(files: readonly GrammarText[], name: string, insert: string): TextEdit[][] {
  const before = occurrencesAcross(files);
  const edits = before.map((own) =>
    own.flatMap(({ from, to, ...each }) => (each.name === name ? { from, to, insert } : [])),
  );
  if (name === insert) return edits.map(() => []);
  const renamed = files.map(({ text, dialect }, at) => ({ text: applied(text, edits[at]), dialect }));
  const after = occurrencesAcross(renamed);
  const written = after.flatMap((own, at) => own.filter(({ from, to }) => renamed[at].text.slice(from, to) === insert));
  if (written.length > edits.flat().length) throw new NearmissError(`The grammar already has a ${insert}`);
  // In these notations, the case of a name's first letter tells a token from a rule.
  const isCapital = (each: string) => /^_*\p{Lu}/u.test(each);
  const goesByCase = files.some(({ dialect }) => dialect === 'antlr' || dialect === 'lark');
  const changesKind = goesByCase && isCapital(name) !== isCapital(insert);
  if (written.length < edits.flat().length || after.flat().length !== before.flat().length || changesKind)
    throw new NearmissError(`${insert} cannot take the place of ${name} in this notation`);
  return edits;
}
