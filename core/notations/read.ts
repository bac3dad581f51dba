import { NearmissError } from '../base/errors.ts';
import { enforceLimit } from '../base/limits.ts';
import {
  isForeign,
  NOTATIONS,
  type GrammarSyntax,
  type Includes,
  type Notation,
  type Settings,
} from '../grammar/syntax.ts';
import { readForeign } from './importing/formats.ts';
import { readJflap } from './jflap/grammar.ts';
import { readNative } from './native/native.ts';
import { readPlain } from './plain/plain.ts';
import { readTextbook } from './textbook/textbook.ts';

export function readSyntax(
  source: string,
  notation: Notation,
  includes: Includes = {},
  settings?: Settings,
): GrammarSyntax {
  enforceLimit('grammarLength', source.length);
  if (!NOTATIONS.includes(notation))
    throw new NearmissError(`There is no notation ${notation}. Use one of: ${NOTATIONS.join(', ')}`);
  if (isForeign(notation)) return readForeign(source, notation, includes, settings);
  if (notation === 'textbook') return readTextbook(source).syntax;
  if (notation === 'jflap') return readJflap(source);
  return notation === 'native' ? readNative(source, settings) : readPlain(source);
}
