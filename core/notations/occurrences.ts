import type { Dialect } from '../grammar/notation.ts';
import { READERS } from './readers.ts';
import type { Occurrence } from './roles.ts';
import { lexOccurrences } from './yacc/marks.ts';

/** Where the names of rules and tokens are written. `isDefinedElsewhere` tells of the grammar's other files. */
export function occurrencesIn(
  source: string,
  dialect: Dialect,
  isDefinedElsewhere?: (name: string) => boolean,
): Occurrence[] {
  if (dialect === 'table') return [];
  const all = dialect === 'lex' ? lexOccurrences(source) : READERS[dialect].occurrences(source);
  // A name that nothing defines is a keyword or an error.
  const defined = new Set(all.flatMap(({ name, isDefinition }) => (isDefinition ? name : [])));
  return all.filter(({ name }) => defined.has(name) || isDefinedElsewhere?.(name));
}
