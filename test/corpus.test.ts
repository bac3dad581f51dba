// `test`, `sample --cover` and `railroad`.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { builtinLanguage, compileLanguage } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { sentencesOf } from './support/oracle.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';

const grammarWith = (list) => `file = pair*
pair = KEY "=" value ";"
value = NUMBER | KEY | STRING | "[" ${list} "]" | "{" pair* "}"
KEY = /[a-z]+/
NUMBER = /\\d+/
STRING = /"[^"]*"/
@skip /#.*/
`;
const CONF = grammarWith('value ("," value)*');
const INTENDED = compileLanguage(grammarWith('(value ("," value)* ","?)?'));
const FILLER = 'name = web; # a note\nlimits = { soft = [1, 2]; hard = 3; };\n'.repeat(40);
const FILES = {
  'conf.nmg': CONF,
  'good/a.conf': `${FILLER}ports = [80, 443,];\n${FILLER}`,
  'good/b.conf': 'x = { users = [ann, [1, 2], bob,]; };\ny = [];',
  'good/c.conf': 'none = [];',
  'good/d.conf': FILLER,
  'good/deep/e.conf': 'l = [a,];',
  'bad/a.conf': 'x = ;',
  'bad/b.conf': 'x = 1;',
};

function tested(folder, ...args) {
  const { stdout, status, stderr } = nearmiss(['test', ...args, '--json'], '', folder);
  return { status, ...JSON.parse(stdout || JSON.stringify({ stderr })) };
}

describe('test', () => {
  const folder = folderWith(FILES);
  const args = ['conf.nmg', '--valid', 'good', '--invalid', 'bad'];

  test('groups the failures by cause, the commonest first, whatever the number of processes', () => {
    const report = tested(folder, ...args);
    expect(report).toMatchObject({ status: 1, passed: 2, failed: 5 });
    expect(
      report.failures.map(
        ({ file, line, column, cause }) => `${cause} ${file.replaceAll('\\', '/')}:${line}:${column}`,
      ),
    ).toEqual([
      '0 good/a.conf:81:18',
      '0 good/b.conf:1:33',
      '0 good/deep/e.conf:1:8',
      '1 good/c.conf:1:9',
      '2 bad/b.conf:1:1',
    ]);
    expect(tested(folder, ...args, '--jobs', '2')).toEqual(report);
  });

  test('shrinks each to a small text that fails in the same way, and that the intended grammar takes', async () => {
    for (const { smallest, message } of tested(folder, 'conf.nmg', '--valid', 'good').failures) {
      expect(smallest.length, smallest).toBeLessThan(20);
      expect((await compileLanguage(CONF).parse(smallest)).diagnostics[0].message).toBe(message);
      expect((await INTENDED.parse(smallest)).valid, smallest).toBe(true);
    }
  });

  test('names the alternatives that no valid text uses', () => {
    const { coverage } = tested(folder, 'conf.nmg', '--valid', 'good/d.conf');
    expect(coverage).toMatchObject({
      alternatives: 9,
      covered: 8,
      uncovered: [{ rule: 'value', text: 'STRING', line: 3, column: 24 }],
    });
  });

  test("runs the grammar's own examples, and has nothing to say of a grammar with no text", () => {
    const own = folderWith({
      'a.nmg': `${CONF}@valid "a = 1;"\n@valid "a = 1;;"\n@repair "a = 1" -> "a = 2;"\n`,
      'b.nmg': CONF,
      binary: Buffer.from([0, 1, 0, 0, 2, 0xff]),
    });
    expect(tested(own, 'a.nmg').failures).toMatchObject([
      { file: 'a.nmg', line: 9, kind: 'refused' },
      { line: 10, kind: 'repair' },
    ]);
    expect(tested(own, 'b.nmg')).toMatchObject({ status: 2, stderr: expect.stringContaining('nothing to test') });
    expect(tested(own, 'b.nmg', '--invalid', 'binary')).toMatchObject({ status: 1, failures: [{ kind: 'unchecked' }] });
    expect(tested(own, 'b.nmg', '--valid', 'absent')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('absent'),
    });
  });

  test('keeps trees as snapshots, which a change of spacing leaves alone', () => {
    const own = folderWith({ 'sums.nmg': 'sum = sum "-" N | N\nN = /\\d/', 'texts/a': '1-2-3' });
    const run = (...flags) => tested(own, 'sums.nmg', '--valid', 'texts', '--snapshots', 'trees', ...flags);
    expect(run().failures).toMatchObject([{ kind: 'snapshot', message: expect.stringContaining('no snapshot yet') }]);
    expect(run('--update').status).toBe(0);
    expect(readFileSync(path.join(own, 'trees/texts/a.tree'), 'utf8')).toBe(
      readFileSync('test/fixtures/snapshot-1.tree', 'utf8'),
    );
    writeFileSync(path.join(own, 'texts/a'), '1 - 2\r\n- 3');
    expect(run().status).toBe(0);
    writeFileSync(path.join(own, 'sums.nmg'), 'sum = N "-" sum | N\nN = /\\d/');
    expect(run().failures).toMatchObject([{ message: 'Its tree has N "1", where line 3 of its snapshot has sum' }]);
  });
});

describe('a cover', () => {
  test('uses every rule that a sentence can, by brute force', async () => {
    for (let seed = 0; seed < 40; seed++) {
      const rules = randomRules(seeded(seed));
      const cover = (await compileLanguage(plainSource(rules)).sample({ cover: true, longest: 6 })).map(({ tokens }) =>
        tokens.join(''),
      );
      const longest = Math.max(...cover.map(({ length }) => length), 0);
      if (longest > 7) continue;
      expect(sentencesOf(rules, longest), `${seed}`).toEqual(expect.arrayContaining(cover));
      // With a mark in one alternative, the sentences that have the mark are those that use it.
      for (const [name, alternatives] of Object.entries(rules)) {
        for (const at of alternatives.keys()) {
          const marked = { ...rules, [name]: [...alternatives, [...alternatives[at], '!']] };
          const users = sentencesOf(marked, longest + 1).flatMap((word) =>
            word.includes('!') ? word.replaceAll('!', '') : [],
          );
          if (users.some((word) => word.length <= longest))
            expect(
              cover.some((word) => users.includes(word)),
              `${seed} ${name} ${at}`,
            ).toBe(true);
        }
      }
    }
  });

  test.each(['json', 'python', 'excel'])(
    'of %s is few valid texts, and its near misses are invalid and one edit away',
    async (name) => {
      const language = builtinLanguage(name);
      const cover = await language.sample({ cover: true });
      const folder = folderWith(Object.fromEntries(cover.map(({ text }, at) => [`texts/${at}`, text])));
      const { failed, coverage } = tested(folder, name, '--valid', 'texts', '--include', '*', '--jobs', '1');
      expect([failed, coverage.share, cover.length < coverage.alternatives / 5]).toEqual([0, 1, true]);
      const misses = await language.sample({ cover: true, invalid: true });
      expect(misses.length).toBeGreaterThan(2 * cover.length);
      for (const { text, tokens } of misses) {
        expect((await language.parse(text)).valid).toBe(false);
        expect(
          cover.some((sentence) => isOneEditApart(sentence.tokens, tokens)),
          text,
        ).toBe(true);
      }
    },
  );

  test('varies the spellings', async () => {
    const language = compileLanguage('row = N N N N\nN = /0x[0-9a-f]+|\\d+(\\.\\d+)?/');
    expect(new Set((await language.sample({ cover: true }))[0].text.split(' ')).size).toBe(4);
  });
});

function isOneEditApart(a, b) {
  const at = [...a.keys(), a.length].find((index) => a[index] !== b[index]);
  const sameAfter = (i, j) => a.slice(at + i).join('\n') === b.slice(at + j).join('\n');
  return at !== undefined && (sameAfter(1, 1) || sameAfter(0, 1) || sameAfter(1, 0));
}

test("the railroad page has every rule, its links lead somewhere, and a grammar's text stays text", () => {
  const folder = folderWith({ 'a.nmg': 'list = item+ % "<b>"\nitem = NAME | "(" list ")"\nNAME = /[a-z]+/\n' });
  const { stdout } = nearmiss(['railroad', 'a.nmg'], '', folder);
  const all = (pattern) => [...new Set(Array.from(stdout.matchAll(pattern), ([, name]) => name))].sort();
  expect([all(/<section id="(\w+)"/g), all(/href="#(\w+)"/g)]).toEqual(Array(2).fill(['NAME', 'item', 'list']));
  expect([stdout.match(/<svg/g).length, stdout.includes('>&#60;b&#62;</text>'), stdout.includes('<b>')]).toEqual([
    2,
    true,
    false,
  ]);
});
