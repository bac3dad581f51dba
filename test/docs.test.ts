import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { LIMITS } from '../core/base/limits.ts';
import { readGrammar } from '../core/language/read.ts';
import { compileLanguage } from '../node/library.ts';
import { expectExampleMet } from './support/examples.ts';

const page = (name) => readFileSync(`docs/${name}.md`, 'utf8');
const blocks = (name, kind) =>
  Array.from(page(name).matchAll(new RegExp(`\`\`\`${kind}\n([^]*?)\n\`\`\``, 'g')), ([, block]) => block);

test.each([
  ['notations', 'tidy', 'plain'],
  ['notations', 'nmg', 'native'],
  ['tokens', 'nmg', 'native'],
  ['error-model', 'nmg', 'native'],
  ['textbook', 'nmt', 'textbook'],
])('the grammars of %s in %s compile, and meet their examples', async (name, kind, notation) => {
  expect(blocks(name, kind)).not.toEqual([]);
  for (const source of blocks(name, kind)) {
    const language = compileLanguage(source, { notation });
    expect(language.diagnostics).toEqual([]);
    for (const example of readGrammar(source, notation).grammar.examples) await expectExampleMet(language, example);
  }
});

test('the automaton accepts an even number of a', async () => {
  const [automaton] = blocks('intersection', 'automaton');
  const { words } = await compileLanguage('START -> a START | b START | ε').intersect({ automaton }, { length: 5 });
  expect(words).toBe('16');
});

test('the library example prints what its comments say', () => {
  const [program] = blocks('library', 'js');
  const { stdout } = spawnSync(process.execPath, ['--input-type=module'], { input: program, encoding: 'utf8' });
  expect(stdout.trimEnd().split('\n')).toEqual(Array.from(program.matchAll(/\/\/ (.*)/g), ([, printed]) => printed));
});

describe('a command prints what is shown', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'nearmiss-'));
  afterAll(() => rmSync(cwd, { recursive: true }));
  const [first, minus] = blocks('tutorial', 'nmt');
  writeFileSync(join(cwd, 'first.nmt'), first);
  writeFileSync(join(cwd, 'minus.nmt'), minus);
  // A block that begins with a file's name, as a comment, is that file.
  for (const file of readdirSync('docs').filter((name) => name.endsWith('.md')))
    for (const block of blocks(file.slice(0, -3), '\\w+')) {
      const name = /^# (\w+\.\w+)\n/.exec(block)?.[1];
      if (name) writeFileSync(join(cwd, name), `${block}\n`);
    }
  // The formula languages' page needs files of its own, and test/formulas.test.ts runs it.
  const sessions = readdirSync('docs')
    .flatMap((file) => (file.endsWith('.md') && file !== 'formulas.md' ? blocks(file.slice(0, -3), 'console') : []))
    .map((block) => /^\$ (?:(?:echo|printf) '(.*)' \| )?nearmiss (.*)\n([^]*)/.exec(block))
    .map(([, input = '', command, shown]) => [command, input, shown]);

  test.each(sessions)('%s', (command, input, shown) => {
    const words = command.match(/'.*?'|\S+/g).map((word) => word.replace(/^'(.*)'$/, '$1'));
    const { stdout, stderr } = spawnSync(process.execPath, [resolve('dist/cli.js'), ...words], {
      cwd,
      input: input.replaceAll('\\n', '\n'),
      encoding: 'utf8',
    });
    expect(stderr + stdout).toBe(`${shown}\n`);
  });
});

test('every link between pages leads to a heading', () => {
  const anchorsOf = (file) =>
    Array.from(readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const files = ['README.md', ...readdirSync('docs').flatMap((file) => (file.endsWith('.md') ? `docs/${file}` : []))];
  const broken = files.flatMap((file) =>
    Array.from(readFileSync(file, 'utf8').matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)).flatMap(
      ([link, path, anchor]) => {
        const target = path ? join(dirname(file), path) : file;
        return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${file}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});

test('every limit is stated', () => {
  const stated = Array.from(
    page('limits').matchAll(/^\| +([\d,]+) \| (.*?) +\|$/gm),
    ([, max, what]) => `${max.replaceAll(',', '')} ${what}`,
  );
  expect(stated.sort()).toEqual(
    Object.values(LIMITS)
      .map(({ max, what }) => `${max} ${what}`)
      .sort(),
  );
});
