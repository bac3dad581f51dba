// What makes two refusals alike.
import type { Work } from '../../base/budget.ts';
import { getOrAdd, reachable } from '../../base/collections.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { ownerOf } from '../../lexer/expectations.ts';
import { textOf } from '../../lexer/token.ts';
import { Earley } from '../../parsers/earley.ts';
import type { Pass } from '../../repair/verify/verdict.ts';

export interface Cause {
  /** Two failures that share a key have one cause. */
  keys: string[];
  /** Where in the grammar the parser stood, in words. */
  place?: string;
}

const RULES_NAMED = 3;

/**
 * A refusal is like another of the same token, if the token before it has the same place in the rules. Where that token
 * ends a rule, as a statement's last does, it is enough that the same tokens could have come. A text that is no token is known by its first character.
 */
export function* causeOf(grammar: Grammar, { snippet, errorAt, parses }: Pass, message: string): Work<Cause> {
  if (parses) return { keys: [message] };
  const token = snippet.tokens.at(errorAt);
  if (token && token.terminal >= grammar.terminalCount)
    return { keys: [`no token: ${token.mend?.terminal ?? [...textOf(snippet, token)][0]}`] };

  const parser = new Earley(grammar);
  const before = snippet.word.slice(0, Math.max(errorAt - 1, 0));
  // With no lookahead on the last token, the parser keeps all that could come next.
  for (let at = 0; at < before.length; at++) {
    parser.shift(before.charCodeAt(at), snippet.word.charCodeAt(at + 1));
    yield;
  }
  const last = errorAt > 0 ? snippet.word.charCodeAt(errorAt - 1) : undefined;
  const takers = last === undefined ? [] : parser.expectingRules(last);
  const endsRule = takers.every(({ right }) => right.at(-1) === last);
  const places = new Set(takers.map(({ left }) => left));
  const names = [...new Set(takers.map((rule) => ownerOf(grammar, rule)))].sort();
  if (last !== undefined) parser.shift(last);
  const expected = grammar.terminals.flatMap((_, terminal) => (parser.expects(terminal) ? terminal : []));
  const refused = token?.terminal ?? 'the end';
  return {
    keys: [`${refused} in ${[...places].join()}`, ...(endsRule ? [`${refused} for ${expected.join()}`] : [])],
    place: names.length > 0 ? `in ${names.slice(0, RULES_NAMED).join(' or ')}` : 'at the start',
  };
}

/** The largest group comes first. Within each, the failures keep their order. */
export function groupedByCause<Failure extends { cause: Cause }>(failures: readonly Failure[]): Failure[][] {
  const byKey = new Map<string, Failure[]>();
  for (const failure of failures) for (const key of failure.cause.keys) getOrAdd(byKey, key, () => []).push(failure);
  const groupOf = new Map<string, Failure[]>();
  const groups = new Set<Failure[]>();
  for (const failure of failures) {
    const [first] = failure.cause.keys;
    if (!groupOf.has(first)) {
      const group: Failure[] = [];
      const alike = (key: string) => byKey.get(key)?.flatMap(({ cause }) => cause.keys) ?? [];
      for (const key of reachable([first], alike)) groupOf.set(key, group);
      groups.add(group);
    }
    groupOf.get(first)?.push(failure);
  }
  return [...groups].sort((a, b) => b.length - a.length);
}
