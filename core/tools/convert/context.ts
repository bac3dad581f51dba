// Readies the tokens of a lexer that asks the parser for one that does not. A token for the inside of a string, which
// would match almost anything outside one, is joined with those around it. A keyword may also stand where a name does.
import type { SymbolId } from '../../grammar/grammar.ts';
import { determinized } from './automaton.ts';
import { Joiner } from './joiner.ts';
import type { Lexicon, TokenRule } from './lexicon.ts';
import { freshName, usedRules } from './rules.ts';
import { mapLeaves, mapRules, nameOf, terminalsIn, type Rules, type Term } from './term.ts';

/** It changes the lexicon to match. */
export function withoutContext(written: Rules, lexicon: Lexicon): Rules {
  const joiner = new Joiner(written, lexicon);
  const rules = usedRules(new Map(Array.from(written.keys(), (name) => [name, joiner.ruleOf(name) ?? []])));
  const used = terminalsIn(rules);
  const isUsed = ({ fate, terminal }: TokenRule) => fate !== 'token' || (terminal !== undefined && used.has(terminal));
  const own = lexicon.rules.filter(isUsed);
  const narrower = narrowerTokens(own, lexicon);
  const breadthOf = (rule: TokenRule) => narrower.get(rule)?.length ?? 0;
  lexicon.rules = [...[...joiner.joined.values()].filter(isUsed), ...own.sort((a, b) => breadthOf(a) - breadthOf(b))];

  const wideRules: Rules = new Map();
  const wideNames = new Map<SymbolId | undefined, Term>();
  for (const [rule, others] of narrower) {
    if (others.length === 0) continue;
    const name = freshName(new Map([...rules, ...wideRules]), `any_${rule.name.toLowerCase()}`);
    const terminals = new Set([rule, ...others].flatMap(({ terminal }) => terminal ?? []));
    wideRules.set(
      name,
      Array.from(terminals, (terminal) => ({ kind: 'token', terminal })),
    );
    wideNames.set(rule.terminal, nameOf(name));
  }
  const widened = (term: Term) =>
    mapLeaves(term, (leaf) => (leaf.kind === 'token' && wideNames.get(leaf.terminal)) || leaf);
  return new Map([...mapRules(rules, widened), ...wideRules]);
}

/** By token, the others whose texts it all has, as a name has those of keywords. A reserved word is never a name. */
function narrowerTokens(rules: readonly TokenRule[], lexicon: Lexicon): Map<TokenRule, TokenRule[]> {
  const tokens = rules.filter(({ fate }) => fate === 'token');
  const isWithin = (inner: TokenRule, outer: TokenRule) => {
    if (inner.terminal === outer.terminal || lexicon.lexer.rules[inner.index].role === 'reserved') return false;
    if (inner.term.kind === 'text') return lexicon.mayBe(outer.index, inner.term.text);
    if (outer.term.kind === 'text') return false;
    return determinized(lexicon.matcherOf(inner), [lexicon.matcherOf(outer)]).automaton.length === 0;
  };
  return new Map(tokens.map((outer) => [outer, tokens.filter((inner) => isWithin(inner, outer))]));
}
