// The alternatives that a grammar's author wrote, and which of them a text uses.
import type { Work } from '../../base/budget.ts';
import { cachedPer, getOrAdd } from '../../base/collections.ts';
import { positionsIn, type Position, type Span } from '../../base/text.ts';
import { childrenOf, type Expression } from '../../grammar/expression.ts';
import type { Grammar, Rule } from '../../grammar/grammar.ts';
import { shortestOf, writtenRules } from '../../grammar/shortest.ts';
import { ownerOf } from '../../lexer/expectations.ts';
import type { ForestNodes } from '../../parsers/forest.ts';
import { shown } from '../../repair/wording.ts';

/** Of a rule or a group. An optional or repeated part is one too, which a text uses by having it. */
export interface Alternative {
  rule: string;
  span: Span;
  /** Precedence makes several rules of one alternative. */
  rules: Rule[];
}

export interface Coverage {
  /** Only those count that some sentence could use. */
  alternatives: number;
  covered: number;
  /** From 0 to 1. */
  share: number;
  uncovered: (Span & Position & { rule: string; text: string })[];
}

const NODES_PER_PAUSE = 2_000;

const keyOf = ({ from, to, inFile }: Span) => `${from} ${to} ${inFile?.name} ${inFile?.from} ${inFile?.to}`;

/** In the order of the source. */
export const alternativesIn = cachedPer((grammar: Grammar): Alternative[] => {
  const written = new Set<string>();
  const repeats = new Set<string>();
  const note = (term: Expression): void => {
    if (term.kind === 'repeat') repeats.add(keyOf(term.span));
    if (term.kind === 'choice') for (const { span } of term.items) written.add(keyOf(span));
    childrenOf(term).forEach(note);
  };
  for (const { name, alternatives } of grammar.syntax.rules)
    note({ kind: 'choice', items: alternatives, span: name.span });

  const form = writtenRules(grammar);
  const shortest = shortestOf(form);
  const found = new Map<string, Alternative>();
  for (const rule of form.rules) {
    const { left, right, origin, isLink } = rule;
    const key = keyOf(origin);
    const isUseful = shortest.margins[left] + shortest.lengthOf(right) < Infinity;
    // `a*` as a whole alternative has one span for both, and counts as the repetition.
    const counts = repeats.has(key)
      ? right.some((symbol) => symbol < form.terminalCount || !isHelperOf(grammar, symbol, key))
      : written.has(key);
    if (isUseful && counts && !isLink)
      getOrAdd(found, key, () => ({ rule: ownerOf(grammar, rule), span: origin, rules: [] })).rules.push(rule);
  }
  return [...found.values()].sort((a, b) => a.span.from - b.span.from);
});

function isHelperOf({ nonterminals, terminalCount }: Grammar, symbol: number, key: string): boolean {
  const { hidden, span } = nonterminals[symbol - terminalCount];
  return hidden && keyOf(span) === key;
}

/** A forest has the rules of the binarized grammar, which keep their left side, their origin and their first symbol. */
const indicesOf = cachedPer((grammar: Grammar) => {
  const indices = new Map<Span, { rule: Rule; index: number }[]>();
  for (const [index, { rules }] of alternativesIn(grammar).entries())
    for (const rule of rules) getOrAdd(indices, rule.origin, () => []).push({ rule, index });
  return indices;
});

/** The place in `alternativesIn` of the alternative that a rule stands for, if it stands for one. */
export function alternativeOf(grammar: Grammar, { left, right, origin }: Rule): number | undefined {
  return indicesOf(grammar)
    .get(origin)
    ?.find(({ rule }) => rule.left === left && rule.right[0] === right[0])?.index;
}

/** Those that any tree uses. */
export function* alternativesUsedIn(grammar: Grammar, forest: ForestNodes): Work<number[]> {
  const rules = new Set<Rule>();
  for (let index = 0, node; (node = forest.at(index)); index++) {
    for (const rule of node.rules) rules.add(rule);
    if (index % NODES_PER_PAUSE === 0) yield;
  }
  return [...new Set([...rules].flatMap((rule) => alternativeOf(grammar, rule) ?? []))];
}

/** `texts` are the grammar's own source, and those of its other files. */
export function coverageOf(
  grammar: Grammar,
  used: ReadonlySet<number>,
  { source, includes = {} }: { source: string; includes?: Readonly<Record<string, string>> },
): Coverage {
  const all = alternativesIn(grammar);
  const positionOf = positionsIn(source);
  const textAt = ({ from, to, inFile }: Span) =>
    (inFile ? includes[inFile.name]?.slice(inFile.from, inFile.to) : source.slice(from, to)) ?? '';
  const uncovered = all
    .filter((_, index) => !used.has(index))
    .map(({ rule, span }) => ({
      rule,
      text: shown(textAt(span).replace(/\s+/g, ' ')) || 'ε',
      ...span,
      ...positionOf(span.from),
    }));
  const covered = all.length - uncovered.length;
  return { alternatives: all.length, covered, share: all.length > 0 ? covered / all.length : 1, uncovered };
}
