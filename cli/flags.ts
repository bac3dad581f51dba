import { InvalidArgumentError, type Command } from 'commander';
import { BUILTIN_NAMES } from './input.ts';

export function withGrammarFlags(command: Command): Command {
  return command
    .requiredOption('-g, --grammar <grammar>', `a grammar file, or one of: ${BUILTIN_NAMES.join(', ')}`)
    .option('--start <rule>', "the rule to start from (default: the grammar's own)")
    .option('--json', 'print one JSON object');
}

export function wholeNumber(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError('It must be a whole number, 0 or more.');
  return Number(value);
}
