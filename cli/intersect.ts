// The commands that intersect a grammar: with an automaton, with another grammar, and with a graph.
import { Option, type Command } from 'commander';
import { Budget } from '../core/base/budget.ts';
import { locate, NearmissError } from '../core/base/errors.ts';
import { enforceLimit } from '../core/base/limits.ts';
import { tableText } from '../core/base/table-text.ts';
import { plural } from '../core/base/text.ts';
import { readAutomaton } from '../core/engine/automaton-source.ts';
import type { Compiled } from '../core/language/compile.ts';
import { AutomatonError } from '../core/regular/machine.ts';
import { writePushdown } from '../core/regular/pushdown.ts';
import { designOf, type IntersectResult } from '../core/tools/design.ts';
import { sentenceText } from '../core/tools/grading/terms.ts';
import { reach, type ReachOptions, type ReachResult } from '../core/tools/pairs.ts';
import { pushdownProduct } from '../core/tools/pushdown/product.ts';
import { pushdownOf } from '../core/tools/pushdown/top-down.ts';
import { OverlapSearch, type Overlap } from '../core/tools/sentences/overlap.ts';
import { findingOf, OVERLAP_CAVEAT } from '../core/tools/sentences/reach.ts';
import { readText } from '../node/files.ts';
import { EXIT, ReportedError } from './exit.ts';
import { wholeNumber, withGrammarFlags } from './flags.ts';
import { loadLanguage, type LanguageFlags } from './input.ts';
import { asJson, asLines, writeGrammar, writeOut } from './output.ts';
import { formatDiagnostic, paintFor, printable } from './terminal.ts';

interface IntersectFlags extends LanguageFlags {
  grammar: string;
  regex?: string;
  automaton?: string;
  with?: string;
  length?: number;
  printGrammar?: boolean;
  printPushdown?: boolean;
  json?: boolean;
}

export function addIntersectCommands(nearmiss: Command): void {
  withGrammarFlags(nearmiss.command('intersect'))
    .description("tell which of a grammar's sentences a regular expression, an automaton or another grammar has")
    .addOption(
      new Option('--regex <expression>', 'over the terminals. A backslash makes a terminal of an operator').conflicts(
        'automaton',
      ),
    )
    .option('--automaton <file>', 'a typed automaton, or a .jff file')
    .addOption(
      new Option('--with <grammar>', 'another grammar, up to --length').conflicts([
        'regex',
        'automaton',
        'printGrammar',
        'printPushdown',
      ]),
    )
    .option('--length <tokens>', 'count the sentences of this length too', wholeNumber)
    .option('--print-grammar', "print the intersection's grammar")
    .addOption(
      new Option('--print-pushdown', "print the intersection's pushdown automaton").conflicts(['printGrammar', 'json']),
    )
    .action(intersectCommand);

  withGrammarFlags(nearmiss.command('reach'))
    .description("list the pairs of a graph's nodes that a sentence joins, each with a shortest path")
    .requiredOption('--automaton <file>', 'the graph, as a typed automaton or a .jff file')
    .option('--from <node>', 'only the pairs that start there')
    .option('--to <node>', 'only the pairs that end there')
    .option('--no-paths', 'the pairs alone')
    .action(reachCommand);
}

/** Prints a fault of an automaton at its place. */
async function reading<Result>(name: string, text: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof AutomatonError)) throw error;
    const { offset, message } = error;
    const problem = { kind: 'syntax', severity: 'error', from: offset, to: offset, message } as const;
    console.error(formatDiagnostic(name, locate(text, problem), paintFor(process.stderr)));
    throw new ReportedError();
  }
}

function warn(name: string, notes: readonly string[]): void {
  for (const note of notes) console.error(`${printable(name)}: warning: ${printable(note)}`);
}

async function intersectCommand(flags: IntersectFlags): Promise<void> {
  const { regex, automaton: file, length } = flags;
  if ((regex ?? file ?? flags.with) === undefined) throw new NearmissError('Give --regex or --automaton, or --with');
  const [name, text] = file === undefined ? ['--regex', regex ?? ''] : [file, await readText(file)];
  const language = await loadLanguage(flags.grammar, { ...flags, model: false });
  if (flags.with !== undefined) return overlapCommand(language, flags.with, flags);
  const against = file === undefined ? { regex: text } : { automaton: text };
  const result = await reading(name, text, () =>
    designOf(language).intersect(against, { length, grammar: flags.printGrammar }),
  );
  warn(name, result.notes);
  process.exitCode = result.empty ? EXIT.finding : EXIT.clean;
  if (flags.json) await writeOut(asJson(result));
  else if (result.grammar) await writeGrammar(flags.grammar, result.grammar);
  else if (flags.printPushdown) {
    const { grammar } = language;
    const terminals = grammar.terminals.map((terminal) => terminal.name);
    const { pushdown } = pushdownProduct(pushdownOf(grammar), readAutomaton(against, grammar).automaton, terminals);
    await writeGrammar(flags.grammar, { text: writePushdown(pushdown), notes: [] });
  } else await writeOut(asLines(reportIntersection(result, length)));
}

function reportIntersection({ empty, finite, shortest, words }: IntersectResult, length = 0): string[] {
  if (empty) return ['Empty: the automaton accepts no sentence of the grammar'];
  return [
    `${finite ? 'Finite' : 'Infinite'}. A shortest sentence: ${printable(shortest?.join(' ') || 'the empty text')}`,
    ...(words === undefined
      ? []
      : [`${BigInt(words).toLocaleString('en-US')} sentence${words === '1' ? '' : 's'} of ${plural(length, 'token')}`]),
  ];
}

async function overlapCommand({ grammar }: Compiled, name: string, { length, json }: IntersectFlags): Promise<void> {
  if (length === undefined)
    throw new NearmissError('--with needs --length, since two grammars can be intersected only up to a length');
  enforceLimit('countedLength', length);
  const search = new OverlapSearch([grammar, (await loadLanguage(name, { model: false })).grammar]);
  await new Budget().finish('intersect', search.run(length));
  const { result } = search;
  const shortest = result.sentences.at(0) ?? null;
  process.exitCode = result.inconclusive ? EXIT.failure : shortest ? EXIT.clean : EXIT.finding;
  const total = result.counts.reduce((sum, { both }) => sum + BigInt(both), 0n).toString();
  const words = result.counts.at(length)?.both ?? null;
  if (json) await writeOut(asJson({ words, shortest, total, ...result, notes: [OVERLAP_CAVEAT] }));
  else await writeOut(asLines(reportOverlap(result, total).map(printable)));
}

function reportOverlap(overlap: Overlap, total: string): string[] {
  const { sentences, counts } = overlap;
  const exact = (count: string) => BigInt(count).toLocaleString('en-US');
  const rows = counts.map(({ first, second, both }, length) => [String(length), ...[first, second, both].map(exact)]);
  const shared = total === '0' ? 'no sentence' : `${exact(total)} sentence${total === '1' ? '' : 's'}`;
  return [
    tableText({ head: ['tokens', 'first', 'second', 'both'], rows }, 'text'),
    `${findingOf(overlap, (length) => `They share ${shared} of up to ${length}`)}${sentences.length > 0 ? '. The shortest:' : '.'}`,
    ...sentences.map((tokens) => `  ${sentenceText(tokens)}`),
    `${OVERLAP_CAVEAT}.`,
  ];
}

async function reachCommand(
  flags: LanguageFlags & ReachOptions & { grammar: string; automaton: string; json?: boolean },
): Promise<void> {
  const { grammar } = await loadLanguage(flags.grammar, { ...flags, model: false });
  const text = await readText(flags.automaton);
  const result = await reading(flags.automaton, text, () => new Budget().finish('reach', reach(grammar, text, flags)));
  warn(flags.automaton, result.notes);
  process.exitCode = result.pairs.length > 0 ? EXIT.clean : EXIT.finding;
  await writeOut(flags.json ? asJson(result) : asLines(reportPairs(result)));
}

function* reportPairs({ pairs, paths }: ReachResult): Generator<string> {
  for (const [at, [from, to]] of pairs.entries()) {
    const { tokens = [], states = [] } = paths?.[at] ?? {};
    const via = states.length > 2 ? `  (by way of ${states.slice(1, -1).join(' ')})` : '';
    yield printable(`${from} → ${to}${paths ? `: ${sentenceText(tokens)}${via}` : ''}`);
  }
  yield plural(pairs.length, 'pair');
}
