import { InvalidArgumentError, Option, type Command } from 'commander';
import { NearmissError } from '../core/base/errors.ts';
import type { Settings } from '../core/grammar/syntax.ts';
import { NOTATIONS } from '../core/grammar/notation.ts';
import { BACKENDS } from '../core/language/options.ts';
import { RANKERS } from '../core/repair/channel/rankers.ts';
import { BUILTIN_NAMES } from './input.ts';

export function withGrammarFlags(command: Command): Command {
  command.requiredOption('-g, --grammar <grammar>', `a grammar file, or one of: ${BUILTIN_NAMES.join(', ')}`);
  return withLanguageFlags(command).option('--json', 'print one JSON object');
}

/** The flags that choose among the languages of one grammar. */
export function withLanguageFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--notation <name>', "the grammar file's notation (default: by its extension or its text)").choices(
        NOTATIONS,
      ),
    )
    .option('--lexer <file>', "a Yacc grammar's flex or lex file (default: the one beside it)")
    .option(
      '--names <list>',
      'the names that exist, such as sheets or controls, with commas between',
      (list, earlier: string[] = []) => [...earlier, ...list.split(',')],
    )
    .option('--start <rule>', "the rule to start from (default: the grammar's own)")
    .option('--set <name=value>', "choose one of the grammar's settings, such as separators=semicolons", addSetting);
}

export function withRankingFlags(command: Command): Command {
  return command
    .option('--timeout <ms>', 'stop after this long, with what was found', wholeNumber)
    .addOption(new Option('--backend <engine>', 'the engine').choices(BACKENDS).default('auto'))
    .addOption(new Option('--ranker <ranker>', 'how to order the results').choices(RANKERS).default('auto'))
    .option('--stubs', 'let a text hold <name> for a whole rule')
    .option('--model <file>', 'a model from `train` (default: GRAMMAR.model.json, if it is there)')
    .option('--no-model', 'do without the model beside the grammar');
}

function addSetting(setting: string, earlier: Settings | undefined): Settings {
  const [, name, value] = /^(.+)=([^=]+)$/.exec(setting) ?? [];
  if (name === undefined) throw new InvalidArgumentError('It must be a name, = and a value.');
  return { ...earlier, [name]: value };
}

export function wholeNumber(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError('It must be a whole number, 0 or more.');
  return Number(value);
}

export function withIgnoreFlag(command: Command): Command {
  return command.option('--no-ignore', "take a folder's files even where git ignores them");
}

/** For a command that goes through folders of files, on every core. */
export function withFolderFlags(command: Command): Command {
  return withIgnoreFlag(command)
    .option(
      '--include <glob>',
      "which of a folder's files to take (default: by the language's extensions)",
      (glob, earlier: string[] = []) => [...earlier, glob],
    )
    .option('--jobs <count>', 'how many files to work on at once (default: one for each core)', (count) => {
      if (wholeNumber(count) === 0) throw new NearmissError('--jobs must be 1 or more');
      return Number(count);
    });
}

export function withModelFlag(command: Command): Command {
  return command.option('--lm <folder>', 'a language model, for a second opinion where the answer is not sure');
}
