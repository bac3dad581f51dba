import type { Budget } from '../base/budget.ts';
import { LimitError, NearmissError, type Diagnostic } from '../base/errors.ts';
import { expectationsAfter, type Expectation } from '../lexer/expectations.ts';
import { lex } from '../lexer/lexer.ts';
import { DERIVATION_ORDERS, derivationOf, type DerivationOrder } from '../parsers/derivation.ts';
import { constituentsFor, LazyForest } from '../parsers/forest.ts';
import { recognize } from '../parsers/recognizer.ts';
import { parseTreeAt, Trees, type ParseTree } from '../parsers/trees.ts';
import { doubtsAbout } from '../repair/verify/doubts.ts';
import { complaintsOf, passOf } from '../repair/verify/verdict.ts';
import type { Compiled } from './compile.ts';
import { checkCount } from './options.ts';
import { recover, type Recovery } from './recover.ts';

export interface ParseOptions {
  /** How many trees to put in `parses`. The default is none, or one with `recover`. */
  top?: number;
  /** Adds the first tree's derivation to the result. */
  derivation?: DerivationOrder;
  /** For a text that is not valid, puts the tree of its first repair in `parses`, and every error in `diagnostics`. */
  recover?: boolean;
  signal?: AbortSignal;
}

export interface ParseResult {
  valid: boolean;
  /** The number of parse trees, in decimal. It is `Infinity` where a cycle of rules makes them endless, or `unknown`. */
  trees: string;
  /** For a valid text whose trees were not built: the limit that they would pass. */
  uncounted?: string;
  parses: ParseTree[];
  /** Where and why the text is not valid. */
  diagnostics: Diagnostic[];
  /** Why the grammar's own tool may judge the text otherwise, as where it has code that is not run. */
  doubts: string[];
  /** The terminals that could have come at the error position. Valid text has none. */
  expected: Expectation[];
  /** If one was asked for and the text is valid: each sentential form from the start on, as names. */
  derivation?: string[][];
  /** If `recover` was asked for and the text is not valid. */
  recovery?: Recovery;
}

export async function parse(
  compiled: Compiled,
  text: string,
  { recover: recovers = false, top = Number(recovers), derivation: order }: ParseOptions,
  budget: Budget,
): Promise<ParseResult> {
  const { grammar } = compiled;
  checkCount('top', top, 0);
  if (order !== undefined && !DERIVATION_ORDERS.includes(order))
    throw new NearmissError(`A derivation is ${DERIVATION_ORDERS.join(' or ')}, not ${order}`);
  const snippet = budget.measure('lex', () => lex(grammar, text));
  const found = constituentsFor(grammar, snippet.word);
  const pass = passOf(grammar, snippet, await budget.finish('parse', recognize(grammar, snippet.word, found.add)));
  const { valid, errorAt } = pass;
  const doubts = await budget.finish('parse', doubtsAbout(grammar, pass));
  if (!valid) {
    const { expected } = await budget.finish('parse', expectationsAfter(grammar, snippet.word.slice(0, errorAt)));
    return {
      valid,
      trees: '0',
      parses: [],
      diagnostics: complaintsOf(grammar, pass),
      doubts,
      expected: pass.parses ? [] : expected,
      ...(recovers && (await recover(compiled, snippet, budget))),
    };
  }
  const verdict = { valid, trees: 'unknown', parses: [], diagnostics: [], doubts, expected: [] };
  let trees: Trees;
  try {
    trees = await budget.finish('forest', Trees.of(new LazyForest(grammar, snippet.word, found)));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return { ...verdict, uncounted: error.message };
  }
  const parses: ParseTree[] = [];
  for (let index = 0n; index < trees.numbered && index < top; index++)
    parses.push(parseTreeAt(grammar, snippet, trees, index));
  const forms = order && derivationOf(parseTreeAt(grammar, snippet, trees, 0n), ({ children }) => children, order);
  const derivation = forms?.map(({ nodes }) => nodes.map(({ name }) => name));
  return { ...verdict, trees: trees.count, parses, ...(derivation && { derivation }) };
}
