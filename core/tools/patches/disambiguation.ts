// The usual ways to remove an ambiguity. They are only proposed here, and are checked like any other patch.
import type { Grammar } from '../../grammar/grammar.ts';
import { ownerOf } from '../../lexer/expectations.ts';
import type { Ambiguity } from '../sentences/ambiguity.ts';
import { Changes, type Written } from './changes.ts';
import { declarationsFor } from './declarations.ts';
import { layersOf } from './layers.ts';
import { matchedElseOf } from './matched-else.ts';
import { Network, type Sequence } from '../../parsers/network/network.ts';
import { RuleText } from './rule-text.ts';
import { Source } from './source.ts';

export interface Disambiguation extends Written {
  /** Whether it is of a kind that keeps the language, so that sentences as long as the witness need not be compared. */
  isStandard?: boolean;
  /** Whether it is offered only if no earlier one is. */
  isFallback?: boolean;
}

export function disambiguationsOf(grammar: Grammar, text: string, { rules }: Ambiguity): Disambiguation[] {
  const network = new Network(grammar, grammar.syntax);
  const source = new Source(text, network);
  const changes = new Changes(network, source);
  const ruleNameOf = ({ gaps }: Sequence) => network.names[gaps[0].rule];
  const owners = new Set(rules.map((rule) => ownerOf(grammar, rule)));
  const own = changes.sequences.filter((each) => owners.has(ruleNameOf(each)));
  const users = changes.sequences.filter(({ slots }) =>
    slots.some(({ state }) => owners.has(network.names[state.label])),
  );
  const used = new Set(own.flatMap(({ slots }) => slots.map(({ state }) => state.label)));
  const near = new Set([...own, ...users, ...changes.sequences.filter(({ gaps }) => used.has(gaps[0].rule))]);

  const declarations = grammar.notation === 'native' ? declarationsFor(grammar, source, owners) : undefined;
  const rewritten = new Set([...owners, ...users.map(ruleNameOf)]);
  const rewrites = [...rewritten].flatMap((name) => rewritesOf(new RuleText(source, network, name)));
  // A list of lists is often a suffix too many.
  const narrowings = [...near].flatMap((sequence) => [...changes.narrowing(sequence)]);
  return [
    ...(declarations ? [{ ...declarations, isStandard: true }] : []),
    ...rewrites.map((rewrite) => ({ ...rewrite, isStandard: true, isFallback: declarations !== undefined })),
    ...narrowings.sort((a, b) => a.cost() - b.cost()),
  ];
}

function rewritesOf(rule: RuleText): Written[] {
  const rewrites = rule.isEditable ? [matchedElseOf(rule), layersOf(rule)] : [];
  return rewrites
    .filter((rewrite) => rewrite !== undefined)
    .map(({ summary, rules }) => ({ cost: () => 0, summary: () => summary, spellings: () => [rule.editsOf(rules)] }));
}
