// Lark's Earley parser has no lexer before it. It tries each terminal that it can take, and follows all that match.
import { hasBit } from '../base/bit-set.ts';
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { Earley } from '../parsers/earley.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import { binaryForm, rulesByLeft } from '../grammar/normalize.ts';
import { Matches, type Match } from './matches.ts';

/** A token that leaves a column of the parser, with the skips before it. */
interface Arrival {
  terminal: SymbolId;
  column: number;
  matches: Match[];
}

/** One way to cut a text that parses, if there is any. */
export function cutThatParses(grammar: Grammar, text: string): Match[] | undefined {
  const { lexer } = grammar.lexicon;
  const inText = new Matches(lexer, text);
  const form = binaryForm(grammar);
  /** By symbol and last column: each first column, with when it was found. */
  const found = new Map<number, Map<number, number>>();
  const startsOf = (symbol: SymbolId, to: number) =>
    getOrAdd(found, to * form.symbolCount + symbol, () => new Map<number, number>());
  let time = 0;
  const parser = new Earley(grammar, (symbol, from, to) => startsOf(symbol, to).set(from, time++));
  const start = Number(text.startsWith('\uFEFF'));
  const byOffset = new Map<number, Arrival[]>([[start, []]]);
  const byColumn: Arrival[][] = [];

  const tokensUnder = (last: number): Match[] => {
    const matches = [] as Match[];
    const pending = last > 0 ? [[form.root, 0, last]] : [];
    for (let node; (node = pending.pop());) {
      const [symbol, from, to] = node;
      const arrival = byColumn[to].find(({ terminal, column }) => terminal === symbol && column === from);
      if (arrival) matches.push(...arrival.matches);
      const when = (own: SymbolId) => startsOf(own, to).get(from) ?? Infinity;
      for (const {
        right: [first, second],
      } of rulesByLeft(form)[symbol]) {
        const middle =
          second === undefined
            ? undefined
            : [...startsOf(second, to).keys()].find((at) => startsOf(first, at).has(from));
        if (middle !== undefined) pending.push([second, middle, to], [first, from, middle]);
        else if (second === undefined && when(first) < when(symbol)) pending.push([first, from, to]);
        else continue;
        break;
      }
    }
    return matches;
  };

  for (let offset = start; offset <= text.length; offset++) {
    const arrivals = byOffset.get(offset);
    if (!arrivals) continue;
    if (offset > start) parser.shiftAll(arrivals);
    enforceLimit('parserItems', parser.itemCount);
    const column = byColumn.push(arrivals) - 1;
    const skips = new Map<number, Match[]>([[offset, []]]);
    for (const [from, before] of skips) {
      if (from === text.length && parser.hasRoot()) return [...tokensUnder(column), ...before];
      for (const match of inText.all(from, lexer.firstMode)) {
        const [terminal] = lexer.rules[match.rule].terminals;
        if (lexer.rules[match.rule].fate === 'skip') getOrAdd(skips, match.to, () => [...before, match]);
        else if (hasBit(parser.columnAt(column).predicted, terminal))
          getOrAdd(byOffset, match.to, () => []).push({ terminal, column, matches: [...before, match] });
      }
    }
  }
  return undefined;
}
