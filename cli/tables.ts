import { Option, type Command } from 'commander';
import { plural, positionsIn } from '../core/base/text.ts';
import { designOf } from '../core/tools/design.ts';
import { conflictLines } from '../core/tools/conflicts/conflicts.ts';
import { TABLE_FORMATS } from '../core/base/table-text.ts';
import { TABLE_KINDS, type TableKind } from '../core/parsers/tables/kinds.ts';
import { inWords, type TablesOptions, type TablesResult } from '../core/tools/conflicts/tables.ts';
import { EXIT } from './exit.ts';
import { withLanguageFlags } from './flags.ts';
import { loadLanguage, readGrammarFile, type LanguageFlags } from './input.ts';
import { asJson, asLines, writeOut } from './output.ts';
import { formatDiagnostic, paintFor, printable } from './terminal.ts';

type Flags = LanguageFlags & TablesOptions & { json?: boolean };

/** A larger table is printed only on request. */
const MOST_ROWS = 40;
const MOST_CONFLICTS = 20;

export function addTablesCommand(nearmiss: Command): void {
  withLanguageFlags(nearmiss.command('tables'))
    .description("build a grammar's LL or LR parse table, and explain its conflicts")
    .argument('<grammar>', 'a grammar file or a built-in name')
    .addOption(new Option('--kind <kind>').choices(Object.keys(TABLE_KINDS)).default('lalr1'))
    .addOption(new Option('--format <format>', 'print the table alone').choices(TABLE_FORMATS))
    .option('--json', 'print one JSON object')
    .action(tablesCommand);
}

async function tablesCommand(name: string, flags: Flags): Promise<void> {
  const design = designOf(await loadLanguage(name, { ...flags, model: false }));
  const result = await design.tables(flags);
  const { conflicts, states, table } = result;
  process.exitCode = conflicts.length > 0 ? EXIT.finding : EXIT.clean;
  if (flags.json) return writeOut(asJson(result));
  if (table !== undefined) return writeOut([process.stdout.isTTY ? printable(table) : table]);
  const positionOf = positionsIn((await readGrammarFile(name, { ...flags, model: false })).source);
  const told = conflicts.slice(0, MOST_CONFLICTS).map((conflict) => {
    const [message, ...rest] = conflictLines(conflict);
    const { from, to } = conflict.choices[conflict.choices.length - 1];
    const place = result.kind === 'll1' ? '' : `State ${conflict.state}: `;
    return formatDiagnostic(
      name,
      {
        kind: 'conflict',
        severity: 'warning',
        from,
        to,
        ...positionOf(from),
        message: place + message,
        hint: rest.join('\n'),
      },
      paintFor(process.stdout),
    );
  });
  const shown =
    states <= MOST_ROWS
      ? (await design.tables({ ...flags, format: 'text' })).table
      : `The table is large. --format prints it.\n`;
  const more = conflicts.length > MOST_CONFLICTS ? ['--json lists more conflicts.'] : [];
  await writeOut(asLines([printable(shown ?? ''), ...told, ...more, ...summaryOf(result)]));
}

function summaryOf(result: TablesResult): string[] {
  const { kind, states, classes } = result;
  const named = (answer: boolean | null) =>
    Object.entries(classes)
      .flatMap(([each, own]) => (own === answer ? TABLE_KINDS[each as TableKind] : []))
      .join(', ');
  return [
    `${TABLE_KINDS[kind]}: ${plural(states, kind === 'll1' ? 'row' : 'state')}, ${inWords(result, kind)}.`,
    [
      named(true) && `It is ${named(true)}.`,
      named(false) && `It is not ${named(false)}.`,
      named(null) && `Its ${named(null)} table is too large to tell.`,
    ]
      .filter(Boolean)
      .join(' '),
  ];
}
