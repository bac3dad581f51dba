// The views of a grammar by itself.
import type { Stages } from '../tools/trace/stages.ts';
import type { Work } from '../base/budget.ts';
import { cachedPer, getOrAdd } from '../base/collections.ts';
import { NearmissError } from '../base/errors.ts';
import type { Span } from '../base/text.ts';
import type { Tally } from '../tools/sentences/length-counts.ts';
import { factsOf, setsOf, type Facts } from '../tools/facts.ts';
import { writtenSymbols } from '../tools/lints/lints.ts';
import { noAmbiguityIn } from '../tools/sentences/ambiguity.ts';
import { OverlapSearch, type Overlap } from '../tools/sentences/overlap.ts';
import { TIME_RAN_OUT } from '../tools/sentences/reach.ts';
import { ambiguityOf, bounded, talliesOf } from '../tools/sentences/searches.ts';
import {
  filledUp,
  listShortest,
  sampleWords,
  sentenceOf,
  type Sample,
  type Sentence,
} from '../tools/sentences/sentences.ts';
import { terminalNames, type Grammar, type SymbolId, type Word } from '../grammar/grammar.ts';
import type { Notation } from '../grammar/notation.ts';
import type { Includes } from '../grammar/syntax.ts';
import { readGrammar } from '../language/read.ts';
import type { Sequence } from '../grammar/expression.ts';
import { includedAt } from '../grammar/syntax.ts';
import { expectationsAfter, ownerOf, type Expectation } from '../lexer/expectations.ts';
import { syntaxError } from '../repair/wording.ts';
import { lex } from '../lexer/lexer.ts';
import { recognize } from '../parsers/recognizer.ts';
import { writtenName } from '../parsers/trees.ts';
import type { DrawnNode } from './tree.ts';

const SENTENCES_SHOWN = 12;
const LONGEST_SHOWN = 30;
const LONGEST_OVERLAP = 18;

const rootedAt = cachedPer<Grammar, Map<SymbolId, Grammar>>(() => new Map());

/** The grammar with a rule as its start. With no such rule, it is the grammar itself. */
function startingAt(grammar: Grammar, rule: string | undefined): Grammar {
  const root = writtenSymbols(grammar).find(({ name }) => name.text === rule)?.symbols[0] ?? grammar.root;
  return root === grammar.root ? grammar : getOrAdd(rootedAt(grammar), root, () => ({ ...grammar, root }));
}

export interface RuleOutline {
  name: string;
  span: Span;
  uses: string[];
}

/** The start comes first. */
export function* outlineView({ grammar }: Stages): Work<RuleOutline[]> {
  const rules = new Map(
    writtenSymbols(grammar).map(({ name }) => [
      name.text,
      { name: name.text, span: name.span, uses: new Set<string>() },
    ]),
  );
  for (const rule of grammar.rules) {
    const used = rule.right.flatMap(
      (symbol) => (symbol >= grammar.terminalCount && writtenName(grammar, symbol)) || [],
    );
    if (rule.left !== grammar.root || writtenName(grammar, rule.left))
      for (const name of used) rules.get(ownerOf(grammar, rule))?.uses.add(name);
    yield;
  }
  const start = writtenName(grammar, grammar.root);
  return Array.from(rules.values(), (rule) => ({ ...rule, uses: [...rule.uses] })).sort(
    (a, b) => Number(b.name === start) - Number(a.name === start),
  );
}

export interface RuleView extends Facts {
  name: string;
  /** As they are written. A name that is no rule's is a token's. */
  alternatives: Sequence[];
  shortestText?: string;
}

export function* ruleView({ grammar }: Pick<Stages, 'grammar'>, { rule }: { rule: string }): Work<RuleView | null> {
  const symbol = writtenSymbols(grammar).find(({ name }) => name.text === rule)?.symbols[0];
  if (symbol === undefined) return null;
  const alternatives = grammar.syntax.rules.flatMap((each) => (each.name.text === rule ? each.alternatives : []));
  const words = new Set<Word>();
  const own = startingAt(grammar, rule);
  yield* bounded(listShortest(own, 1, LONGEST_SHOWN, words));
  const [shortestText] = Array.from(words, (word) => sentenceOf(own, word).text);
  return { name: rule, alternatives, shortestText, ...(yield* factsOf(grammar, symbol)) };
}

export interface SetsLine extends Pick<Facts, 'nullable' | 'first' | 'follow'> {
  name: string;
  span: Span;
}

export function* setsView({ grammar }: Stages): Work<SetsLine[]> {
  const lines: SetsLine[] = [];
  for (const { name, symbols } of writtenSymbols(grammar)) {
    lines.push({ name: name.text, span: name.span, ...setsOf(grammar, symbols[0]) });
    yield;
  }
  return lines;
}

export function* talliesView({ grammar }: Stages, { rule }: { rule?: string }): Work<Tally[]> {
  return yield* talliesOf(startingAt(grammar, rule))();
}

export function* sentencesView(
  stages: Stages,
  { rule, kind, replacement, seed }: { rule?: string; kind: 'shortest' | 'random'; replacement: boolean; seed: number },
): Work<{ sentences: Sentence[]; notes: string[] }> {
  const grammar = startingAt(stages.grammar, rule);
  const { words, notes } =
    kind === 'shortest'
      ? yield* shortestInTime(grammar)
      : yield* sampleWords(grammar, { count: SENTENCES_SHOWN, replacement, seed });
  return { sentences: words.map((word) => sentenceOf(grammar, word)), notes };
}

function* shortestInTime(grammar: Grammar): Work<Sample> {
  const listed = new Set<Word>();
  let sample: Sample | undefined;
  function* list(): Work<void> {
    sample = yield* filledUp(grammar, SENTENCES_SHOWN, LONGEST_SHOWN, listed);
  }
  yield* bounded(list());
  return sample ?? { words: [...listed], notes: [`${TIME_RAN_OUT}, so there may be more`] };
}

/** The second side is a rule too, or else another grammar. */
export function* overlapView(
  { grammar }: Stages,
  { first, second }: { first?: string; second: string | OtherGrammar },
): Work<Overlap> {
  const other = typeof second === 'string' ? startingAt(grammar, second) : readOther(second);
  const search = new OverlapSearch([startingAt(grammar, first), other]);
  yield* bounded(search.run(LONGEST_OVERLAP));
  return search.result;
}

interface OtherGrammar {
  source: string;
  notation: Notation;
  start?: string;
  includes?: Includes;
}

function readOther({ source, notation, start, includes }: OtherGrammar): Grammar {
  const { grammar } = readGrammar(source, notation, start, includes);
  if (!grammar) throw new NearmissError('The other grammar has errors');
  return grammar;
}

export interface AmbiguityView {
  /** What a search that found none can say. */
  finding?: string;
  found?: {
    sentence: Sentence;
    /** Each node's span is in tokens. Those that the other tree lacks are flagged. */
    trees: DrawnNode[][];
    /** `included` is there for an alternative in another file. */
    rules: { name: string; origin: Span; included?: { place: string; text: string } }[];
  };
}

export function* ambiguityView({ grammar }: Stages): Work<AmbiguityView> {
  const search = yield* ambiguityOf(grammar)();
  const { found } = search;
  if (!found) return { finding: noAmbiguityIn(search) };
  const names = terminalNames(grammar, found.word);
  const listed = found.trees.map((trees) => trees.at(0n, (symbol) => writtenName(grammar, symbol) !== undefined));
  const keyOf = ({ rule, from, to }: (typeof listed)[0][0]) =>
    `${rule?.origin.from} ${rule?.origin.inFile?.from} ${from} ${to}`;
  const fork = ({ rule, from, to }: (typeof listed)[0][0]) =>
    rule !== undefined && from <= found.span.from && found.span.to <= to;
  const trees = listed.map((nodes, side) => {
    const others = new Set(listed[1 - side].map(keyOf));
    const lowestFork = nodes.findLast(
      (node) => fork(node) && writtenName(grammar, node.symbol) === ownerOf(grammar, found.rules[side]),
    );
    return nodes.map((node): DrawnNode => ({
      name: writtenName(grammar, node.symbol) ?? '',
      parent: node.parent,
      from: node.from,
      to: node.to,
      origin: node.rule?.origin,
      text: node.rule ? undefined : names[node.from],
      flag: node === lowestFork || !others.has(keyOf(node)) ? 'written' : undefined,
    }));
  });
  const rules = found.rules.map((rule) => ({
    name: ownerOf(grammar, rule),
    origin: rule.origin,
    included: includedAt(grammar.syntax, rule.origin),
  }));
  return { found: { sentence: sentenceOf(grammar, found.word), trees, rules } };
}

export interface ExpectedView {
  /** The length of the longest prefix that begins some sentence. `tokens` is the length of the whole snippet. */
  read: number;
  tokens: number;
  /** The error position, if the snippet does not parse. */
  stop?: Span & { line: number; column: number; message: string };
  expected: Expectation[];
  mayEnd: boolean;
}

/** The tokens that could follow the longest prefix of the snippet that parses. */
export function* expectedView({ grammar, snippet: { text } }: Stages): Work<ExpectedView> {
  const snippet = lex(grammar, text);
  const { valid, errorAt } = yield* recognize(grammar, snippet.word);
  const stop = valid ? undefined : syntaxError(grammar, snippet, errorAt);
  return {
    read: errorAt,
    tokens: snippet.word.length,
    stop,
    ...(yield* expectationsAfter(grammar, snippet.word.slice(0, errorAt))),
  };
}

/** The tokens that could be typed at the end of a text, on its last line. */
export function* nextTokens(grammar: Grammar, text: string): Work<Expectation[]> {
  // Append a dummy token, so that the lexer emits the layout tokens that would come before the next real one.
  const { tokens, word } = lex(grammar, `${text}\u0001`);
  const prefix = word.slice(
    0,
    tokens.findLastIndex(({ isLayout }) => !isLayout),
  );
  if ((yield* recognize(grammar, prefix)).errorAt < prefix.length) return [];
  return (yield* expectationsAfter(grammar, prefix)).expected;
}
