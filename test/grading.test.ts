import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Exercise } from '../core/tools/grading/grade.ts';
import { readHomework } from '../core/tools/grading/homework.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { sentencesOf } from './support/oracle.ts';
import { jflapPushdown } from './support/pushdown.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';

const ANBN = 'S → aSb | ε';
const move = (from, to, read, pop, push) => ({ from, to, read, pop, push });
const BY_EMPTY_STACK = {
  finals: [false, true],
  moves: [move(0, 0, 'a', '', 'A'), move(0, 1, '', '', ''), move(1, 1, 'b', 'A', ''), move(1, 1, '', 'Z', '')],
};

async function graded(reference, source, { name = 'answer.txt', ...options } = {}) {
  const exercise = await Exercise.of(readHomework({ name: 'reference', source: reference }).grammar, options);
  return exercise.grade({ name, source });
}

test('the verdict, the counterexamples and the score are those of brute force', async () => {
  const verdicts = new Set();
  for (let seed = 0; seed < 120; seed++) {
    const random = seeded(seed);
    const reference = randomRules(random);
    const submission = {
      ...reference,
      START: [...reference.START.slice(random.below(2)), [random.pick(['a', 'START'])]],
    };
    const [wanted, given] = [reference, submission].map((rules) => sentencesOf(rules, 5));
    if (wanted.length === 0) continue;
    const grade = await graded(plainSource(reference), plainSource(submission), { length: 5 });
    const only = {
      gained: given.filter((word) => !wanted.includes(word)),
      lost: wanted.filter((word) => !given.includes(word)),
    };
    for (const [side, words] of Object.entries(only)) {
      expect(grade[side]?.length ?? Infinity, `${seed}`).toBe(Math.min(...words.map(({ length }) => length)));
      if (grade[side]) expect(words).toContain(grade[side].join(''));
    }
    const either = [...new Set([...wanted, ...given])];
    const shares = [...new Set(either.map(({ length }) => length))].map((length) => {
      const own = either.filter((word) => word.length === length);
      return own.filter((word) => wanted.includes(word) && given.includes(word)).length / own.length;
    });
    expect(grade.score).toBeCloseTo(shares.reduce((sum, share) => sum + share) / shares.length, 3);
    expect([grade.verdict, grade.checkedUpTo]).toEqual([
      only.gained.length + only.lost.length > 0 ? 'differs' : 'equal',
      5,
    ]);
    verdicts.add(grade.verdict);
  }
  expect(verdicts.size).toBe(2);
});

test.each([
  ['with e for the empty word', ANBN, 'S -> aSb | e'],
  ['with several rules and no START', ANBN, 'S -> A | ε\nA -> a B\nB -> S b'],
  ['with a word that the reference has as one terminal', 'S → S + ab | ab\n@terminals ab', 'S -> ab+S | ab'],
  [
    'as a typed pushdown automaton',
    ANBN,
    'start p\nby empty stack\np -> p: a, ε / A\np -> q: ε, ε / ε\nq -> q: b, A / ε\nq -> q: ε, Z / ε',
  ],
  ['as a finite automaton', 'S → aS | b', 'start p\nfinal q\np -> p: a\np -> q: b'],
  [
    "as JFLAP's regular expression",
    'start p\nfinal q\np -> p: a\np -> q: b',
    '<structure><type>re</type><expression>a*b</expression></structure>',
  ],
])('a right answer is equal %s', async (_, reference, source) => {
  expect(await graded(reference, source)).toMatchObject({ verdict: 'equal', score: 1, gained: null, lost: null });
});

test('a JFLAP automaton that is right by empty stack is told so', async () => {
  const { verdict, notes } = await graded(ANBN, jflapPushdown(BY_EMPTY_STACK), { name: 'a.jff' });
  expect([verdict, notes]).toEqual(['differs', ['It would be equal if it accepted by empty stack']]);
});

test('nothing is called equal that was not compared', async () => {
  expect(await graded(ANBN, ANBN, { timeout: 0 })).toMatchObject({ verdict: 'inconclusive', score: null });
  expect(await graded('S → aaa', 'S → bbb', { length: 2 })).toMatchObject({ verdict: 'inconclusive', score: null });
  expect(await graded(`S → a | ${'b'.repeat(30)}`, 'S → a')).toMatchObject({ verdict: 'differs' });
  expect(await graded(ANBN, 'S → aSb')).toMatchObject({ verdict: 'differs', score: 0, lost: [] });
});

test.each([
  ['cnf', 'T → A X | A B | ε\nS → A X | A B\nX → S B\nA → a\nB → b', true],
  ['cnf', 'S → A X | ε\nX → S B\nA → a\nB → b', false],
  ['cnf', ANBN, false],
  ['gnf', 'S → a S B | a B\nB → b', true],
  ['gnf', 'S → a S b | a b', false],
  ['unambiguous', ANBN, true],
  ['unambiguous', 'S → aSb | ab | ε', false],
  ['ll1', ANBN, true],
  ['ll1', 'S → aSb | ab', false],
  ['no-left-recursion', 'list = "a"* "b"*', true],
  ['no-left-recursion', 'S → A S b | a\nA → ε | a', false],
  ['ll1', jflapPushdown(BY_EMPTY_STACK), false],
])('the requirement %s, of %j', async (name, source, met) => {
  expect((await graded(ANBN, source, { requirements: [name] })).requirements).toMatchObject([{ name, met }]);
});

test("a bad file costs only its own row, and students' text stays text", () => {
  const folder = folderWith({
    'answer.nmt': ANBN,
    'class/=1+1.txt': 'S → aSb | <script> | ε\n@terminals <script>',
    'class/binary.jff': Buffer.from([0, 1, 2, 0, 0xff, 0, 0, 7]),
    'class/essay.txt': 'I ran out of time',
    'class/huge.txt': 'S → a\n'.repeat(50_000),
    'class/right.nmt': 'S → aSb | ab | ε',
    'class/turing.jff': '<structure><type>turing</type></structure>',
  });
  const cwd = path.join(folder, 'class');
  const args = ['grade', '../answer.nmt', '.', '--csv', 'marks.csv', '--feedback', 'pages', '--json'];
  nearmiss(args, '', cwd);
  const { stdout, status } = nearmiss(args, '', cwd);
  const verdicts = JSON.parse(stdout).submissions.map(({ file, verdict }) => `${file} ${verdict}`);
  expect([status, verdicts]).toEqual([
    1,
    [
      '=1+1.txt differs',
      'binary.jff unreadable',
      'essay.txt unreadable',
      'huge.txt unreadable',
      'right.nmt equal',
      'turing.jff unreadable',
    ],
  ]);
  const rows = readFileSync(path.join(cwd, 'marks.csv'), 'utf8').split('\r\n');
  expect(rows.slice(0, 2)).toEqual([
    '\uFEFFfile,verdict,score,checked up to,gained,lost,notes',
    expect.stringMatching(/^'=1\+1.txt,differs,0\.\d+,16,“<script>”,,/),
  ]);
  const pages = readdirSync(path.join(cwd, 'pages')).map((name) => readFileSync(path.join(cwd, 'pages', name), 'utf8'));
  expect([pages.length, pages.join().includes('<script'), pages.join().includes('Equal up to 16 tokens')]).toEqual([
    6,
    false,
    true,
  ]);
  expect(nearmiss(['grade', '../answer.nmt', 'right.nmt'], '', cwd).status).toBe(0);
  expect(nearmiss(['grade', '../answer.nmt', '.', '--csv', 'right.nmt'], '', cwd)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('would write over'),
  });
});
