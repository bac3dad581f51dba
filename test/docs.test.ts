import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LIMITS } from '../core/base/limits.ts';
import { readGrammar } from '../core/grammar/resolve.ts';
import { compileLanguage } from '../node/library.ts';
import { nearmiss } from './support/cli.ts';
import { expectExampleMet } from './support/examples.ts';

const page = (name) => readFileSync(`docs/${name}.md`, 'utf8');
const blocks = (name, kind) =>
  Array.from(page(name).matchAll(new RegExp(`\`\`\`${kind}\n([^]*?)\n\`\`\``, 'g')), ([, block]) => block);

test.each([
  ['tidy', 'plain'],
  ['nmg', 'native'],
])('the %s grammars compile, and meet their examples', async (kind, notation) => {
  expect(blocks('notations', kind)).not.toEqual([]);
  for (const source of blocks('notations', kind)) {
    const language = compileLanguage(source);
    expect(language.diagnostics).toEqual([]);
    for (const example of readGrammar(source, notation).grammar.examples) await expectExampleMet(language, example);
  }
});

test('the library example prints what its comments say', () => {
  const [program] = blocks('library', 'js');
  const { stdout } = spawnSync(process.execPath, ['--input-type=module'], { input: program, encoding: 'utf8' });
  expect(stdout.trimEnd().split('\n')).toEqual(Array.from(program.matchAll(/\/\/ (.*)/g), ([, printed]) => printed));
});

test('the command line example prints what is shown', () => {
  const [, input, command, shown] = /^\$ echo '(.*)' \| nearmiss (.*)\n([^]*)/.exec(
    blocks('command-line', 'console')[0],
  );
  expect(nearmiss(command.split(' '), input).stdout).toBe(`${shown}\n`);
});

test('so does the one of check', () => {
  const [, command, shown] = /^\$ nearmiss (.*)\n([^]*)/.exec(blocks('design', 'console')[0]);
  expect(nearmiss(command.split(' ')).stdout).toBe(`${shown}\n`);
});

test('and the one of fix', () => {
  const [, input, command, shown] = /^\$ printf '(.*)' \| nearmiss (.*)\n([^]*)/.exec(blocks('files', 'console')[0]);
  const { stdout, stderr } = nearmiss(command.split(' '), input.replaceAll('\\n', '\n'));
  expect(stderr + stdout).toBe(`${shown}\n`);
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
