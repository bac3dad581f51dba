// Results as a person reads them.
import { getOrAdd } from '../core/base/collections.ts';
import { counted, percent } from '../core/base/numbers.ts';
import { plural, positionAt, positionsIn } from '../core/base/text.ts';
import { labelledName } from '../core/parsers/trees.ts';
import { scopeOf } from '../core/repair/scope.ts';
import { hunksOf, type Segment } from '../core/repair/splice/hunks.ts';
import type { Tally } from '../core/tools/sentences/length-counts.ts';
import type { Count, Trace } from '../core/tools/trace/trace.ts';
import type {
  CompleteResult,
  ParseResult,
  ParseTree,
  RepairResult,
  Suggestion,
  TokensResult,
} from '../node/library.ts';
import type { Input } from './input.ts';
import { formatDiagnostic, printable, type Paint } from './terminal.ts';

export function* reportRepairs(input: Input, result: RepairResult, paint: Paint): Generator<string> {
  const { valid, repairs, radius, exhaustive, distance } = result;
  if (valid) yield `${printable(input.name)}: valid`;
  for (const diagnostic of result.diagnostics) yield formatDiagnostic(input.name, diagnostic, paint);
  yield* reportDoubts(input, result.doubts, paint);
  if (valid) return;
  const within = `within ${plural(radius, 'edit')}`;
  if (repairs.length > 0)
    yield `${[plural(repairs.length, 'repair'), scopeOf(repairs, radius)].join(' ').trim()}, ${exhaustive ? 'likeliest first' : 'the likeliest found'}:`;
  else
    yield exhaustive && distance === null
      ? `No repair ${within}`
      : `No repair ${within} was found before the search stopped`;
  yield* reportSuggestions(input, repairs, paint);
  if (repairs.length > 0 && !result.sure)
    yield `\nNot sure: the first repair is a guess${result.caution ? `, since ${printable(result.caution)}` : ''}.`;
  yield* reportNotes(result.notes);
}

export function* reportCompletions(
  input: Input,
  { completions, exhaustive, notes }: CompleteResult,
  paint: Paint,
): Generator<string> {
  const name = printable(input.name);
  if (completions.length > 0)
    yield `${name}: ${plural(completions.length, 'completion')}, ${exhaustive ? 'likeliest first' : 'the likeliest found'}:`;
  else
    yield `${name}: ${exhaustive ? 'no way to fill the holes makes the text valid' : 'no completion was found before the search stopped'}`;
  yield* reportSuggestions(input, completions, paint);
  yield* reportNotes(notes);
}

export function reportDoubts({ name }: Input, doubts: readonly string[], paint: Paint): string[] {
  return doubts.map((doubt) => `${printable(name)}: ${paint('yellow', 'not sure:')} ${printable(doubt)}`);
}

function reportNotes(notes: readonly string[]): string[] {
  return notes.map((note) => `\nNote: ${printable(note)}`);
}

function* reportSuggestions(
  { name, text }: Input,
  suggestions: readonly (Suggestion & { chance?: number })[],
  paint: Paint,
): Generator<string> {
  for (const [index, { edits, summary, chance, losses }] of suggestions.entries()) {
    const { line, column } = positionAt(text, edits[0]?.from ?? 0);
    const remarks = [chance === undefined ? [] : percent(chance), losses].flat().join('; ');
    const likelihood = remarks && paint('dim', `  (${printable(remarks)})`);
    yield `\n${paint('bold', `${index + 1}.`)} ${printable(name)}:${line}:${column}: ${printable(summary) || 'valid as it stands'}${likelihood}`;
    for (const { segments } of hunksOf(text, edits)) {
      yield sideOf(segments, 'removed', paint);
      yield sideOf(segments, 'inserted', paint);
    }
  }
}

const SIDES = { removed: { sign: '-', colour: 'red' }, inserted: { sign: '+', colour: 'green' } } as const;

function sideOf(segments: readonly Segment[], side: keyof typeof SIDES, paint: Paint): string {
  const margin = `   ${paint(SIDES[side].colour, SIDES[side].sign)} `;
  const marked = (text: string) => printable(text).replace(/.+/g, (run) => paint([SIDES[side].colour, 'inverse'], run));
  const text = segments
    .map((segment) => (segment.kind === 'same' ? printable(segment.text) : marked(segment[side])))
    .join('');
  return margin + text.replaceAll('\n', `\n${margin}`);
}

/** One line for each token, and for each skip that is not blank. */
export function* reportTokens(
  { name: file, text: whole }: Input,
  { tokens }: TokensResult,
  paint: Paint,
): Generator<string> {
  const positionOf = positionsIn(whole);
  for (const { name, text, from, skipped, rule, mode, lost } of tokens) {
    if (skipped && text.trim() === '') continue;
    const { line, column } = positionOf(from);
    const place = `${file}:${line}:${column}:`;
    const how = [
      skipped && rule && 'skipped',
      rule && ![name, `'${name}'`, `"${name}"`].includes(rule) && `by ${rule}`,
      mode && `in ${mode}`,
      lost.length > 0 && `beat ${lost.map((each) => each.rule).join(' ')}`,
    ].filter(Boolean);
    const reading = paint(name === '' ? 'red' : skipped ? 'dim' : 'green', printable(name || 'no token'));
    const start = printable(`${place.padEnd(file.length + 8)} ${JSON.stringify(text).padEnd(14)}`);
    yield `${start} ${reading}${how.length > 0 ? paint('dim', printable(`  (${how.join(', ')})`)) : ''}`;
  }
}

export function reportCount({ name }: Input, { words }: Count): string[] {
  return [`${printable(name)}: ${BigInt(words).toLocaleString('en-US')} distinct sentence${words === '1' ? '' : 's'}`];
}

export function reportTally(length: number, { words, trees }: Tally): string {
  const exact = (count: string, noun: string) =>
    `${count === 'Infinity' ? 'infinitely many' : BigInt(count).toLocaleString('en-US')} ${noun}${count === '1' ? '' : 's'}`;
  return `${exact(words, 'sentence')} and ${exact(trees, 'tree')} of ${plural(length, 'token')}`;
}

export function reportTrace(_: Input, trace: Trace, paint: Paint): string[] {
  const { intersectionRules: rules } = trace;
  const stages = {
    Automaton: `${plural(trace.states, 'state')} (${trace.prunedStates} can be pruned), ${plural(trace.arcs, 'arc')}`,
    Closure: plural(trace.closureSteps, 'squaring'),
    Chart: `${plural(trace.rounds, 'round')} over ${plural(trace.nonterminals, 'nonterminal')}, adding ${trace.entriesByRound.join(' + ')} entries`,
    Grammar: `${rules.all} rules, ${rules.useful} of them useful`,
    Expression: `${plural(trace.expressionNodes, 'node')}, ${counted(trace.trees, 'tree')}`,
    DFA: `${plural(trace.dfaStates, 'state')}, ${counted(trace.words, 'sentence')}`,
  };
  return Object.entries(stages).map(([stage, size]) => paint('bold', stage.padEnd(12)) + size);
}

export function* reportParses(
  input: Input,
  { valid, trees, uncounted, parses, diagnostics, doubts, expected, derivation = [], recovery }: ParseResult,
  paint: Paint,
): Generator<string> {
  for (const diagnostic of diagnostics) yield formatDiagnostic(input.name, diagnostic, paint);
  const byRules = new Map<string, string[]>();
  for (const { token, rules } of recovery ? [] : expected) getOrAdd(byRules, rules.join(', '), () => []).push(token);
  if (byRules.size > 0) yield 'What could come there, and the rules that would take it:';
  for (const [rules, tokens] of byRules)
    yield `  ${printable(tokens.join(' '))}  ${paint('dim', `(${printable(rules)})`)}`;
  if (uncounted) yield `${printable(input.name)}: valid. Its trees are neither counted nor drawn, with ${uncounted}`;
  else if (valid) yield `${printable(input.name)}: valid, ${counted(trees, 'tree')}`;
  yield* reportDoubts(input, doubts, paint);
  for (const [step, form] of derivation.entries())
    yield `${step === 0 ? ' ' : '⇒'} ${printable(form.join(' ')) || 'ε'}`;
  for (const [index, tree] of parses.entries()) {
    yield trees === '1' || recovery ? '' : `\n${paint('bold', `Tree ${index + 1}`)}`;
    yield* drawTree(input.text, tree, paint);
  }
  if (recovery && !recovery.sure && parses.length > 0) yield '\nNot sure: this is the tree of a guess.';
  yield* reportNotes(recovery?.notes ?? []);
}

/** Deeper levels get their number in place of a wider margin, or the output would grow with the square of the depth. */
const LEVELS_INDENTED = 40;

/** A chain of only children goes on one line. */
function* drawTree(text: string, root: ParseTree, paint: Paint): Generator<string> {
  const label = (node: ParseTree) => {
    const { name, from, to, children } = node;
    const labelled = labelledName(name, node);
    if (children) return printable(labelled) + (children.length === 0 ? paint('dim', ' ε') : '');
    const written = text.slice(from, to);
    if (node.missing) return paint('red', printable(`MISSING ${labelled}`));
    if (node.extra) return paint('red', printable(`EXTRA ${JSON.stringify(written)}`));
    return paint(
      'green',
      printable(written === name || written.trim() === '' ? labelled : `${labelled} ${JSON.stringify(written)}`),
    );
  };
  const pending = [{ tree: root, branch: '', margin: '', level: 0 }];
  for (let item; (item = pending.pop());) {
    const chain = [item.tree];
    for (const { children } of chain) if (children?.length === 1) chain.push(children[0]);
    yield paint('dim', item.branch) + chain.map(label).join(paint('dim', ' › '));
    const { margin } = item;
    const level = item.level + 1;
    const isDeep = level > LEVELS_INDENTED;
    chain[chain.length - 1].children?.toReversed().forEach((tree, fromEnd) => {
      pending.push({
        tree,
        level,
        branch: margin + (isDeep ? `(${level}) ` : '') + (fromEnd === 0 ? '└ ' : '├ '),
        margin: isDeep ? margin : margin + (fromEnd === 0 ? '  ' : '│ '),
      });
    });
  }
}
