import { Option, type Command } from 'commander';
import { TARGETS, type Target } from '../core/tools/convert.ts';
import { designOf } from '../core/tools/design.ts';
import { withLanguageFlags } from './flags.ts';
import { loadLanguage, type LanguageFlags } from './input.ts';
import { writeGrammar } from './output.ts';

export function addConvertCommand(nearmiss: Command): void {
  withLanguageFlags(nearmiss.command('convert'))
    .description('print a grammar in the native, plain or textbook notation, or in Chomsky normal form')
    .argument('<grammar>', 'a grammar file or a built-in name')
    .addOption(new Option('--to <notation>').choices(TARGETS).makeOptionMandatory())
    .action(async (grammar: string, flags: LanguageFlags & { to: Target }) => {
      const language = await loadLanguage(grammar, { ...flags, model: false, listsAll: true });
      await writeGrammar(grammar, designOf(language).convert(flags.to));
    });
}
