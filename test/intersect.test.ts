import { describe, expect, test } from 'vitest';
import { Stages } from '../core/tools/trace/stages.ts';
import { readTyped, writeTyped } from '../core/regular/typed.ts';
import { runToEnd } from '../core/base/budget.ts';
import { compile } from '../core/language/compile.ts';
import { valueIn } from '../core/views/grid.ts';
import { VIEWS } from '../core/views/index.ts';
import { builtinLanguage, compileLanguage } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { sentencesOf } from './support/oracle.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';

const LONGEST = 6;

function randomRegex(random, depth = 3) {
  const part = () => randomRegex(random, depth - 1);
  if (depth === 0) return random.pick(['a', 'b', 'c', '.', '[ab]', '[^a]']);
  return random.pick([
    () => part() + part(),
    () => part() + part(),
    () => `(${part()}|${part()})`,
    () => `(${part()})${random.pick(['*', '*', '+', '?', '{2}', '{0,2}', '{1,}'])}`,
  ])();
}

function randomAutomaton({ below, pick, several }) {
  const states = ['p', 'q', 'r', 's'].slice(0, 1 + below(4));
  const arcs = several(2 + below(7), () => [pick(states), pick(states), pick([...'aabbcε'])]);
  const finals = several(1 + below(2), () => pick(states));
  const accepts = (word) => {
    const seen = new Set(['p0']);
    for (const [state, at] of seen)
      for (const [from, to, label] of arcs)
        if (from === state && (label === 'ε' || label === word[at]))
          seen.add(to + (Number(at) + Number(label !== 'ε')));
    return finals.some((state) => seen.has(state + word.length));
  };
  const lines = [
    'start p',
    `final ${finals.join(' ')}`,
    ...arcs.map(([from, to, label]) => `${from} -> ${to}: ${label}`),
  ];
  return { against: { automaton: lines.join('\n') }, accepts };
}

const AUTOMATA = {
  'a regular expression'(random) {
    const regex = randomRegex(random);
    return { against: { regex }, accepts: (word) => new RegExp(`^${regex}$`).test(word) };
  },
  'an automaton with cycles and empty arcs': randomAutomaton,
};

describe.each(Object.entries(AUTOMATA))('with %s', (_, make) => {
  const random = seeded(6);
  const cases = random.several(120, () => {
    const rules = randomRules(random);
    const { against, accepts } = make(random);
    const source = plainSource(rules);
    return {
      source,
      against,
      words: sentencesOf(rules, LONGEST).filter(accepts),
      title: `${source}\n${Object.values(against)}`,
    };
  });
  const listed = async (language) =>
    (await language.sample({ shortest: true, longest: LONGEST, count: 2_000 })).map(({ tokens }) => tokens.join(''));

  test('the counts, the shortest sentence and the grammar are those of brute force', async () => {
    const kinds = new Set();
    for (const { source, against, words, title } of cases) {
      const language = compileLanguage(source);
      for (const length of [0, 1, 3, LONGEST])
        expect((await language.intersect(against, { length })).words, title).toBe(
          `${words.filter((word) => word.length === length).length}`,
        );
      const { empty, finite, shortest, grammar } = await language.intersect(against, { grammar: true });
      if (words.length > 0)
        expect(
          words.filter((word) => words.every(({ length }) => word.length <= length)),
          title,
        ).toContain(shortest.join(''));
      else expect(empty || shortest.length > LONGEST, title).toBe(true);
      const adopted = compileLanguage(grammar.text, { notation: 'textbook' });
      expect((await listed(adopted)).sort(), title).toEqual(words.sort());
      // These are so small that a finite one ends long before.
      if (finite) expect((await language.intersect({ ...against }, { length: 40 })).words, title).toBe('0');
      else expect((await adopted.intersect({ regex: '.{12,}' })).empty, title).toBe(false);
      kinds.add(empty ? 'empty' : finite ? 'finite' : 'infinite');
    }
    expect(kinds.size).toBe(3);
  });

  test('the drawn stages agree', async () => {
    for (const { source, against, words, title } of cases) {
      const stages = new Stages(compile(source, {}, { models: new Map() }), '', { against });
      const view = (name, params?) => runToEnd(VIEWS[name](stages, params));
      const { lines, useful } = view('intersection', { shown: Infinity });
      const adopted = view('derived', {})
        .text.split('\n')
        .flatMap((line) => line.split(' → ')[1]?.split(' | ') ?? []);
      expect([useful.rules, adopted.filter((side) => side !== '∅').length], title).toEqual([
        lines.length,
        lines.length,
      ]);

      const chart = runToEnd(stages.chart());
      const { joinedAt } = view('closure');
      const parikh = runToEnd(stages.parikh());
      chart.reach.forEach((ends, p) => {
        expect(
          chart.reach.flatMap((_, q) => (valueIn(joinedAt, p * chart.reach.length + q) > 0 ? q : [])),
          title,
        ).toEqual(ends);
        for (const q of ends)
          for (const { left } of chart.chomsky.rules)
            if (chart.has(p, q, left)) expect(parikh(p, q, left), title).toBeUndefined();
      });
      if (!(await compileLanguage(source).intersect(against)).finite) expect(() => view('words')).toThrow('infinite');
      else {
        const short = view('words').byLength.filter(({ length }) => length <= LONGEST);
        expect(
          short.reduce((sum, each) => sum + Number(each.words), 0),
          title,
        ).toBe(words.length);
        expect(view('treeCount') === '0').toBe(lines.length === 0);
      }
    }
  });
});

test('paths are counted round a cycle', () => {
  const against = { automaton: 'final q\np -> p: a b\np -> q: a' };
  const stages = new Stages(compile('S -> aS | b', {}, { models: new Map() }), '', { against });
  expect(runToEnd(VIEWS.paths(stages, { p: 0, q: 0, longest: 4 })).count).toBe(`${2 + 4 + 8 + 16}`);
});

test.each([
  ['dyck', String.raw`\(*\)*`, { empty: false, finite: false, shortest: ['(', ')'], words: '1' }],
  ['dyck', String.raw`\).*`, { empty: true, finite: true, shortest: null, words: '0' }],
  ['dyck', '[()]{4}', { empty: false, finite: true, words: '2' }],
  ['json', String.raw`\[ (NUMBER|true) ,? .* \]`, { finite: false, words: '0', notes: [] }],
  ['python', String.raw`NAME = NAME (\*\* NUMBER)* NEWLINE`, { finite: false, words: '1', notes: [] }],
  ['anbn', '(a+b)*', { notes: [expect.stringContaining('Write | for a choice')] }],
  ['anbn', 'a*c*b*', { empty: false, notes: ['The grammar has no terminal c, so no sentence has it'] }],
  ['json', 'NUMBR', { empty: true, notes: [expect.stringContaining('no terminal NUMBR')] }],
])('%s with %s', async (name, regex, expected) => {
  expect(await builtinLanguage(name).intersect({ regex }, { length: 4 })).toMatchObject(expected);
});

test('a typed automaton is written so that it reads back', () => {
  const machine = readTyped(String.raw`start b${'\n'}final a${'\n'}a->b: x,y ε \ε Σ , \\${'\n'}at a 10 -20`);
  expect(machine.arcs.map(({ label }) => label)).toEqual(['x', 'y', '', 'ε', '\0', ',', '\\']);
  expect(readTyped(writeTyped(machine))).toEqual(machine);
});

describe('the command', () => {
  const jff = (type, body) => `<?xml version="1.0"?><structure><type>${type}</type>${body}</structure>`;
  const arc = (from, to, read) =>
    `<transition><from>${from}</from><to>${to}</to>${read ? `<read>${read}</read>` : '<read/>'}</transition>`;
  const states = '<state id="7" name="end"><final/></state><state id="3" name="go"><x>1</x><y>2</y><initial/></state>';
  const folder = folderWith({
    'g.nmt': 'S → aSb | ε',
    'even.jff': jff('fa', `<automaton>${states}${arc(3, 3, 'aa')}${arc(3, 7, '')}${arc(7, 7, 'b')}</automaton>`),
    're.jff': jff('re', '<expression>(a+!)(a+b)b</expression>'),
    'pda.jff': jff('pda', ''),
    'bad.fa': 'start p\np q a',
  });
  const run = (...flags) => nearmiss(['intersect', '-g', 'g.nmt', ...flags], '', folder);

  test.each([
    ['even.jff', '4', { finite: false, shortest: [], words: '1' }],
    ['even.jff', '6', { words: '0' }],
    ['re.jff', '2', { finite: true, shortest: ['a', 'b'], words: '1' }],
  ])("reads JFLAP's %s", (file, length, expected) => {
    expect(JSON.parse(run('--automaton', file, '--length', length, '--json').stdout)).toMatchObject(expected);
  });

  test.each([
    [['--regex', 'aab*'], 0, 'Finite. A shortest sentence: a a b b\n'],
    [['--regex', 'ba'], 1, 'Empty'],
    [['--regex', 'a(b'], 2, '--regex:1:2: error: This ( is never closed'],
    [['--regex', '*a'], 2, 'nothing to repeat'],
    [['--automaton', 'bad.fa'], 2, 'bad.fa:2:1: error: A line is an arc'],
    [['--automaton', 'pda.jff'], 2, 'holds a pushdown automaton'],
    [[], 2, 'Give --regex or --automaton'],
  ])('with %j exits with %d', (flags, status, message) => {
    const { stdout, stderr, ...result } = run(...flags);
    expect([result.status, stdout + stderr]).toEqual([status, expect.stringContaining(message)]);
  });
});
