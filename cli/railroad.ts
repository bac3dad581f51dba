import type { Command } from 'commander';
import { basename } from 'node:path';
import { railroadPage } from '../core/tools/railroad-page.ts';
import { withLanguageFlags } from './flags.ts';
import { loadLanguage, type LanguageFlags } from './input.ts';
import { writeGrammar } from './output.ts';

export function addRailroadCommand(nearmiss: Command): void {
  withLanguageFlags(nearmiss.command('railroad'))
    .description('print the railroad diagrams of all the rules, as one page of HTML')
    .argument('<grammar>', 'a grammar file or a built-in name')
    .action(async (name: string, flags: LanguageFlags) => {
      const { grammar } = await loadLanguage(name, { ...flags, model: false });
      await writeGrammar(name, { text: railroadPage(grammar, basename(name)), notes: [] });
    });
}
