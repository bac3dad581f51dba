// The usual ways to remove an ambiguity. Each has to keep the language, and leave the witness one tree.
import type { Work } from '../../base/budget.ts';
import { alternativesOf, isReference, type Expression } from '../../grammar/expression.ts';
import { terminalNames, type Grammar, type Word } from '../../grammar/grammar.ts';
import { shortestOf, writtenRules } from '../../grammar/shortest.ts';
import { ownerOf } from '../../lexer/expectations.ts';
import { Network, type Sequence } from '../../parsers/network/network.ts';
import type { Ambiguity } from '../sentences/ambiguity.ts';
import { Changes, type Written } from './changes.ts';
import { Conditionals } from './conditionals.ts';
import { patchOf, treesOf, type Patch } from './consequences.ts';
import { costOf } from './costs.ts';
import { declarationsFor } from './declarations.ts';
import { layersOf } from './layers.ts';
import { matchedElsesOf } from './matched-else.ts';
import { RuleText, type Rewrite } from './rule-text.ts';
import { Source } from './source.ts';
import type { Version, Versions } from './versions.ts';

/** A sentence with two trees, and the rules in which they part. */
export interface Witness {
  word: Word;
  owners: Set<string>;
}

interface Disambiguation extends Written {
  /** Whether it is of a kind that keeps the language, so that sentences as long as the witness need not be compared. */
  isStandard?: boolean;
  /** Whether it is offered only if no earlier one is. */
  isFallback?: boolean;
}

/** For each search that has to show that nothing changed. */
const PROOF_MS = 500;
const LONGEST_WITNESS = 200;

export function witnessOf(grammar: Grammar, { word, rules }: Ambiguity): Witness {
  return { word, owners: new Set(rules.map((rule) => ownerOf(grammar, rule))) };
}

/** A search by length seldom gets as far as two `if`s and an `else`. So that sentence is made from the rules, and parsed. */
export function* danglingElseIn(grammar: Grammar): Work<Witness | undefined> {
  const conditionals = new Conditionals(grammar.syntax);
  if (conditionals.all.length === 0) return undefined;
  const network = new Network(grammar, grammar.syntax);
  const shortest = shortestOf(writtenRules(grammar));
  // Precedence may have made several symbols of one rule.
  const symbolsOf = (name: string) =>
    grammar.nonterminals.flatMap((each, at) => (each.name === name && !each.hidden ? grammar.terminalCount + at : []));
  const least = (words: (Word | undefined)[]) => words.toSorted((a, b) => (a?.length ?? 0) - (b?.length ?? 0)).at(0);
  const wordOf = (term: Expression): Word | undefined => {
    if (term.kind === 'sequence') return joined(term.items.map(wordOf));
    if (term.kind === 'choice') return least(alternativesOf(term).map(wordOf));
    if (term.kind === 'repeat') return term.min > 0 ? wordOf(term.item) : '';
    if (!isReference(term)) return '';
    const own = network.symbolOf(term);
    const symbols = own >= 0 && own < grammar.terminalCount ? [own] : symbolsOf(term.text);
    return least(symbols.flatMap((each) => (shortest.lengths[each] < LONGEST_WITNESS ? shortest.wordOf([each]) : [])));
  };
  for (const { rule, short, long, bodyAt } of conditionals.all) {
    const head = short.items.slice(0, bodyAt).map(wordOf);
    const [body, ...rest] = long.items.slice(bodyAt);
    const tail = short === long ? [least(conditionals.filledOf(rest[0])?.map(wordOf) ?? [])] : rest.map(wordOf);
    const nested = joined([...head, ...head, wordOf(body), ...tail]);
    const symbol = symbolsOf(rule).find((each) => shortest.margins[each] < LONGEST_WITNESS);
    if (nested === undefined || symbol === undefined) continue;
    const word = shortest.around(symbol, nested);
    const owners = new Set([rule, ...(isReference(body) ? [body.text] : [])]);
    if ((yield* treesOf(grammar, terminalNames(grammar, word))) > 1) return { word, owners };
  }
  return undefined;
}

/** It adds to `patches` as it goes, so that they are there if time runs out. */
export function* disambiguate(
  versions: Versions,
  { word, owners }: Witness,
  top: number,
  patches: Patch[],
): Work<void> {
  const { original } = versions;
  const witness = terminalNames(original.grammar, word);
  for (const change of disambiguationsOf(original, owners)) {
    if (patches.length >= (change.isFallback ? 1 : top)) continue;
    const version = yield* versions.after(original, change);
    yield;
    if (!version || (yield* treesOf(version.grammar, witness)) !== 1) continue;
    if (!versions.areRight(yield* versions.passesOf(version.grammar))) continue;
    const patch = yield* patchOf(original.grammar, version, PROOF_MS, { wantsSame: true });
    const isCompared = change.isStandard || patch.checkedUpTo >= witness.length;
    if (isCompared && !patch.gained && !patch.lost && !patch.ambiguity) patches.push(patch);
  }
}

function disambiguationsOf({ grammar, revision }: Version, owners: ReadonlySet<string>): Disambiguation[] {
  const network = new Network(grammar, grammar.syntax);
  const source = new Source(revision.text, network);
  const changes = new Changes(network, source);
  const ruleNameOf = ({ gaps }: Sequence) => network.names[gaps[0].rule];
  const own = changes.sequences.filter((each) => owners.has(ruleNameOf(each)));
  const users = changes.sequences.filter(({ slots }) =>
    slots.some(({ state }) => owners.has(network.names[state.label])),
  );
  const used = new Set(own.flatMap(({ slots }) => slots.map(({ state }) => state.label)));
  const near = new Set([...own, ...users, ...changes.sequences.filter(({ gaps }) => used.has(gaps[0].rule))]);

  const declarations = grammar.notation === 'native' ? declarationsFor(grammar, source, owners) : undefined;
  const layered = [...new Set([...owners, ...users.map(ruleNameOf)])].map(
    (name) => new RuleText(source, network, name),
  );
  const rewrites = [
    ...matchedElsesOf(source, network, new Conditionals(grammar.syntax)),
    ...layered.flatMap((rule) => (rule.isEditable && layersOf(rule)) || []),
  ];
  // A list of lists is often a suffix too many.
  const narrowings = [...near].flatMap((sequence) => [...changes.narrowing(sequence)]);
  return [
    ...(declarations ? [{ ...declarations, isStandard: true }] : []),
    ...rewrites.map((each) => ({ ...writtenOf(each), isStandard: true, isFallback: declarations !== undefined })),
    ...narrowings.sort((a, b) => costOf(a.features()) - costOf(b.features())),
  ];
}

function writtenOf({ summary, edits }: Rewrite): Written {
  return { summary: () => summary, spellings: () => [edits.toSorted((a, b) => a.from - b.from || a.to - b.to)] };
}

function joined(words: readonly (Word | undefined)[]): Word | undefined {
  return words.includes(undefined) ? undefined : words.join('');
}
