import { cachedPer } from '../base/collections.ts';
import { EFFORT } from '../base/effort.ts';
import { enforceLimit } from '../base/limits.ts';
import { UNKNOWN, wordOf, type Grammar, type Layout } from '../grammar/grammar.ts';
import { scanInContext } from './context.ts';
import { withLayout } from './layout.ts';
import { logicalLines, physicalLines } from './lines.ts';
import { HOLE_TEXT, Literals } from './literals.ts';
import { cutThatParses } from './rules/every-way.ts';
import { commentsIn, linesBetweenBreaks } from './rules/indenter.ts';
import { RuleScanner } from './rules/rule-scanner.ts';
import { Scanner } from './scanner.ts';
import { textOf, type Scanning, type Snippet } from './token.ts';

const literalsOf = cachedPer((grammar: Grammar) => new Literals(grammar, false));
const literalsAndHoleOf = cachedPer((grammar: Grammar) => new Literals(grammar, true));

export function scannerOf(grammar: Grammar, text: string, holes = false): Scanning {
  const { lexicon } = grammar;
  if (lexicon.lexer) return new RuleScanner(text, grammar, lexicon.lexer, holes);
  return new Scanner(text, lexicon, (holes ? literalsAndHoleOf : literalsOf)(grammar));
}

/**
 * Cuts any text into tokens. With `holes`, a lone `_` is a hole whatever else it could be. With `until`, the snippet is
 * the text's beginning, to the end of the token or the comment at that offset.
 */
export function lex(grammar: Grammar, text: string, { holes = false, until = Infinity } = {}): Snippet {
  EFFORT.lexings++;
  enforceLimit('textLength', Math.min(text.length, until));
  const { layout, lexer, isContextual } = grammar.lexicon;
  let scanner = scannerOf(grammar, text, holes);
  if (!isContextual) scanner.finish(until);
  const fails = isContextual && !scanInContext(grammar, scanner, until);
  const recut = fails && lexer?.isDynamic && !holes ? cutThatParses(grammar, lexer, text) : undefined;
  if (lexer && recut) scanner = new RuleScanner(text, grammar, lexer, false).follow(recut);
  grammar.checker?.lookUpNames(text, scanner.tokens);
  const isCutShort = scanner.offset >= until;
  if (isCutShort) text = text.slice(0, scanner.offset);
  const { tokens, skipped } = layout ? laidOut(grammar, layout, scanner, text, isCutShort) : scanner;
  const word = wordOf(tokens.map((token) => token.terminal));
  return { text, tokens, skipped, word, steps: scanner.steps, isRecut: recut !== undefined };
}

function laidOut(
  grammar: Grammar,
  layout: Layout,
  scanner: Scanning,
  text: string,
  isCutShort: boolean,
): Pick<Snippet, 'tokens' | 'skipped'> {
  let { tokens, skipped } = scanner;
  if (grammar.lexicon.lexer) {
    const breaks = tokens.filter(({ terminal }) => terminal === layout.newline);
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
