import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { builtinLanguage, checkGrammar, compileLanguage } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { seeded } from './support/random.ts';

const GRAMMAR = `
@table "t.table" call
value = NUMBER | TEXT | NAME | call | NAME "." NAME "(" value? ")"
call = NAME "(" (value ("," value)*)? ")"
NAME = /[a-z]\\w*/
NUMBER = /\\d+/
TEXT = /"[^"]*"/
`;
const languageWith = (table, source = GRAMMAR) => compileLanguage(source, { includes: { 't.table': table } });
const texts = async (language, text, options?) =>
  (await language.repair(text, options)).repairs.map((each) => each.text);
const complaint = async (language, text) =>
  (await language.parse(text)).diagnostics.map(({ kind, message }) => `${kind}: ${message}`);

describe('arity', () => {
  const slots = GRAMMAR.replace('(value ("," value)*)?', '(value | value? ("," value?)+)?');

  test('a call has one tree just where a regular expression takes its count', async () => {
    const random = seeded(7);
    for (let round = 0; round < 40; round++) {
      const some = (parameter, most) => new Array(random.pick([...Array(most + 1).keys()])).fill(parameter);
      const rounds = random.pick([[], ['any*'], ['any+'], ['(any, any)*'], ['(any, any, any)+']]);
      const parameters = [...some('any', 2), ...rounds, ...some('any', rounds.length), ...some('any?', 3)];
      const oracle = new RegExp(`^${parameters.join('').replaceAll('any', 'a').replaceAll(', ', '')}$`);
      const language = languageWith(`f (${parameters.join(', ')}) -> any`, round % 2 ? slots : GRAMMAR);
      for (let count = 0; count < 10; count++) {
        const { trees } = await language.parse(`f(${new Array(count).fill(1).join()})`);
        expect(trees, `${parameters} ${count}`).toBe(oracle.test('a'.repeat(count)) ? '1' : '0');
      }
    }
  });

  test('an empty argument counts, and empty brackets hold none', async () => {
    const language = languageWith('one (any) -> any\ntwo (any, any) -> any', slots);
    expect((await language.parse('two(,)')).valid).toBe(true);
    expect(await complaint(language, 'one()')).toEqual(['arity: one takes one argument, but has none']);
  });

  test.each([
    ['any, any?', 'f(1,2,3)', 'one or two arguments, but has three'],
    ['any, any?, any?', 'f()', 'one to three arguments, but has none'],
    ['any, any+', 'f(1)', 'at least two arguments, but has one'],
    ['any, (any, any)+', 'f(1,2,3,4)', '3, 5, 7, … arguments, but has four'],
    ['', 'f(1)', 'no arguments, but has one'],
  ])('(%s) is named in the message', async (parameters, text, words) => {
    expect(await complaint(languageWith(`f (${parameters}) -> any`), text)).toEqual([`arity: f takes ${words}`]);
  });
});

test.each(['cpu', 'reference'])(
  'on the %s engine, all repairs are the texts that keep to the table',
  async (backend) => {
    const language = languageWith('NUMBER -> number\nTEXT -> text\nf (number, any?) -> text');
    const alphabet = ['1', '""', 'x', 'f', '(', ')', ',', '.'];
    /** Gives the type and the rest, or undefined. */
    const value = ([first, ...rest]) => {
      if (first === '1' || first === '""') return [first === '1' ? 'number' : 'text', rest];
      if (!['x', 'f'].includes(first)) return undefined;
      const isMethod = rest[0] === '.' && ['x', 'f'].includes(rest[1]) && rest[2] === '(';
      if (isMethod) rest = rest.slice(2);
      if (rest[0] !== '(') return ['any', rest];
      const types = [];
      for (rest = rest.slice(1); rest[0] !== ')';) {
        const found = types.length === 0 ? value(rest) : rest[0] === ',' && value(rest.slice(1));
        if (!found) return undefined;
        [types[types.length], rest] = found;
      }
      if (isMethod || first === 'x') return isMethod && types.length > 1 ? undefined : ['any', rest.slice(1)];
      return [1, 2].includes(types.length) && types[0] !== 'text' ? ['text', rest.slice(1)] : undefined;
    };
    const neighbours = (word) =>
      [...Array(word.length + 1).keys()].flatMap((at) => [
        word.toSpliced(at, 1),
        ...alphabet.flatMap((token) => [word.toSpliced(at, 0, token), word.toSpliced(at, 1, token)]),
      ]);
    for (const broken of ['f ( "" )', 'f ( f ( 1 ) , 1', 'x . f ( f ( ) )', 'f ( 1 , 1 , 1 )']) {
      const near = neighbours(broken.split(' ')).flatMap(neighbours);
      const wanted = new Set(near.filter((word) => value(word)?.[1].length === 0).map((word) => word.join('')));
      const { repairs, exhaustive } = await language.repair(broken, { all: true, radius: 2, backend });
      expect(repairs.map(({ text }) => text.replaceAll(' ', '')).sort()).toEqual([...wanted].sort());
      expect(exhaustive).toBe(true);
    }
  },
);

describe('names', () => {
  const language = languageWith('sum, average, left (any) -> any\nlift (any, any) -> any\n@synonym total -> sum');

  test.each(['mine(1)', 'sun(1)', 'sum2(1, 2)', 'myaverage()', 'summ', 'x.summ(1)', 'x.sum()'])(
    '%s may be the user’s own',
    async (text) => expect((await language.parse(text)).valid).toBe(true),
  );

  test.each([
    ['summ(1)', 'sum(1)'],
    ['smu(1)', 'sum(1)'],
    ['avrage(total(1))', 'average(sum(1))'],
    ['leift(1)', 'left(1)'],
    ['leift(1, 2)', 'lift(1, 2)'],
  ])('%s is taken for %s', async (text, meant) => {
    expect((await texts(language, text))[0]).toBe(meant);
    expect((await complaint(language, text))[0]).toMatch(/^name: \w+ is not a known name\. Did you mean/);
  });

  test('a token may have only known spellings', async () => {
    const closed = languageWith('@known NAME "width", "height"\nsum (any) -> any');
    expect(await complaint(closed, 'sum(depth)')).toEqual(['name: depth is not a known name']);
    expect((await texts(closed, 'sum(hieght)'))[0]).toBe('sum(height)');
    for (const text of await texts(closed, 'sum()')) expect((await closed.parse(text)).valid, text).toBe(true);
    expect(await texts(closed, 'sum()')).toContain('sum(width)');
  });
});

describe('types', () => {
  const table = 'NUMBER -> number\nTEXT -> text\nhalf (number) -> number\nlen (text) -> number\nstr (number) -> text\n';

  test('each wrong one is reported at its argument', async () => {
    const { diagnostics } = await languageWith(table).parse('own(half("a"), len(half(1)))');
    expect(diagnostics.map(({ from, to, message }) => [from, to, message])).toEqual([
      [9, 12, 'half takes a number, but this is a text'],
      [19, 26, 'len takes a text, but this is a number'],
    ]);
  });

  test('a conversion is let pass, or written out, also beside another error', async () => {
    expect((await languageWith(`${table}@convert number -> text 1`).parse('len(1)')).valid).toBe(true);
    const language = languageWith(`${table}@convert number -> text "str($&)"`, `${GRAMMAR}@cost 5 NAME NUMBER TEXT`);
    const { valid, distance, repairs } = await language.repair('len(len(1)');
    expect([valid, distance, repairs[0].text]).toEqual([false, 1, 'len(str(len(str(1))))']);
    expect(repairs[0].tokens).toHaveLength(13);
  });
});

describe('a faulty table', () => {
  test.each([
    ['f (any -> any', 't.table:1:8: Expected ), not ->'],
    ['\r\nf (any?, any) -> any', 't.table:2:10: A required parameter cannot follow an optional one'],
    ['f (any*, any*) -> any', 't.table:1:10: Only one part of a signature may repeat'],
    ['f (any? 100%) -> any', 't.table:1:9: A share lies between 0% and 100%'],
    ['f () -> any\nf () -> any', 't.table:2:1: f is already defined'],
    ['NUMBR -> number', 't.table:1:1: NUMBR is not a token'],
    ['@synonym g -> h', 't.table:1:15: h is not a function'],
    ['@convert a -> b "b()"', 't.table:1:17: A conversion needs one $& for the value'],
    ['NUMBER -> number\nf (numbr) -> any', 't.table:2:4: Nothing has the type numbr'],
  ])('%j is reported at its place', async (table, message) => {
    const { diagnostics } = await checkGrammar(GRAMMAR, { includes: { 't.table': table }, length: 0 });
    expect(diagnostics).toMatchObject([{ kind: 'table', line: 2, message }]);
  });

  test('so are a missing one, and a rule that is no call', () => {
    expect(() => compileLanguage(GRAMMAR)).toThrow('The table t.table was not found');
    expect(() => languageWith('', GRAMMAR.replace('" call', '" value'))).toThrow('value is not a rule for calls');
  });
});

describe('costs and rewrites', () => {
  const source = 'test = WORD (("<=" | "<" | "=" | ">") WORD)*\nWORD = /\\w+/\n';

  test('two cheap edits come before a dear one', async () => {
    const calls = 's = "f" "(" "(" "x" ")" ")" | "(" "(" "x" "!"\n@cost 1 ")"\n';
    expect((await texts(compileLanguage(calls), 'f((x!'))[0]).toBe('((x!');
    expect((await texts(compileLanguage(`${calls}@unreliable ")"\n@cost 9 removing "f"`), 'f((x!'))[0]).toBe('f((x))');
  });

  test('a rewrite is taken at its cost, wherever it matches', async () => {
    const broken = 'a = < b = < c = < d = < e';
    const costing = (cost) => compileLanguage(`${source}@rewrite ${cost} /= </ -> "<="`);
    const [best] = (await costing(1).repair(broken)).repairs;
    expect([best.text, best.parts.rewrites, best.distance]).toEqual(['a <= b <= c <= d <= e', -4, 8]);
    expect((await texts(costing(9), broken))[0]).not.toContain('<=');
  });

  test('one token is split in two', async () => {
    const language = compileLanguage(`${source.replace(')*', ')+')}@rewrite 1 /(?<=\\w)LT(?=\\w)/ -> " < "`);
    expect((await texts(language, 'aLTb'))[0]).toBe('a < b');
  });

  test('rewrites add no sentence to a radius, and lose none', async () => {
    const all = async (more) =>
      (await compileLanguage(source + more).repair('a = < b', { all: true, radius: 2 })).repairs
        .map(({ tokens }) => tokens.join())
        .sort();
    expect(await all('@rewrite 1 /= </ -> "<="')).toEqual(await all(''));
  });
});

describe("a caller's own check", () => {
  const json = builtinLanguage('json');

  test('filters the list, is asked once for each text, and may be slow', async () => {
    const asked = [];
    const accept = async (text) => asked.push(text) && !text.includes(',');
    const wanted = (await texts(json, '[1 2]', { top: 200, radius: 2 })).filter((text) => !text.includes(','));
    expect(await texts(json, '[1 2]', { top: 2, radius: 2, accept })).toEqual(wanted.slice(0, 2));
    expect(asked).toEqual([...new Set(asked)]);
  });

  test('is searched for far down the list', async () => {
    const far = (await texts(json, '[1 2]', { top: 150, radius: 4 })).at(-1);
    expect(await texts(json, '[1 2]', { radius: 4, accept: (text) => text === far })).toEqual([far]);
  });

  test('holds for gestures and completions too', async () => {
    expect(await texts(json, "{'a': 'b'}", { accept: (text) => !text.includes('"b"') })).not.toContain('{"a": "b"}');
    const { completions } = await json.complete('[_]', { accept: (text) => text.includes('u') });
    expect(completions.map(({ text }) => text).sort()).toEqual(['[null]', '[true]']);
    await expect(json.repair('[', { accept: 'yes' })).rejects.toThrow('accept must be a function, not string');
  });
});

describe('settings', () => {
  test.each([
    ['excel', '=IF(A1>0.5,SUM({1,2;3,4}),"a,b")', '=IF(A1>0,5;SUM({1\\2;3\\4});"a,b")'],
    [
      'powerfx',
      'If(a > 0.5, Back(); Max(1,2.5,3), Notify("a,b"))',
      'If(a > 0,5; Back();; Max(1;2,5;3); Notify("a,b"))',
    ],
  ])('%s is valid in its own locale, and converted in the other', async (name, commas, semicolons) => {
    const written = { commas, semicolons };
    for (const [own, other] of [Object.keys(written), Object.keys(written).reverse()]) {
      const language = builtinLanguage(name, { settings: { separators: own } });
      expect((await language.parse(written[own])).valid).toBe(true);
      expect((await texts(language, written[other]))[0]).toBe(written[own]);
    }
  });

  test('a wrong one is refused', () => {
    const choosing = (settings) => () => builtinLanguage('excel', { settings });
    expect(choosing({ separators: 'dots' })).toThrow('cannot be dots. Use one of: commas, semicolons');
    expect(choosing({ locale: 'de' })).toThrow('no setting locale. It has: separators');
  });

  test.each([
    ['@when a b\n@end', 'a is not a setting'],
    ['@setting a b\n@when a c\n@end', 'c is not a value of a'],
    ['@setting a b\n@when a b', 'This section has no @end'],
    ['@end', 'This @end has no @when'],
    ['@setting a b c\n@when a c\nt = (\n@end', 'This ( is not closed'],
  ])('%j is an error', (directives, message) => {
    expect(() => compileLanguage(`s = "x"\n${directives}`)).toThrow(message);
  });
});

test.each([
  ['powerfx', 'If(IsBlank(Name, 1, 2)', 'IsBlank takes one argument: added ) after Name'],
  ['powerfx', 'UpdateContext(a: 1)', 'Added { before a · added } after 1'],
  ['excel', '=COUNTIF(B:B,<5)', 'A criterion goes in quotes: changed <5 to "<5"'],
  ['excel', '=AVG(A1:A5))', 'There is no AVG: changed AVG to AVERAGE · removed ) at the end'],
  ['excel', '=SUM (A1)', 'Removed the space after SUM'],
])('%s explains the repair of %s', async (name, text, summary) => {
  expect((await builtinLanguage(name).repair(text)).repairs[0].summary).toBe(summary);
});

test.each(['excel', 'powerfx'])('%s keeps its examples when it is written out again', async (name) => {
  const { examples } = await checkGrammar(builtinLanguage(name).convert('nmg').text, { length: 0 });
  expect(examples.failed).toBe(0);
  expect(examples.passed).toBeGreaterThan(10);
});

test("the manual's formula language does what is shown", () => {
  const page = readFileSync('docs/formulas.md', 'utf8');
  const block = (kind) => new RegExp(`\`\`\`${kind}\n([^]*?)\`\`\``).exec(page)[1];
  const folder = folderWith({ 'tariff.nmg': block('nmg'), 'tariff.table': block('table') });
  const runs = [...block('console').matchAll(/^\$ echo '(.*)' \| nearmiss (.*)\n([^$]*)/gm)];
  expect(runs).toHaveLength(2);
  for (const [, input, command, shown] of runs) expect(nearmiss(command.split(' '), input, folder).stdout).toBe(shown);
});
