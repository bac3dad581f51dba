import { cachedPer } from '../base/collections.ts';
import { EFFORT } from '../base/effort.ts';
import { enforceLimit } from '../base/limits.ts';
import { UNKNOWN, wordOf, type Grammar, type Layout } from '../grammar/grammar.ts';
import { binaryForm } from '../grammar/normalize.ts';
import { cutByStack } from './by-stack.ts';
import { scanInContext } from './context.ts';
import { applyDeclarations } from './declarations.ts';
import { withLayout } from './layout.ts';
import { logicalLines, physicalLines } from './lines.ts';
import { cutThatParses } from './every-way.ts';
import { commentsIn, linesBetweenBreaks } from './indenter.ts';
import { Scanner } from './scanner.ts';
import { withTerminators } from './terminators.ts';
import { HOLE_TEXT, textOf, type Snippet } from './token.ts';

/**
 * Cuts any text into tokens. With `holes`, a lone `_` is a hole whatever else it could be. With `until`, the snippet is
 * the text's beginning, to the end of the token or the comment at that offset.
 */
export function lex(
  grammar: Grammar,
  text: string,
  { holes = false, until = Infinity, keepsAllSteps = false } = {},
): Snippet {
  EFFORT.lexings++;
  enforceLimit('textLength', Math.min(text.length, until));
  const { layout, terminator, declarations, lexer, isContextual } = grammar.lexicon;
  if (isEmptyWord(grammar, text))
    return { text, tokens: [], skipped: [{ from: 0, to: text.length }], word: '', steps: [] };
  let scanner = new Scanner(grammar, text, { hasHoles: holes, keepsAllSteps });
  if (!isContextual) scanner.finish(until);
  const reach = isContextual ? scanInContext(grammar, scanner, until) : undefined;
  if (reach !== undefined && lexer.forks)
    scanner = furtherByStack(grammar, text, { hasHoles: holes, keepsAllSteps }, reach, until) ?? scanner;
  const recut = reach !== undefined && lexer.isDynamic && !holes ? cutThatParses(grammar, text) : undefined;
  if (recut) scanner = new Scanner(grammar, text, { keepsAllSteps }).follow(recut);
  grammar.checker?.lookUpNames(text, scanner.tokens);
  if (declarations.length > 0) applyDeclarations(grammar, text, scanner.tokens);
  const isCutShort = scanner.offset >= until;
  if (isCutShort) text = text.slice(0, scanner.offset);
  const { tokens: found, skipped } = layout ? laidOut(grammar, layout, scanner, text, isCutShort) : scanner;
  const tokens = terminator ? withTerminators(grammar, terminator, text, found) : found;
  const word = wordOf(tokens.map((token) => token.terminal));
  return { text, tokens, skipped, word, steps: scanner.steps, isRecut: recut !== undefined };
}

/** Where the empty text is not valid, the letter stays a token, for a repair to replace. */
function isEmptyWord(grammar: Grammar, text: string): boolean {
  const letter = grammar.lexicon.spellsEmpty ? /^\s*([εϵλΛ])\s*$/.exec(text)?.[1] : undefined;
  return (
    letter !== undefined && binaryForm(grammar).acceptsEmpty && grammar.terminals.every(({ name }) => name !== letter)
  );
}

/** A scanner that has read the text, if some parse gets past `reach` with tokens of its own. */
function furtherByStack(
  grammar: Grammar,
  text: string,
  options: { hasHoles: boolean; keepsAllSteps: boolean },
  reach: number,
  until: number,
): Scanner | undefined {
  if (reach >= until) return undefined;
  const scanner = new Scanner(grammar, text, options);
  const { tokens, parses } = cutByStack(grammar, scanner, until);
  if (!parses && (tokens.at(-1)?.to ?? 0) <= reach) return undefined;
  for (const token of tokens) scanner.take(token);
  // After a whole sentence there is only what is skipped.
  if (parses) scanner.finish(until, () => false);
  else scanInContext(grammar, scanner, until);
  return scanner;
}

function laidOut(
  grammar: Grammar,
  layout: Layout,
  scanner: Scanner,
  text: string,
  isCutShort: boolean,
): Pick<Snippet, 'tokens' | 'skipped'> {
  let { tokens, skipped } = scanner;
  // Another tool's rules may read line breaks themselves.
  const breaks = tokens.filter(({ terminal }) => terminal === layout.newline);
  if (breaks.length > 0) {
    tokens = tokens.filter(({ terminal }) => terminal !== layout.newline);
    skipped = [...skipped, ...commentsIn(text, breaks)].sort((a, b) => a.from - b.from);
  }
  const lines = layout.needsBreaks
    ? linesBetweenBreaks(grammar, layout, text, scanner.tokens, isCutShort)
    : logicalLines(grammar, layout, tokens, physicalLines(text, tokens, skipped), isCutShort);
  return { tokens: withLayout(layout, tokens, lines, text.length), skipped };
}

/** For callers that do not know whether to expect holes: `_` is a hole unless the grammar can lex it. */
export function lexWithAnyHoles(grammar: Grammar, text: string): Snippet {
  const plain = lex(grammar, text);
  const mayHaveHoles = plain.tokens.some(
    (token) => token.terminal === UNKNOWN && textOf(plain, token).includes(HOLE_TEXT),
  );
  return mayHaveHoles ? lex(grammar, text, { holes: true }) : plain;
}

/** The grammar's examples that are meant to be valid, or that may be. */
export const lexedExamples = cachedPer((grammar: Grammar): readonly Snippet[] =>
  grammar.examples
    .filter(({ expectation }) => expectation !== 'invalid')
    .map(({ text, repaired }) => lex(grammar, repaired ?? text)),
);
