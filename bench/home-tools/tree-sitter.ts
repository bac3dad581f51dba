// Against the tests of tree-sitter's grammars. TREE_SITTER_GRAMMARS names a folder of their repositories.
// With `tree-sitter` and a C compiler on the PATH, it is also asked about each valid test with a word or a sign cut out.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync, cpSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Random } from '../../core/base/random.ts';
import { compileLanguage, type Language } from '../../node/library.ts';

const CUTS_PER_TEST = 3;
const LEAST_ACCEPTED = 0.97;

interface Case {
  title: string;
  text: string;
  isValid: boolean;
}

function casesIn(repository: string): Case[] {
  const folder = ['test/corpus', 'corpus'].map((each) => path.join(repository, each)).find(existsSync) as string;
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.flatMap(({ parentPath, name }) => {
    const [, ...parts] = readFileSync(path.join(parentPath, name), 'utf8').split(
      /^={3,}\S*\r?\n((?:[^=\r\n].*\r?\n)+)={3,}\S*\r?\n/m,
    );
    return parts.flatMap((header, at) => {
      if (at % 2 === 1 || /^:skip/m.test(header)) return [];
      const body = parts[at + 1];
      const dividers = [...body.matchAll(/^-{3,}\S*\r?$/gm)].sort((a, b) => a[0].length - b[0].length);
      const end = dividers.at(-1)?.index ?? body.length;
      const isValid = !/^:error/m.test(header) && !/\((?:ERROR|MISSING|UNEXPECTED)\b/.test(body.slice(end));
      return { title: header.split('\n')[0], text: body.slice(0, end).replace(/\r?\n$/, ''), isValid };
    });
  });
}

function cutsOf({ title, text }: Case, random: Random): Omit<Case, 'isValid'>[] {
  const pieces = [...text.matchAll(/\w+|\S/gu)];
  return Array.from({ length: Math.min(CUTS_PER_TEST, pieces.length) }, () => {
    const { 0: piece, index } = random.pick(pieces);
    const cut = text.slice(0, index) + text.slice(index + piece.length);
    return { title: `${title}, without ${piece} at ${index}`, text: cut };
  });
}

/** Undefined if tree-sitter is not installed. */
function judged(repository: string, cases: readonly Omit<Case, 'isValid'>[]): Case[] | undefined {
  const cwd = mkdtempSync(path.join(tmpdir(), 'nearmiss-'));
  const env = { ...process.env, TREE_SITTER_LIBDIR: cwd, CFLAGS: '-O0' };
  const run = (...words: string[]) =>
    spawnSync('tree-sitter', words, { cwd, env, encoding: 'utf8', maxBuffer: 2 ** 28 });
  try {
    cpSync(path.join(repository, 'src'), path.join(cwd, 'src'), { recursive: true });
    if (!existsSync(path.join(cwd, 'src/parser.c')) && run('generate', 'src/grammar.json').error) return undefined;
    const names = cases.map((_, at) => `case-${at}.txt`);
    cases.forEach(({ text }, at) => writeFileSync(path.join(cwd, names[at]), text));
    const { error, status, stdout, stderr } = run('parse', '--quiet', '--debug', 'normal', ...names);
    if (error) return undefined;
    const refused = new Set(stdout.match(/^case-\d+\.txt/gm));
    if (status !== 0 && refused.size === 0) throw new Error(stderr);
    // The command passes a text that lacks only a hidden token, so its log is read too.
    const logs = stderr.split(/^new_parse$/m).slice(1);
    return cases.map((each, at) => ({
      ...each,
      isValid: !refused.has(names[at]) && !logs[at].includes('recover_with_missing'),
    }));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

async function agreement(language: Language, what: string, cases: readonly Case[]): Promise<number> {
  let agreed = 0;
  let single = 0;
  for (const { title, text, isValid } of cases) {
    const { valid, trees, diagnostics } = await language.parse(text);
    agreed += Number(valid === isValid);
    single += Number(valid && isValid && trees === '1');
    const why = diagnostics.map(({ line, column, message }) => `${line}:${column}: ${message}`).at(0) ?? 'accepted';
    if (valid !== isValid) console.log(`    ${title}: ${why}`);
  }
  console.log(`  ${agreed} of ${cases.length} ${what}${single > 0 ? `, ${single} with one tree` : ''}`);
  return agreed / cases.length;
}

export async function runTreeSitterTests(): Promise<void> {
  const folder = process.env.TREE_SITTER_GRAMMARS;
  if (!folder) return console.log('tree-sitter: skipped. Set TREE_SITTER_GRAMMARS to a folder of its grammars');
  for (const name of readdirSync(folder)) {
    const repository = path.join(folder, name);
    const source = readFileSync(path.join(repository, 'src/grammar.json'), 'utf8');
    const hasScanner = ((JSON.parse(source) as { externals?: unknown[] }).externals?.length ?? 0) > 0;
    console.log(`tree-sitter: ${name}${hasScanner ? ', which has a scanner' : ''}`);
    const language = compileLanguage(source, { notation: 'tree-sitter' });
    const cases = casesIn(repository);
    const valid = cases.filter(({ isValid }) => isValid);
    const broken = cases.filter(({ isValid }) => !isValid);
    const accepted = await agreement(language, 'valid tests are accepted', valid);
    const refused = await agreement(language, 'broken tests are refused', broken);
    if (hasScanner) continue;
    if (accepted < LEAST_ACCEPTED || refused < 1) process.exitCode = 1;
    const random = new Random(1);
    const cuts = judged(
      repository,
      valid.flatMap((each) => cutsOf(each, random)),
    );
    if (cuts) await agreement(language, 'cut tests have the verdict of tree-sitter', cuts);
  }
}
