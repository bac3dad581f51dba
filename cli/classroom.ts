// The commands for what a course asks of a grammar: its transformations, and its intersection with an automaton.
import { Option, type Command } from 'commander';
import { AutomatonError } from '../core/regular/machine.ts';
import { locate, NearmissError } from '../core/base/errors.ts';
import { plural } from '../core/base/text.ts';
import { designOf, type IntersectResult } from '../core/tools/design.ts';
import { TRANSFORMS, type TransformName } from '../core/tools/transforms/transforms.ts';
import { readText } from '../node/files.ts';
import { EXIT, ReportedError } from './exit.ts';
import { wholeNumber, withGrammarFlags, withLanguageFlags } from './flags.ts';
import { loadLanguage, type LanguageFlags } from './input.ts';
import { asJson, asLines, writeGrammar, writeOut } from './output.ts';
import { formatDiagnostic, paintFor, printable } from './terminal.ts';

interface IntersectFlags extends LanguageFlags {
  grammar: string;
  regex?: string;
  automaton?: string;
  length?: number;
  printGrammar?: boolean;
  json?: boolean;
}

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

  withGrammarFlags(nearmiss.command('intersect'))
    .description("tell which of a grammar's sentences a regular expression or an automaton accepts")
    .addOption(
      new Option('--regex <expression>', 'over the terminals. A backslash makes a terminal of an operator').conflicts(
        'automaton',
      ),
    )
    .option('--automaton <file>', 'a typed automaton, or a .jff file')
    .option('--length <tokens>', 'count the sentences of this length too', wholeNumber)
    .option('--print-grammar', "print the intersection's grammar")
    .action(intersectCommand);
}

async function intersectCommand(flags: IntersectFlags): Promise<void> {
  const { regex, automaton: file, length } = flags;
  if (regex === undefined && file === undefined) throw new NearmissError('Give --regex or --automaton');
  const [name, text] = file === undefined ? ['--regex', regex ?? ''] : [file, await readText(file)];
  const design = designOf(await loadLanguage(flags.grammar, { ...flags, model: false }));
  const against = file === undefined ? { regex: text } : { automaton: text };
  const result = await design.intersect(against, { length, grammar: flags.printGrammar }).catch((error: unknown) => {
    if (!(error instanceof AutomatonError)) throw error;
    const problem = {
      kind: 'syntax',
      severity: 'error',
      from: error.offset,
      to: error.offset,
      message: error.message,
    } as const;
    console.error(formatDiagnostic(name, locate(text, problem), paintFor(process.stderr)));
    throw new ReportedError();
  });
  for (const note of result.notes) console.error(`${printable(name)}: warning: ${printable(note)}`);
  process.exitCode = result.empty ? EXIT.finding : EXIT.clean;
  if (flags.json) await writeOut(asJson(result));
  else if (result.grammar) await writeGrammar(flags.grammar, result.grammar);
  else await writeOut(asLines(reportIntersection(result, length)));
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
