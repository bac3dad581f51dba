import { NearmissError } from '../base/errors.ts';
import { enforceLimit } from '../base/limits.ts';
import type { GrammarSyntax, Includes, Settings } from '../grammar/syntax.ts';
import { NOTATIONS, type Notation } from '../grammar/notation.ts';
import { READERS } from './readers.ts';

export function readSyntax(
  source: string,
  notation: Notation,
  includes: Includes = {},
  settings: Settings = {},
): GrammarSyntax {
  enforceLimit('grammarLength', source.length);
  if (!NOTATIONS.includes(notation))
    throw new NearmissError(`There is no notation ${notation}. Use one of: ${NOTATIONS.join(', ')}`);
  return { ...READERS[notation].read(source, includes, settings), includes };
}
