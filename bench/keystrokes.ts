// How long the window waits after a key, with a large grammar loaded. CORPUS is a checkout of antlr/grammars-v4.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { EngineMethods } from '../core/service/methods.ts';
import type { GrammarSource } from '../core/protocol/messages.ts';
import { BUILTINS } from '../grammars/index.ts';
import { includesOf } from '../node/files.ts';
import { RESOURCES } from '../node/resources.ts';
import { median, milliseconds, tablePrinter } from './table.ts';

const PYTHON = 'rows = [(c.name, sum(o.total)) for c in customers if c.city == "Oslo" and len(c.orders) > 2]';
const SQL =
  "SELECT c.name, SUM(o.total) FROM customers c JOIN orders o ON o.id = c.id WHERE c.city = 'Oslo' GROUP BY c.name;";
const SQL_GRAMMARS = [
  'sqlite/SQLiteParser.g4',
  'postgresql/PostgreSQLParser.g4',
  'mysql/Positive-Technologies/MySqlParser.g4',
  'snowflake/SnowflakeParser.g4',
  'tsql/TSqlParser.g4',
  'plsql/PlSqlParser.g4',
];

export async function benchmarkKeystrokes(corpus: string): Promise<void> {
  console.log('\nMilliseconds to load a grammar, and then to answer each key of a line that is typed in.\n');
  const print = tablePrinter(['grammar                ', 'load', 'median', '9 in 10', 'slowest']);
  const measure = async (name: string, grammar: GrammarSource, line: string) => {
    const methods = new EngineMethods(BUILTINS, RESOURCES);
    const { signal } = new AbortController();
    const start = performance.now();
    const answer = (text: string) =>
      methods.analyze({ grammar, text, options: { timeout: 5_000 } }, signal, () => undefined);
    await answer(line.slice(1));
    const load = performance.now() - start;
    const times = [] as number[];
    for (let length = 1; length <= line.length; length++) {
      const typed = performance.now();
      await answer(line.slice(0, length));
      times.push(performance.now() - typed);
    }
    times.sort((a, b) => a - b);
    print([
      name,
      ...[load, median(times), times[Math.floor(0.9 * times.length)], Math.max(...times)].map(milliseconds),
    ]);
  };
  await measure('python', { source: BUILTINS[0].source, notation: 'native' }, PYTHON);
  for (const file of SQL_GRAMMARS.map((each) => path.join(corpus, 'sql', each))) {
    const source = readFileSync(file, 'utf8');
    await measure(
      path.basename(file),
      { source, notation: 'antlr', includes: await includesOf(file, source, 'antlr') },
      SQL,
    );
  }
}
