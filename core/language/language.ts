import { Budget } from '../base/budget.ts';
import { NearmissError, type Diagnostic } from '../base/errors.ts';
import { lex } from '../lexer/lexer.ts';
import type { Compiled } from './compile.ts';
import { complete, type CompleteResult } from './complete.ts';
import type { CompleteOptions, RepairOptions } from './options.ts';
import { parse, type ParseOptions, type ParseResult } from './parse.ts';
import { repair, type RepairResult } from './repair.ts';
import { tokensOf, type TokensResult } from './tokens.ts';

/** What a compiled grammar can do with a text. */
export interface Language {
  /** The grammar's warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
  /** Lists the valid texts near a text, likeliest first. */
  repair(text: string, options?: RepairOptions): Promise<RepairResult>;
  /** Fills each `_` in a text with one token. */
  complete(text: string, options?: CompleteOptions): Promise<CompleteResult>;
  /** Counts a text's parse trees, and lists some. */
  parse(text: string, options?: ParseOptions): Promise<ParseResult>;
  /** Tells what the lexer makes of a text. */
  tokens(text: string): TokensResult;
}

export function languageOf(compiled: Compiled): Language {
  const { grammar } = compiled;
  return {
    diagnostics: compiled.diagnostics,
    repair: async (text, options = {}) =>
      repair(compiled, checkText(text), options, new Budget(options.timeout, options.signal)),
    complete: async (text, options = {}) =>
      complete(compiled, checkText(text), options, new Budget(options.timeout, options.signal)),
    parse: async (text, options = {}) =>
      parse(compiled, checkText(text), options, new Budget(Infinity, options.signal)),
    tokens: (text) => ({
      tokens: tokensOf(grammar, lex(grammar, checkText(text))).map(({ origin, ...token }) => token),
    }),
  };
}

/** Callers in plain JavaScript get no type check. */
export function checkText(text: unknown): string {
  if (typeof text !== 'string')
    throw new NearmissError(`The text must be a string, not ${text === null ? 'null' : typeof text}`);
  return text;
}
