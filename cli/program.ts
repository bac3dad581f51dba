import { Command, Option } from 'commander';
import { Budget } from '../core/base/budget.ts';
import { NearmissError } from '../core/base/errors.ts';
import type { Compiled } from '../core/language/compile.ts';
import { languageOf } from '../core/language/language.ts';
import type { RepairOptions } from '../core/language/options.ts';
import { DERIVATION_ORDERS, type DerivationOrder } from '../core/parsers/derivation.ts';
import { description, version } from '../package.json';
import { runBatch } from './batch.ts';
import { EXIT } from './exit.ts';
import { wholeNumber, withGrammarFlags, withModelFlag, withRankingFlags } from './flags.ts';
import { loadLanguage, readInput, type Input, type LanguageFlags } from './input.ts';
import { asJson, asLines, writeOut } from './output.ts';
import {
  reportCompletions,
  reportCount,
  reportParses,
  reportRepairs,
  reportTally,
  reportTokens,
  reportTrace,
} from './reports.ts';
import { paintFor, type Paint } from './terminal.ts';

interface Flags extends RepairOptions, LanguageFlags {
  grammar: string;
  json?: boolean;
  batch?: boolean;
  length?: number;
  derivation?: DerivationOrder;
  recover?: boolean;
}

/** A command that takes a grammar and a text. */
interface TextCommand<Result> {
  run(language: Compiled, text: string, flags: Flags): Promise<Result>;
  report(input: Input, result: Result, paint: Paint): Iterable<string>;
  isClean(result: Result): boolean;
  isRanked?: true;
}

const TREES_SHOWN = 3;

/** `wanted` is the command line's first word. */
export async function program(wanted: string | undefined): Promise<Command> {
  const nearmiss = new Command('nearmiss').description(description).version(version).exitOverride();

  const repair = addTextCommand(nearmiss, 'repair', 'list the valid texts near a text, likeliest first', {
    run: (language, text, flags) => languageOf(language).repair(text, flags),
    isRanked: true,
    report: reportRepairs,
    isClean: ({ valid }) => valid,
  });
  withModelFlag(withSearchFlags(repair)).option(
    '--radius <edits>',
    'the most edits in a repair (default: 3, 6 with the neural ranker, or @radius; else one past the nearest)',
    wholeNumber,
  );

  withSearchFlags(
    addTextCommand(nearmiss, 'complete', 'fill each _ in a text with one token', {
      run: (language, text, flags) => languageOf(language).complete(text, flags),
      isRanked: true,
      report: reportCompletions,
      isClean: ({ completions }) => completions.length > 0,
    }),
  );

  addTextCommand(nearmiss, 'parse', 'count and show the parse trees of a text', {
    run(language, text, { top, json, batch, derivation, recover }) {
      const usual = json || batch || derivation ? undefined : TREES_SHOWN;
      return languageOf(language).parse(text, { top: top ?? usual, derivation, recover });
    },
    report: reportParses,
    isClean: ({ valid }) => valid,
  })
    .option('--top <count>', `how many trees to show (default: ${TREES_SHOWN}, or none in JSON)`, wholeNumber)
    .option('--recover', 'for broken text, give the tree of its first repair, with what is missing or extra marked')
    .addOption(new Option('--derivation <order>', "show the first tree's derivation").choices(DERIVATION_ORDERS));

  addTextCommand(nearmiss, 'tokens', 'show what the lexer makes of a text', {
    run: async (language, text) => languageOf(language).tokens(text),
    report: reportTokens,
    isClean: ({ tokens }) => tokens.every(({ name }) => name !== ''),
  });

  const within = [
    '--radius <edits>',
    'the most edits (default: none, so the text is parsed or its holes are filled)',
    wholeNumber,
  ] as const;
  addTextCommand(nearmiss, 'count', 'count the distinct sentences within a radius of a text, or those of a length', {
    async run(language, text, flags) {
      const { countWords } = await import('../core/tools/trace/trace.ts');
      return new Budget().finish('count', countWords(await stagesOf(language, text, flags)));
    },
    report: reportCount,
    isClean: () => true,
  })
    .option(...within)
    .addOption(
      new Option('--length <tokens>', 'count all sentences and trees of this length, with no text')
        .argParser(wholeNumber)
        .conflicts(['radius', 'batch']),
    );

  addTextCommand(nearmiss, 'trace', 'show the size of each stage of the intersection', {
    async run(language, text, flags) {
      const { trace } = await import('../core/tools/trace/trace.ts');
      return new Budget().finish('trace', trace(await stagesOf(language, text, flags)));
    },
    report: reportTrace,
    isClean: () => true,
  }).option(...within);

  // To load the others would take a tenth of a short repair's time.
  if (!nearmiss.commands.some((command) => command.name() === wanted))
    (await import('./other-commands.ts')).addOtherCommands(nearmiss);
  return nearmiss;
}

function addTextCommand<Result extends object>(
  parent: Command,
  name: string,
  summary: string,
  command: TextCommand<Result>,
): Command {
  return withGrammarFlags(parent.command(name))
    .description(summary)
    .argument('[file]', 'the text (default: standard input)')
    .option('--batch', 'answer each {"id", "text"} line of standard input with a line of JSON')
    .action(async (file: string | undefined, flags: Flags) => {
      if (flags.batch && file !== undefined)
        throw new NearmissError('--batch reads standard input, so it takes no file');
      const language = await loadLanguage(
        flags.grammar,
        command.isRanked || flags.recover ? flags : { ...flags, model: false },
      );
      if (flags.length !== undefined) {
        if (file !== undefined) throw new NearmissError('--length counts all sentences, so it takes no file');
        const { designOf } = await import('../core/tools/design.ts');
        const tally = await designOf(language).count(flags.length);
        return writeOut(flags.json ? asJson(tally) : asLines([reportTally(flags.length, tally)]));
      }
      if (flags.batch) {
        // A bad flag would fail every line, so it is found before the first.
        await command.run(language, '', { ...flags, timeout: 0 });
        return runBatch((text) => command.run(language, text, flags));
      }
      const input = await readInput(file);
      const result = await command.run(language, input.text, { ...flags, guessedEncoding: input.guessedEncoding });
      process.exitCode = command.isClean(result) ? EXIT.clean : EXIT.finding;
      await writeOut(flags.json ? asJson(result) : asLines(command.report(input, result, paintFor(process.stdout))));
    });
}

async function stagesOf(language: Compiled, text: string, flags: Flags) {
  const { Stages } = await import('../core/tools/trace/stages.ts');
  return new Stages(language, text, flags);
}

function withSearchFlags(command: Command): Command {
  return withRankingFlags(command)
    .option('--top <count>', 'how many to list (default: 10)', wholeNumber)
    .option('--all', 'list every one');
}
