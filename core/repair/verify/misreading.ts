// A refusal that comes from how the lexer cut the text, and not from what the text says.
import { hasBit } from '../../base/bit-set.ts';
import { isInsideWord } from '../../base/text.ts';
import { Earley } from '../../parsers/earley.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { lookaheadOf } from '../../grammar/lookahead.ts';
import { lex } from '../../lexer/lexer.ts';
import { rivalsOf } from '../../lexer/rivals.ts';
import type { Snippet, Token } from '../../lexer/token.ts';

export interface Misreading {
  token: Token;
  /** What could have come in its place. */
  wanted: SymbolId;
}

/** So many tokens after the error have to fit the other reading. */
const PROOF = 1;

/** Of the refused token or the one before. `known` is a parser that has read the snippet as far as the error. */
export function misreadingIn(
  grammar: Grammar,
  snippet: Snippet,
  errorAt: number,
  known?: Earley,
): Misreading | undefined {
  const { terminalCount } = grammar;
  const { text, tokens, word } = snippet;
  for (const at of [errorAt, errorAt - 1]) {
    const token = tokens[at] as Token | undefined;
    if (!token || token.isLayout || token.terminal >= terminalCount) continue;
    for (const { terminal: wanted, to } of rivalsOf(grammar, snippet, token)) {
      if (wanted === undefined || to > token.to || isInsideWord(text, to)) continue;
      const rest = lex(grammar, text.slice(to, token.to)).tokens.filter(({ isLayout }) => !isLayout);
      const after = tokens.slice(at + 1, errorAt + 1 + PROOF);
      const reading = [wanted, ...[...rest, ...after].map(({ terminal }) => terminal)];
      if (fits(grammar, word.slice(0, at), reading, errorAt + 1 + PROOF > tokens.length, known))
        return { token, wanted };
    }
  }
  return undefined;
}

function fits(
  grammar: Grammar,
  prefix: string,
  reading: readonly SymbolId[],
  mustEnd: boolean,
  known?: Earley,
): boolean {
  const { follow } = lookaheadOf(grammar);
  const befores = [prefix.charCodeAt(prefix.length - 1), ...reading];
  const mayFollow = (terminal: SymbolId, at: number) =>
    terminal < grammar.terminalCount && (Number.isNaN(befores[at]) || hasBit(follow[befores[at]], terminal));
  if (!reading.every(mayFollow)) return false;
  // The parser looks one token ahead.
  const parser = known?.fork(Math.max(Math.min(prefix.length - 1, known.length), 0)) ?? new Earley(grammar);
  for (let at = parser.length; at < prefix.length; at++)
    parser.shift(prefix.charCodeAt(at), at + 1 < prefix.length ? prefix.charCodeAt(at + 1) : undefined);
  return (
    reading.every((terminal) => parser.expects(terminal) && (parser.shift(terminal), true)) &&
    (!mustEnd || parser.hasRoot())
  );
}
