// One text of a corpus, tried against a grammar.
import type { Budget } from '../../base/budget.ts';
import { NearmissError } from '../../base/errors.ts';
import type { Position, Span } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { lex } from '../../lexer/lexer.ts';
import { constituentsFor, LazyForest } from '../../parsers/forest.ts';
import { recognize } from '../../parsers/recognizer.ts';
import { parseTreeAt, Trees, type ParseTree } from '../../parsers/trees.ts';
import { doubtsAbout } from '../../repair/verify/doubts.ts';
import { complaintsOf, passOf } from '../../repair/verify/verdict.ts';
import { alternativesUsedIn } from './alternatives.ts';
import { causeOf, type Cause } from './causes.ts';

export interface Specimen {
  name: string;
  text: string;
  expectation: 'valid' | 'invalid';
}

export interface Miss extends Span, Position {
  /** `unchecked` is for a file that could not be read, or that is past a limit. */
  kind: 'refused' | 'accepted' | 'snapshot' | 'repair' | 'unchecked';
  message: string;
  /** Why the grammar's own tool may judge the text otherwise. */
  doubts: string[];
  cause: Cause;
}

export interface Trial {
  /** The alternatives that a text uses, if it is valid as it should be. */
  used: number[];
  miss?: Miss;
  tree?: ParseTree;
}

/** For a miss that has no place in its text. */
export function missOf(kind: Miss['kind'], message: string, key: string = kind): Miss {
  return { kind, message, from: 0, to: 0, line: 1, column: 1, doubts: [], cause: { keys: [key] } };
}

/** Gives the miss of a text that cannot be tried, and throws any other error again. */
export function uncheckedBy(error: unknown): Trial {
  if (!(error instanceof NearmissError)) throw error;
  return { used: [], miss: missOf('unchecked', error.message) };
}

export async function trialOf(
  grammar: Grammar,
  { text, expectation }: Omit<Specimen, 'name'>,
  budget: Budget,
  { wantsTree = false } = {},
): Promise<Trial> {
  const snippet = lex(grammar, text);
  const found = constituentsFor(grammar, snippet.word);
  const pass = passOf(grammar, snippet, await budget.finish('parse', recognize(grammar, snippet.word, found.add)));
  if (pass.valid !== (expectation === 'valid')) {
    const doubts = await budget.finish('parse', doubtsAbout(grammar, pass));
    if (pass.valid) return { used: [], miss: { ...missOf('accepted', 'This should not parse, but does'), doubts } };
    const [{ from, to, line, column, message }] = complaintsOf(grammar, pass);
    const cause = await budget.finish('parse', causeOf(grammar, pass, message));
    return { used: [], miss: { kind: 'refused', from, to, line, column, message, doubts, cause } };
  }
  if (!pass.valid) return { used: [] };
  const forest = new LazyForest(grammar, snippet.word, found);
  const used = await budget.finish('forest', alternativesUsedIn(grammar, forest));
  if (!wantsTree) return { used };
  return { used, tree: parseTreeAt(grammar, snippet, await budget.finish('forest', Trees.of(forest)), 0n) };
}
