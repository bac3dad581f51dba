// A grammar's own syntax errors, repaired by the engine from a grammar of the notation.
import type { Budget } from '../base/budget.ts';
import { lazy } from '../base/collections.ts';
import { applied } from '../base/edits.ts';
import { LimitError, type Diagnostic } from '../base/errors.ts';
import { linesOf, type Span } from '../base/text.ts';
import type { Notation } from '../grammar/notation.ts';
import { compile } from '../language/compile.ts';
import { repair } from '../language/repair.ts';
import { statementsOf } from '../notations/native/native.ts';
import { readSyntax } from '../notations/read.ts';

const NATIVE = String.raw`
statement = NAME "=" ("|"? choice | PATTERN ("->" NAME+)?) | DIRECTIVE (NAME | STRING | PATTERN | NUMBER | "=" | "->")*
choice = sequence ("|" sequence)*
sequence = (atom ("?" | "*" | "+")* (LIST atom)?)+ (WEIGHT | "->" NAME | "@prec" (NAME | STRING))*
atom = LABEL? (NAME | STRING | "(" choice ")")

NAME = /[\p{L}_][\p{L}\p{M}\p{N}_]*/
STRING = /"""[^]*?"""(?!")|"(?:[^"\\\r\n]|\\.)+"|'(?:[^'\\\r\n]|\\.)+'/
PATTERN = /\/(?:[^/\\[\r\n]|\\.|\[(?:[^\]\\\r\n]|\\.)*\])+\/[a-z]*/
LABEL = /[\p{L}_][\p{L}\p{M}\p{N}_]*:(?![\s:])/
LIST = /%(?<=[*+]\s{0,20}%)%?/
DIRECTIVE = /@\p{L}+/
WEIGHT = /\[\d*\.?\d+\]/
NUMBER = /-?\d+(?:\.\d+)?/
@skip /#.*/
@cost 10 adding "->" "@prec" LABEL LIST
@sample LABEL "label:"
@sample NAME "name"
@sample STRING '"text"'
@mend STRING /"[^"\s]+(?![^"\r\n]*"(?:\s|$))/ -> '$&"'
@mend STRING /[^\s\p{L}\p{N}_"'\/|()?*+=@#-]+/ -> '"$&"'
@mend PATTERN /\/[^\/\r\n]+(?![^\r\n])/ -> "$&/"
@valid 'list = "[" (item ("," item)*)? "]" | item' "WORD = /a+/"
`;

const PLAIN = String.raw`
line = WORD ("->" | "→" | "::=") WORD*
WORD = /(?:(?!->|→|::=)\S)+/
@sample WORD "Name"
`;

const NOTATIONS = new Map(
  Object.entries({ native: NATIVE, plain: PLAIN }).map(([notation, source]) => [
    notation,
    lazy(() => compile(source, { notation: 'native' }, { models: new Map() })),
  ]),
);

const MOST_REPAIRED = 5;
const MOST_FIXES = 3;

/** Attaches fixes to the first few syntax errors. */
export async function withSyntaxFixes(
  source: string,
  notation: Notation,
  diagnostics: readonly Diagnostic[],
  budget: Budget,
): Promise<Diagnostic[]> {
  const result = [...diagnostics];
  const language = NOTATIONS.get(notation);
  for (const diagnostic of language
    ? diagnostics.filter(({ kind }) => kind === 'syntax').slice(0, MOST_REPAIRED)
    : []) {
    const statements: Span[] =
      notation === 'plain'
        ? linesOf(source)
        : statementsOf(source).map((lexemes) => ({ from: lexemes[0].from, to: lexemes[lexemes.length - 1].to }));
    const statement = statements.findLast(({ from }) => from <= diagnostic.from);
    if (!statement || !language) continue;
    const text = source.slice(statement.from, statement.to);
    const found = await repair(language(), text, { radius: 2, backend: 'cpu' }, budget).catch((error: unknown) => {
      if (error instanceof LimitError) return undefined;
      throw error;
    });
    const fixes = (found?.repairs ?? [])
      .filter(({ edits }) => readSyntax(applied(text, edits), notation).problems.length === 0)
      .slice(0, MOST_FIXES)
      .map(({ summary, edits }) => ({
        title: summary[0].toUpperCase() + summary.slice(1),
        edits: edits.map(({ from, to, insert }) => ({ from: statement.from + from, to: statement.from + to, insert })),
      }));
    if (fixes.length > 0) result[diagnostics.indexOf(diagnostic)] = { ...diagnostic, fixes };
  }
  return result;
}
