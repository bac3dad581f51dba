import type { Dialect } from '../grammar/notation.ts';
import { scan } from './importing/cursor.ts';
import { foreignHighlights } from './importing/marks.ts';
import { READERS } from './readers.ts';
import type { Highlight } from './roles.ts';
import { LEX } from './yacc/lexer.ts';

/** Colours a grammar's source from the scanners that read it. The spans ascend and do not overlap. */
export function highlightGrammar(source: string, dialect: Dialect): Highlight[] {
  if (dialect === 'table') return [];
  return dialect === 'lex' ? foreignHighlights(scan(source, LEX)) : READERS[dialect].highlights(source);
}
