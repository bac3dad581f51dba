// Measures `suggest` on what the authors of antlr/grammars-v4 did:
//   node scripts/run.js bench/patch-history.ts GIT-DIR [--part tune|report] [--cases N] [--timeout MS] [--list]
// Commits and grammars fall into the two parts by a hash. The weights of patches were adjusted on `tune` alone.
import { createHash } from 'node:crypto';
import { parseArgs } from 'node:util';
import { compareText } from '../core/base/collections.ts';
import { suggestPatches } from '../node/library.ts';
import { commitsOf, removalsOf, type Candidate, type Case } from './patches/cases.ts';
import { Repository } from './patches/repository.ts';
import { judgeOf, type Verdict } from './patches/verdicts.ts';
import { median, tablePrinter } from './table.ts';

interface Row {
  /** Of each patch. */
  verdicts: Verdict[];
  isCutShort: boolean;
  seconds: number;
}

const PARTS = ['tune', 'report'];
const COLUMNS: Record<string, (row: Row) => boolean | undefined> = {
  'A patch': ({ verdicts }) => verdicts.length > 0,
  'First loses': ({ verdicts }) => verdicts.at(0)?.loses,
  'In their rule': ({ verdicts }) => verdicts.at(0)?.isInPlace,
  'Right first': ({ verdicts }) => verdicts.at(0)?.isRight,
  'Same first': ({ verdicts }) => verdicts.at(0)?.isSame,
  'Right in five': ({ verdicts }) => verdicts.some(({ isRight }) => isRight),
  'Time ran out': ({ isCutShort }) => isCutShort,
};

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    part: { type: 'string', default: 'report' },
    cases: { type: 'string', default: '40' },
    timeout: { type: 'string', default: '5000' },
    list: { type: 'boolean', default: false },
  },
});
if (positionals.length !== 1 || !PARTS.includes(flags.part) || !(Number(flags.cases) > 0)) {
  console.error('Give the git directory of grammars-v4. --part is tune or report, and --cases is a count.');
  process.exit(2);
}

/** In the order of their hashes, so that a few are a fair sample. */
function* casesOf(candidates: readonly Candidate[]): Generator<Case> {
  const own = candidates
    .map(({ key, make }) => ({ make, hash: createHash('sha1').update(key).digest('hex') }))
    .filter(({ hash }) => PARTS[parseInt(hash.slice(-1), 16) % 2] === flags.part)
    .sort((a, b) => compareText(a.hash, b.hash));
  for (const { make } of own) {
    const made = make();
    if (made) yield made;
  }
}

async function rowOf(own: Case): Promise<Row> {
  const { name, before, valid } = own;
  const start = performance.now();
  const options = { ...before, notation: 'antlr' as const, valid, timeout: Number(flags.timeout) };
  const { patches, inconclusive, notes } = await suggestPatches(before.source, options);
  const seconds = (performance.now() - start) / 1000;
  const verdicts = patches.length > 0 ? patches.map(({ text }) => text).map(judgeOf(own)) : [];
  if (flags.list) console.error(name, JSON.stringify(verdicts[0] ?? {}), patches.at(0)?.summary ?? '', ...notes);
  return { verdicts, isCutShort: inconclusive !== null, seconds };
}

const repository = new Repository(positionals[0]);
const print = tablePrinter(['    Kind', 'Cases', ...Object.keys(COLUMNS), 'Median seconds']);
for (const [kind, candidates] of [
  ['Commits', commitsOf(repository)],
  ['Removals', removalsOf(repository, 1)],
] as const) {
  const rows: Row[] = [];
  for (const each of casesOf(candidates)) {
    rows.push(await rowOf(each));
    if (rows.length >= Number(flags.cases)) break;
  }
  const counts = Object.values(COLUMNS).map((holds) => rows.filter(holds).length);
  print([kind, ...[rows.length, ...counts].map(String), median(rows.map(({ seconds }) => seconds))?.toFixed(1) ?? '']);
}
