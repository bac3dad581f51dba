// The commands for what a course asks of one grammar: its transformations, and its pushdown automaton.
import { Option, type Command } from 'commander';
import { Budget } from '../core/base/budget.ts';
import { tableText } from '../core/base/table-text.ts';
import { terminalNames } from '../core/grammar/grammar.ts';
import { lex } from '../core/lexer/lexer.ts';
import { designOf } from '../core/tools/design.ts';
import { acceptingRun } from '../core/tools/pushdown/run.ts';
import { stepsOfConversion, stepsOfRun } from '../core/tools/pushdown/steps.ts';
import { pushdownOf } from '../core/tools/pushdown/top-down.ts';
import { TRANSFORMS, type TransformName } from '../core/tools/transforms/transforms.ts';
import { EXIT } from './exit.ts';
import { withGrammarFlags, withLanguageFlags } from './flags.ts';
import { loadLanguage, readInput, type LanguageFlags } from './input.ts';
import { asJson, writeGrammar, writeOut } from './output.ts';
import { printable } from './terminal.ts';

export function addClassroomCommands(nearmiss: Command): void {
  withLanguageFlags(nearmiss.command('transform'))
    .description('print a grammar of the same language, in another form')
    .argument('<grammar>', 'a grammar file or a built-in name')
    .addOption(new Option('--to <form>').choices(TRANSFORMS).makeOptionMandatory())
    .option('--steps', 'print the grammar after each step')
    .option('--json', 'print one JSON object')
    .action(async (name: string, flags: LanguageFlags & { to: TransformName; steps?: boolean; json?: boolean }) => {
      const result = designOf(await loadLanguage(name, { ...flags, model: false })).transform(flags.to, flags);
      if (flags.json) return writeOut(asJson(result));
      const steps = result.steps?.map(({ title, note, text }, at) => `# ${at}. ${title}. ${note}\n${text}`);
      await writeGrammar(name, { ...result, text: steps?.join('\n') ?? result.text });
    });

  withGrammarFlags(nearmiss.command('run'))
    .description("show an accepting run of a pushdown automaton, or of a grammar's, with its stack")
    .argument('[file]', 'the text (default: standard input)')
    .action(runCommand);

  withLanguageFlags(nearmiss.command('pushdown'))
    .description('show the steps from a grammar to its pushdown automaton, or from an automaton to its grammar')
    .argument('<grammar>', 'a grammar, a pushdown automaton or a built-in name')
    .action(async (name: string, flags: LanguageFlags) => {
      const { grammar } = await loadLanguage(name, { ...flags, model: false });
      await writeOut([printable(tableText(stepsOfConversion(grammar).table, 'text'))]);
    });
}

async function runCommand(
  file: string | undefined,
  flags: LanguageFlags & { grammar: string; json?: boolean },
): Promise<void> {
  const { grammar } = await loadLanguage(flags.grammar, { ...flags, model: false });
  const { name, text } = await readInput(file);
  const pushdown = pushdownOf(grammar);
  const input = terminalNames(grammar, lex(grammar, text).word);
  const run = await new Budget().finish('run', acceptingRun(pushdown, input));
  process.exitCode = run ? EXIT.clean : EXIT.finding;
  const steps = run?.map(({ state, read, stack }) => ({ state: pushdown.states[state].name, read, stack }));
  if (flags.json) return writeOut(asJson({ accepted: run !== undefined, run: steps ?? [] }));
  const how = pushdown.accepts === 'final' ? 'by final state' : 'by empty stack';
  const table = run ? tableText(stepsOfRun(pushdown, input, run).table, 'text') : '';
  await writeOut([printable(`${table}${name}: ${run ? 'accepted' : 'no run accepts it'} ${how}\n`)]);
}
