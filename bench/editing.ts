// How long the window waits after an edit of the Python grammar, for its diagnostics and then its repairs.
import { EngineMethods } from '../core/service/methods.ts';
import { BUILTINS } from '../grammars/index.ts';
import { RESOURCES } from '../node/resources.ts';
import { median, milliseconds, tablePrinter } from './table.ts';

const EDITS = 21;

/** Each gives another text for each count, so that none is found compiled. */
const KINDS: Record<string, (source: string, count: number) => string> = {
  'a new rule': (source, count) =>
    source.replace('| "pass"', `| "pass" rule${count} | "pass"`).concat(`\nrule${count} = name+`),
  'a new keyword': (source, count) => source.replace('| "pass"', `| "word${count}" | "pass"`),
};

export async function benchmarkEditing(text: string): Promise<void> {
  const methods = new EngineMethods(BUILTINS, RESOURCES);
  const { signal } = new AbortController();
  console.log(`\nMilliseconds from an edit of the Python grammar, as medians of ${EDITS}, with 80 tokens to repair.\n`);
  const print = tablePrinter(['the edit adds', 'diagnostics', 'repairs', 'neural order']);
  for (const [kind, edited] of Object.entries(KINDS)) {
    const runs: number[][] = [];
    for (let count = 0; count < EDITS; count++) {
      const grammar = { source: edited(BUILTINS[0].source, count), notation: BUILTINS[0].notation };
      const start: number = performance.now();
      const times: number[] = [];
      const note = () => times.push(performance.now() - start);
      if (!(await methods.check(grammar, signal)).usable) throw new Error(`The grammar with ${kind} has errors`);
      note();
      await methods.analyze({ grammar, text, options: {} }, signal, (foretaste) => 'draft' in foretaste && note());
      note();
      runs.push(times);
    }
    print([kind, ...runs[0].map((_, step) => milliseconds(median(runs.map((times) => times[step]))))]);
  }
}
