// The commands that take a grammar and no text.
import { Option, type Command } from 'commander';
import { plural } from '../core/base/text.ts';
import { check, type CheckOptions } from '../core/tools/check.ts';
import type { Reading } from '../core/tools/reading.ts';
import { noAmbiguityIn } from '../core/tools/sentences/ambiguity.ts';
import type { Difference } from '../core/tools/sentences/difference.ts';
import { findingOf } from '../core/tools/sentences/reach.ts';
import { sample, type SamplingOptions } from '../core/tools/sentences/sample.ts';
import { TABLE_KINDS } from '../core/parsers/tables/kinds.ts';
import { compare } from '../core/tools/design.ts';
import { EXIT } from './exit.ts';
import { wholeNumber, withGrammarFlags, withLanguageFlags } from './flags.ts';
import { compileFile, loadLanguage, readGrammarFile, type LanguageFlags } from './input.ts';
import { asJson, asLines, writeOut } from './output.ts';
import { formatDiagnostic, paintFor, printable } from './terminal.ts';

type Flags = LanguageFlags & CheckOptions & { json?: boolean; strict?: boolean };

const write = (json: boolean | undefined, result: object, lines: readonly string[]) =>
  writeOut(json ? asJson(result) : asLines(lines));

export function addDesignCommands(nearmiss: Command): void {
  withSearchLimits(nearmiss.command('check'))
    .description("report a grammar's faults and ambiguity, and run its examples")
    .argument('<grammar>', 'a grammar file or a built-in name')
    .option('--strict', 'count a warning as a finding')
    .addOption(
      new Option(
        '--conflicts <kind>',
        "report a parse table's conflicts (default: Bison's, for a Yacc grammar)",
      ).choices(Object.keys(TABLE_KINDS)),
    )
    .action(checkCommand);

  withSearchLimits(nearmiss.command('diff'))
    .description('find a shortest sentence that only one of two grammars has')
    .argument('<before>')
    .argument('<after>')
    .action(diffCommand);

  withGrammarFlags(nearmiss.command('sample'))
    .description("print some of a grammar's sentences")
    .option('--count <number>', 'how many (default: 10)', wholeNumber)
    .option('--shortest', 'the shortest, and not random ones')
    .addOption(
      new Option('--cover', 'few that use every alternative, in varied spellings').conflicts(['shortest', 'count']),
    )
    .option('--invalid', 'texts that are not valid, each one edit from a sentence, in place of the sentences')
    .option('--longest <tokens>', 'the most tokens in one (default: 30, or 60 in a cover)', wholeNumber)
    .option('--replacement', 'let a sentence be drawn again')
    .option('--seed <number>', 'for another sample (default: 1)', wholeNumber)
    .action(async (flags: Flags & SamplingOptions & { grammar: string }) => {
      const result = await sample((await loadLanguage(flags.grammar, { ...flags, model: false })).grammar, flags);
      await write(
        flags.json,
        result,
        result.sentences.map(({ text }) => printable(text)),
      );
      if (!flags.json) for (const note of result.notes) console.error(printable(`${flags.grammar}: ${note}`));
    });
}

function withSearchLimits(command: Command): Command {
  return withLanguageFlags(command)
    .option('--length <tokens>', 'the longest sentences to search (default: 64)', wholeNumber)
    .option('--timeout <ms>', 'how long to search (default: 2000)', wholeNumber)
    .option('--json', 'print one JSON object');
}

async function checkCommand(name: string, flags: Flags): Promise<void> {
  const file = await readGrammarFile(name, flags);
  const result = await check(file.source, file.notation, () => compileFile(file), flags);
  const { rules, diagnostics, examples, checkedUpTo, inconclusive } = result;
  const isFinding = diagnostics.some(
    ({ severity, kind }) =>
      severity === 'error' || kind === 'ambiguous' || kind === 'conflicts' || (flags.strict && severity === 'warning'),
  );
  process.exitCode = isFinding ? EXIT.finding : EXIT.clean;
  const isCleared = !inconclusive && !diagnostics.some(({ kind }) => kind === 'ambiguous');
  const summary = [
    plural(rules, 'rule'),
    ...(examples.passed + examples.failed > 0
      ? [`${examples.passed} of ${plural(examples.passed + examples.failed, 'example')} passed`]
      : []),
    ...(isCleared ? [`no sentence of up to ${plural(checkedUpTo, 'token')} has two trees`] : []),
  ];
  const lines = diagnostics.map((diagnostic) => formatDiagnostic(name, diagnostic, paintFor(process.stdout)));
  const remarks = [
    ...(result.reading ? reportReading(result.reading) : []),
    summary.join(', '),
    ...(inconclusive ? [`Ambiguity: ${noAmbiguityIn(result)}`] : []),
  ];
  const closing = rules > 0 ? remarks.map((remark) => printable(`${name}: ${remark}`)) : [];
  await write(flags.json, result, [...lines, ...closing]);
}

function reportReading({ start, nonterminals, terminals, guesses }: Reading): string[] {
  return [
    `start ${start}, nonterminals ${nonterminals.join(' ')}, terminals ${terminals.join(' ')}`,
    ...guesses.map(
      ({ text, readAs, override }) => `${text} is read as ${readAs}. If that is wrong, add the line ${override}`,
    ),
  ];
}

async function diffCommand(first: string, second: string, flags: Flags): Promise<void> {
  const before = await loadLanguage(first, { ...flags, model: false });
  const after = await loadLanguage(second, { ...flags, model: false });
  const result = await compare(before, after, flags);
  if (result.witness) process.exitCode = EXIT.finding;
  else process.exitCode = result.inconclusive ? EXIT.failure : EXIT.clean;
  await write(flags.json, result, [...reportDifference(first, second, result)].map(printable));
}

function* reportDifference(first: string, second: string, result: Difference): Generator<string> {
  const { witness, gained, lost, inconclusive, uncompared } = result;
  if (lost) yield `Only ${first} has: ${lost.join(' ') || 'the empty text'}`;
  if (gained) yield `Only ${second} has: ${gained.join(' ') || 'the empty text'}`;
  if (witness && !(gained && lost))
    yield findingOf(result, (length) => `Nothing the other way among sentences of up to ${length}`);
  const sameness = inconclusive || uncompared.length > 0 ? 'The same rows of tokens' : 'No difference';
  if (!witness) yield findingOf(result, (length) => `${sameness} among sentences of up to ${length}`);
  if (uncompared.length > 0)
    yield `Not compared: how texts are cut into tokens and checked. The two differ in: ${uncompared.join(', ')}`;
}
