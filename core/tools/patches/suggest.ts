// Repairs a grammar, and tells what else each patch would do to its language.
import { Budget, type Work } from '../../base/budget.ts';
import { Revision } from '../../base/edits.ts';
import { NearmissError } from '../../base/errors.ts';
import type { TextEdit } from '../../base/text.ts';
import { terminalNames, UNKNOWN, wordOf, type Grammar } from '../../grammar/grammar.ts';
import { shortestOf, writtenRules } from '../../grammar/shortest.ts';
import { checkCount } from '../../language/options.ts';
import { lex } from '../../lexer/lexer.ts';
import { countTrees, parseForest } from '../../parsers/forest.ts';
import { recognize } from '../../parsers/recognizer.ts';
import { PATCH } from './costs.ts';
import { judge } from '../../repair/verify/verdict.ts';
import { AmbiguitySearch, noAmbiguityIn, type Ambiguity } from '../sentences/ambiguity.ts';
import { Comparison } from '../sentences/difference.ts';
import { LengthCounts } from '../sentences/length-counts.ts';
import { TIME_RAN_OUT, type Reach } from '../sentences/reach.ts';
import { ambiguityOf, bounded } from '../sentences/searches.ts';
import { disambiguationsOf } from './disambiguation.ts';
import { PatchSearch, type Example, type Version } from './search.ts';

export interface SuggestOptions {
  /** Texts that should parse, and texts that should not. The grammar's own tests are added. */
  valid?: readonly string[];
  invalid?: readonly string[];
  /** The most patches. The default is 5. */
  top?: number;
  /** Milliseconds after which the search stops. The default is 20,000. */
  timeout?: number;
  signal?: AbortSignal;
}

/** Its reach is that of the comparison with the old grammar. */
export interface Patch extends Reach {
  /** The whole patched grammar. */
  text: string;
  edits: TextEdit[];
  summary: string;
  /** A shortest sentence that only the patched grammar has, and one that only the old one has. Past `checkedUpTo`, it is a short one. */
  gained: string[] | null;
  lost: string[] | null;
  /** A sentence that has two trees now, and had not before. */
  ambiguity: string[] | null;
}

export interface SuggestResult {
  /** What the patches are for. With `nothing`, every example passes and no ambiguity was found. */
  goal: 'examples' | 'ambiguity' | 'nothing';
  /** Likeliest first. */
  patches: Patch[];
  /** Why the search for patches, or else for an ambiguity, stopped short. It is null if it did not. */
  inconclusive: string | null;
  notes: string[];
}

const USUAL = { top: 5, timeout: 20_000 };
/** For each search of each patch. One that has to show that nothing changed gets longer. */
const SEARCH_MS = { glance: 50, proof: 500 };
const LONGEST_COMPARED = 12;
const MOST_COUNTING_STEPS = 4_000;

export async function suggest(
  source: string,
  compile: (source: string) => Grammar,
  options: SuggestOptions,
): Promise<SuggestResult> {
  const { valid = [], invalid = [], top = USUAL.top, timeout = USUAL.timeout, signal } = options;
  checkCount('top', top, 1);
  if (timeout !== Infinity) checkCount('timeout', timeout, 0);
  const grammar = compile(source);
  const examples = examplesOf(grammar, valid, invalid);
  const search = new PatchSearch(compile, examples, top);
  const budget = new Budget(timeout, signal);
  const original: Version = { revision: Revision.of(source), grammar, summaries: [], cost: 0 };
  const isFailing = await budget.finish('examples', failsAny(grammar, examples));
  const patches = [] as Patch[];
  const ambiguity = isFailing ? undefined : await budget.finish('ambiguity', ambiguityOf(grammar)());
  if (ambiguity && !ambiguity.found)
    return {
      goal: 'nothing',
      patches,
      inconclusive: ambiguity.inconclusive,
      notes: [`${examples.length > 0 ? 'Every example passes. ' : ''}${noAmbiguityIn(ambiguity)}.`],
    };

  await budget.run(
    'search',
    ambiguity?.found ? disambiguate(search, original, ambiguity.found, patches, top) : search.run(original),
  );
  for (const version of await budget.finish('effects', tightestFirst(grammar, search.found)))
    patches.push(await budget.finish('effects', patchOf(grammar, version, SEARCH_MS.glance)));
  const hopeless = isFailing
    ? 'No small change to the rules makes every example pass.'
    : `No usual rewrite removes the ambiguity of: ${terminalNames(grammar, ambiguity?.found?.word ?? '').join(' ') || 'the empty text'}`;
  const notes = budget.ranOut
    ? [
        `Inconclusive. ${TIME_RAN_OUT}, so there may be ${patches.length > 0 ? 'other ' : ''}patches that were not found.`,
      ]
    : patches.length === 0
      ? [hopeless]
      : [];
  if (grammar.notation === 'yacc' && patches.length > 0 && /\$\d/.test(source))
    notes.push('No action is renumbered, so check each $n in a rule that changes.');
  return {
    goal: isFailing ? 'examples' : 'ambiguity',
    patches,
    inconclusive: budget.ranOut ? TIME_RAN_OUT : null,
    notes,
  };
}

/** An example that is past a limit is refused here. Under a patch, that only rules the patch out. */
function* failsAny(grammar: Grammar, examples: readonly Example[]): Work<boolean> {
  let fails = false;
  for (const { text, isValid } of examples)
    if ((yield* judge(grammar, lex(grammar, text))).valid !== isValid) fails = true;
  return fails;
}

/** The shortest first, since most patches fail on any. */
function examplesOf({ examples }: Grammar, valid: readonly string[], invalid: readonly string[]): Example[] {
  if (![valid, invalid].every((texts) => Array.isArray(texts) && texts.every((text) => typeof text === 'string')))
    throw new NearmissError('valid and invalid must be arrays of strings');
  const accepted = new Set([
    ...valid,
    ...examples.flatMap(({ expectation, text, repaired }) => (expectation === 'valid' ? text : (repaired ?? []))),
  ]);
  const refused = new Set([
    ...invalid,
    ...examples.flatMap(({ expectation, text }) => (expectation === 'invalid' || expectation === 'repair' ? text : [])),
  ]);
  const both = [...accepted].find((text) => refused.has(text));
  if (both !== undefined)
    throw new NearmissError(`${JSON.stringify(both.slice(0, 60))} is an example of both a valid and an invalid text`);
  return [...accepted, ...refused]
    .map((text) => ({ text, isValid: accepted.has(text) }))
    .sort((a, b) => a.text.length - b.text.length);
}

/** A rewrite has to keep the language, and leave the witness one tree. */
function* disambiguate(
  search: PatchSearch,
  original: Version,
  found: Ambiguity,
  patches: Patch[],
  top: number,
): Work<void> {
  const { grammar, revision } = original;
  const witness = terminalNames(grammar, found.word);
  for (const change of disambiguationsOf(grammar, revision.text, found))
    for (const edits of patches.length < (change.isFallback ? 1 : top) ? change.spellings() : []) {
      const version = search.written(original, change, edits);
      if (
        !version ||
        (yield* treesOf(version.grammar, witness)) !== 1 ||
        (yield* search.shortfallOf(version.grammar, true)) > 0
      )
        continue;
      const patch = yield* patchOf(grammar, version, SEARCH_MS.proof, true);
      const isCompared = change.isStandard || patch.checkedUpTo >= witness.length;
      if (isCompared && !patch.gained && !patch.lost && !patch.ambiguity) patches.push(patch);
    }
}

/** A patch pays for how many short sentences it gains or loses. The work is bounded by steps, so the order never varies. */
function* tightestFirst(before: Grammar, versions: readonly Version[]): Work<Version[]> {
  const counts: number[][] = [];
  for (const grammar of versions.length > 1 ? [before, ...versions.map((each) => each.grammar)] : []) {
    const lengths = new LengthCounts(grammar);
    const longest = Math.min(LONGEST_COMPARED, ...counts.map(({ length }) => length - 1));
    const work = bounded(lengths.run(longest), Infinity);
    for (let steps = 0; steps < MOST_COUNTING_STEPS && !work.next().done; steps++) yield;
    counts.push(lengths.tallies.map(({ words }) => Number(words)));
  }
  const reach = Math.min(...counts.map(({ length }) => length));
  const changeOf = (at: number) =>
    counts[at + 1]?.slice(0, reach).reduce((sum, count, length) => sum + Math.abs(count - counts[0][length]), 0) ?? 0;
  const costs = new Map(
    versions.map((version, at) => [
      version,
      version.cost + PATCH.sentences * Math.min(Math.log1p(changeOf(at)), PATCH.mostSentences),
    ]),
  );
  return versions.toSorted((a, b) => (costs.get(a) as number) - (costs.get(b) as number));
}

/** None, one, or 2 for more. */
function* treesOf(grammar: Grammar, names: readonly string[]): Work<number> {
  const word = wordOf(
    names.map((name) => grammar.terminals.findIndex((each) => each.name === name)).map((id) => (id < 0 ? UNKNOWN : id)),
  );
  if (!(yield* recognize(writtenRules(grammar), word)).valid) return 0;
  return (yield* countTrees(yield* parseForest(writtenRules(grammar), word)))?.size === 0 ? 1 : 2;
}

function* patchOf(
  before: Grammar,
  { grammar, revision, summaries }: Version,
  milliseconds: number,
  wantsSame = false,
): Work<Patch> {
  const comparison = new Comparison([before, grammar]);
  const search = new AmbiguitySearch(grammar);
  yield* bounded(comparison.run(LONGEST_COMPARED), milliseconds);
  const { result } = comparison;
  if (!(wantsSame && result.witness)) yield* bounded(search.run(LONGEST_COMPARED), milliseconds);
  const { text, edits } = revision;
  const changed = edits.map(({ from, to, insert }) => ({
    from: revision.offsetInText(to) - insert.length,
    to: revision.offsetInText(to),
    old: { from, to },
  }));
  const gained = result.gained ?? (yield* surplusOf(grammar, before, changed));
  const lost =
    result.lost ??
    (yield* surplusOf(
      before,
      grammar,
      changed.map(({ old }) => old),
    ));
  let ambiguity: string[] | null = null;
  for (const names of [search.found && terminalNames(grammar, search.found.word), gained])
    if (names && !ambiguity && (yield* treesOf(grammar, names)) > 1 && (yield* treesOf(before, names)) < 2)
      ambiguity = names;
  return {
    text,
    edits: tightened(revision),
    summary: summaries.join(' · '),
    gained,
    lost,
    checkedUpTo: result.checkedUpTo,
    inconclusive: result.inconclusive,
    ambiguity,
  };
}

/** In a large grammar the comparison does not get far. The shortest sentences through the changed rules often show the difference. */
function* surplusOf(
  grammar: Grammar,
  other: Grammar,
  spans: readonly { from: number; to: number }[],
): Work<string[] | null> {
  const shortest = shortestOf(writtenRules(grammar));
  const lengthOf = ({ left, right }: Grammar['rules'][0]) => shortest.margins[left] + shortest.lengthOf(right);
  const rules = writtenRules(grammar).rules.filter(
    (rule) => lengthOf(rule) < 200 && spans.some(({ from, to }) => rule.origin.from <= to && from <= rule.origin.to),
  );
  const words = rules.flatMap(({ left, right }) =>
    [right, right[0] === left ? [...right, ...right.slice(1)] : right].map((symbols) =>
      shortest.around(left, shortest.wordOf(symbols)),
    ),
  );
  for (const word of new Set(words.sort((a, b) => a.length - b.length)))
    if ((yield* treesOf(other, terminalNames(grammar, word))) === 0) return terminalNames(grammar, word);
  return null;
}

/** Without what an edit writes again as it was. */
function tightened({ original, edits }: Revision): TextEdit[] {
  return edits.map(({ from, to, insert }) =>
    insert.startsWith(original.slice(from, to))
      ? { from: to, to, insert: insert.slice(to - from) }
      : { from, to, insert },
  );
}
