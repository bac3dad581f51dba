// ANTLR's EOF and Bison's end token match only at the end of the text, and any number of times. This writes that into
// the rules. A symbol that can reach the end gets a copy whose texts do, and keeps for itself those that do not.
import { bucketed, reachable } from '../base/collections.ts';
import type { Rule, RuleSet, SymbolId } from './grammar.ts';
import { derivingSymbols } from './normalize.ts';

/** `end` is a nonterminal with one empty rule. `copy` makes a nonterminal like another. The root keeps both kinds of text. */
export function withEndOfText(form: RuleSet, end: SymbolId, copy: (symbol: SymbolId) => SymbolId): Rule[] {
  const { rules, root, symbolCount } = form;
  const uses = bucketed(
    symbolCount,
    rules.flatMap((rule) => rule.right.map((symbol) => ({ symbol, rule }))),
    ({ symbol }) => symbol,
  );
  const byLeft = bucketed(symbolCount, rules, ({ left }) => left);
  const used = reachable([root], (symbol) => byLeft[symbol].flatMap(({ right }) => right));
  const ending = reachable([end], (symbol) =>
    uses[symbol].flatMap(({ rule }) => (used.has(rule.left) ? rule.left : [])),
  );
  const isPlain = [...ending].every((symbol) =>
    uses[symbol].every(({ rule }) => !used.has(rule.left) || rule.right.indexOf(symbol) === rule.right.length - 1),
  );
  if (isPlain)
    return rules.map((rule) => (rule.right.at(-1) === end ? shortened(rule, rule.right.slice(0, -1)) : rule));

  const nullable = derivingSymbols(form, 'the empty text');
  const reaching = new Map([...ending].map((symbol) => [symbol, symbol === end ? end : copy(symbol)]));
  const innerRoot = uses[root].length > 0 ? copy(root) : root;
  const short = (symbol: SymbolId) => (symbol === root ? innerRoot : symbol);
  const written: Rule[] = [];
  for (const rule of rules) {
    const left = reaching.get(rule.left);
    if (left === undefined || left === end) {
      written.push(rule);
      continue;
    }
    const add = (lefts: SymbolId[], right: SymbolId[]) => {
      for (const own of new Set(rule.left === root ? [root, ...lefts] : lefts))
        written.push({ ...shortened(rule, right), left: own });
    };
    if (!rule.right.includes(end)) add([short(rule.left)], rule.right.map(short));
    rule.right.forEach((symbol, at) => {
      const before = rule.right.slice(0, at);
      const last = reaching.get(symbol);
      if (last !== undefined && !before.includes(end) && rule.right.slice(at + 1).every((each) => nullable[each]))
        add([left], [...before.map(short), ...(last === end ? [] : [last])]);
    });
  }
  return written;
}

/** The rule with another right side, whose symbols stand for the first of its own. */
function shortened(rule: Rule, right: SymbolId[]): Rule {
  return { ...rule, right, fields: rule.fields?.slice(0, right.length) };
}
