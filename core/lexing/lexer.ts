import { cachedPer } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { UNKNOWN, wordOf, type Grammar } from '../grammar/grammar.ts';
import { scanInContext } from './context.ts';
import { withLayout } from './layout.ts';
import { logicalLines, physicalLines } from './lines.ts';
import { HOLE_TEXT, Literals } from './literals.ts';
import { lookUpNames } from './names.ts';
import { Scanner } from './scanner.ts';
import { textOf, type Snippet } from './token.ts';

const literalsOf = cachedPer((grammar: Grammar) => new Literals(grammar, false));
const literalsAndHoleOf = cachedPer((grammar: Grammar) => new Literals(grammar, true));

export function scannerOf(grammar: Grammar, text: string, holes = false): Scanner {
  return new Scanner(text, grammar.lexicon, (holes ? literalsAndHoleOf : literalsOf)(grammar));
}

/** Cuts any text into tokens. With `holes`, a lone `_` is a hole whatever else it could be. */
export function lex(grammar: Grammar, text: string, { holes = false } = {}): Snippet {
  enforceLimit('textLength', text.length);
  const { layout } = grammar.lexicon;
  const scanner = scannerOf(grammar, text, holes);
  if (grammar.lexicon.isContextual) scanInContext(grammar, scanner);
  else scanner.finish();
  const { tokens: written, skipped } = scanner;
  if (grammar.signatures) lookUpNames(grammar, grammar.signatures, text, written);
  const tokens = layout
    ? withLayout(
        layout,
        written,
        logicalLines(grammar, layout, written, physicalLines(text, written, skipped)),
        text.length,
      )
    : written;
  return { text, tokens, skipped, word: wordOf(tokens.map((token) => token.terminal)) };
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
