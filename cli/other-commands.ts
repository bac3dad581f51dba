// The commands that do more than read one text.
import { Option, type Command } from 'commander';
import { addClassroomCommands } from './classroom.ts';
import { addConvertCommand } from './convert.ts';
import { addDesignCommands } from './design.ts';
import { downloadCommand } from './download.ts';
import { addFixCommand } from './fix.ts';
import { wholeNumber, withGrammarFlags, withIgnoreFlag, withLanguageFlags, withModelFlag } from './flags.ts';
import { addGradeCommand } from './grade.ts';
import type { LanguageFlags } from './input.ts';
import { addIntersectCommands } from './intersect.ts';
import { addRailroadCommand } from './railroad.ts';
import { addSuggestCommand } from './suggest.ts';
import { addTablesCommand } from './tables.ts';
import { addTestCommand } from './test.ts';
import { trainCommand } from './train.ts';

export function addOtherCommands(nearmiss: Command): void {
  addFixCommand(nearmiss);
  addDesignCommands(nearmiss);
  addConvertCommand(nearmiss);
  addRailroadCommand(nearmiss);
  addTestCommand(nearmiss);
  addSuggestCommand(nearmiss);
  addTablesCommand(nearmiss);
  addClassroomCommands(nearmiss);
  addIntersectCommands(nearmiss);
  addGradeCommand(nearmiss);

  withIgnoreFlag(withGrammarFlags(nearmiss.command('train')))
    .description("learn what is usual in a grammar's texts, to rank its repairs by")
    .argument('<paths...>', 'valid files, or folders of them')
    .option('--output <file>', 'where to write the model (default: GRAMMAR.model.json)')
    .option(
      '--slips <count>',
      'how many slips to seed in held-out files, to fit and to measure on (default: 300)',
      wholeNumber,
    )
    .option('--pairs <file>', 'people\'s own errors to fit on too, as JSON lines with "broken" and "fixed"')
    .option('--no-characters', "keep nothing of the files' spelling in the model")
    .action(trainCommand);

  withModelFlag(withLanguageFlags(nearmiss.command('lsp')))
    .description('serve editors as a language server')
    .option('--stdio', 'talk over standard input and output, which is the only way')
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .option('-g, --grammar <grammar>', 'the grammar of every text that nearmiss.json does not map')
    .action(async (flags: LanguageFlags) => (await import('./lsp/server.ts')).serve(flags));

  nearmiss
    .command('download')
    .description('fetch the default language model for --lm from the Hugging Face hub (270 MB)')
    .argument('[folder]', "where to put it (default: in the user's cache)")
    .action(downloadCommand);

  nearmiss
    .command('serve')
    .description('serve the workbench to a browser on this computer')
    .option('--port <number>', 'the port to listen on (default: 6327, or else any free one)', wholeNumber)
    .option('--open', 'open it in the default browser')
    .action(async (flags: { port?: number; open?: boolean }) => (await import('./serve.ts')).serveCommand(flags));
}
