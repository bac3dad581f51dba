import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { applied, Revision } from '../core/base/edits.ts';
import { builtinLanguage, compileLanguage } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { edited, pythonModule } from './support/long-texts.ts';
import { seeded } from './support/random.ts';

const [python, json] = ['python', 'json'].map((name) => builtinLanguage(name));
const MODULE = pythonModule(30);

describe('chances', () => {
  test.each([
    ['python', 'print(len(rows)'],
    ['python', 'x y z'],
    ['json', '{"a": [1 2}'],
    ['excel', '=SUM(A1,B2'],
    ['dyck', '( ( )'],
  ])('in %s, for %s, fall down the list and leave room for a repair that is not in it', async (name, text) => {
    const chances = (await builtinLanguage(name).repair(text)).repairs.map(({ chance }) => chance);
    expect(chances).toEqual(chances.toSorted((a, b) => b - a));
    expect(chances[0]).toBeGreaterThan(0);
    expect(chances.reduce((sum, each) => sum + each)).toBeLessThan(1);
  });

  test('do not depend on how many repairs are asked for', async () => {
    const [one, ten] = await Promise.all([1, 10].map((top) => python.repair('f(a b)', { top })));
    expect(one.repairs[0]).toEqual(ten.repairs[0]);
  });

  test('are equal for repairs that nothing tells apart, and neither is sure', async () => {
    const { sure, repairs } = await compileLanguage('START -> a | b').repair('c');
    expect([sure, repairs.length, repairs[0].chance]).toEqual([false, 2, repairs[1].chance]);
  });

  test('a plain error is sure, and valid text is not', async () => {
    expect((await python.repair('if ready\n    go()\n')).sure).toBe(true);
    expect((await python.repair('go()\n')).sure).toBe(false);
  });

  test('a repair that makes up a value is never sure, and neither is one by distance alone', async () => {
    const language = compileLanguage('s = "let" NAME ";"\nNAME = /[a-z]\\d/');
    expect(await language.repair('let ;')).toMatchObject({ sure: false, repairs: [{ placeholders: [{}] }] });
    expect((await language.repair('let a1;;')).sure).toBe(true);
    expect((await compileLanguage('START -> a b c d').repair('a', { ranker: 'distance' })).sure).toBe(false);
  });
});

describe('fix', () => {
  const CLEAR = ['total_5(', '):\n', ')\n'];
  const DOUBTFUL = ['total_20(', '    return', '    left right\n    return'];
  const broken = edited(edited(MODULE, ...CLEAR), ...DOUBTFUL);

  test('with `sure` makes the sure repairs, and still lists the others', async () => {
    const { fixed, text, regions } = await python.fix(broken, { sure: true });
    expect(regions.map(({ sure, repairs }) => [sure, repairs.length])).toEqual([
      [true, 1],
      [false, 1],
    ]);
    expect({ fixed, text }).toEqual({ fixed: false, text: edited(MODULE, ...DOUBTFUL) });
  });

  test('on the command line names each guess, and --sure --write leaves it out', () => {
    const folder = folderWith({ 'module.py': broken });
    expect(nearmiss(['fix', '-g', 'python', 'module.py'], '', folder).stderr.match(/Repair: .*/g)).toEqual([
      'Repair: insert :',
      expect.stringMatching(/\(drops right; a guess, \d+% likely\)$/),
    ]);
    expect(nearmiss(['fix', '-g', 'python', '--sure', '--write', 'module.py'], '', folder).status).toBe(1);
    expect(readFileSync(path.join(folder, 'module.py'), 'utf8')).toBe(edited(MODULE, ...DOUBTFUL));
  });

  test.each(["print 'ready'\n", 'if a && b:\n    go()\n', 'v = df.iloc(5:, 2:)\n'])(
    'gives %j the same repair inside a module as alone',
    async (text) => {
      const inside = (snippet) => MODULE.replace('def total_15(', `${snippet}\n\ndef total_15(`);
      expect((await python.fix(inside(text))).text).toBe(inside((await python.repair(text)).repairs[0].text));
    },
  );

  test('offers no alternative that breaks the rest of the file', async () => {
    const text = `{\n${Array.from({ length: 90 }, (_, at) => `  "k${at}": [1${at === 10 ? '' : ','} 2]`).join(',\n')}\n}`;
    const [{ repairs }] = (await json.fix(text, { top: 10 })).regions;
    expect(repairs.length).toBeGreaterThan(2);
    for (const { edits } of repairs) expect(() => JSON.parse(applied(text, edits))).not.toThrow();
  });
});

test('a repair with a needless edit stands below all that really differ', async () => {
  const { repairs } = await python.repair('words = line.split()\nprint(a b)\n');
  // One edit is enough here, and no two mend it unless one of them does alone.
  const isNeedless = repairs.map(({ distance }) => distance > 1);
  expect(new Set(isNeedless)).toEqual(new Set([false, true]));
  expect(isNeedless).toEqual(isNeedless.toSorted());
});

describe("a grammar's own say", () => {
  const first = async (source, text, options?) => (await compileLanguage(source).repair(text, options)).repairs[0].text;

  test.each([
    [0.9, 0.1, 'x + x'],
    [0.1, 0.9, 'x * x'],
  ])('rule weights %d and %d put %s first', async (plus, times, wanted) => {
    expect(await first(`s = "x" "+" "x" [${plus}] | "x" "*" "x" [${times}]`, 'x x')).toBe(wanted);
  });

  test('a cost leaves the radius alone, and @radius sets it', async () => {
    const radiusOf = async (directive) => (await compileLanguage(`s = "a" "b"\n${directive}`).repair('a')).radius;
    expect(await Promise.all(['', '@cost 2 "b"', '@radius 5'].map(radiusOf))).toEqual([3, 3, 5]);
  });

  test('a discount changes the order', async () => {
    const source = 's = ("(" s ")" | "x")+\n';
    expect(await first(`${source}@discount 3 lone_bracket`, '( x')).toBe('x');
    expect(await first(`${source}@discount 3 closing_at_end`, '( x')).toBe('( x )');
  });

  test('@evidence 0 leaves the text itself out of the score', async () => {
    const partsOf = async (directive) =>
      Object.keys(
        (await compileLanguage(`s = (NAME ";")+\nNAME = /a/\n${directive}`).repair('a; a; a a;')).repairs[0].parts,
      );
    expect(await partsOf('')).toContain('shapes');
    expect(await partsOf('@evidence 0')).not.toContain('shapes');
  });

  test('@tight says where no space goes', async () => {
    const source = 's = "a" "->" "b" "c"\n';
    expect(await first(source, 'a b c')).toBe('a -> b c');
    expect(await first(`${source}@tight before "->"`, 'a b c')).toBe('a-> b c');
  });

  test.each([
    ['@discount 1 luck', 'There is no discount luck'],
    ['@radius 0', 'A radius is a whole number from 1 to 12'],
    ['@evidence -1', 'cannot be negative'],
    ['@tight "a"', 'before or after'],
  ])('%s is refused', (directive, message) => {
    expect(() => compileLanguage(`s = "a"\n${directive}`)).toThrow(message);
  });

  test('its directives outlive an export', () => {
    const directives = ['@radius 5', '@evidence 0.5', '@discount 2 moved', '@tight before "a"'];
    const { text } = compileLanguage(`s = "a"\n${directives.join('\n')}`).convert('nmg');
    expect(text.split('\n')).toEqual(expect.arrayContaining(directives));
  });
});

test.each([
  ['native', 's = "let" sum ";"\nsum = "1" "+" "1" "+" "1"'],
  ['antlr', "grammar G; s: 'let' sum ';'; sum: '1' '+' '1' '+' '1'; WS: ' ' -> skip;"],
  ['lark', 'start: "let" sum ";"\nsum: "1" "+" "1" "+" "1"\n%ignore " "'],
])('a %s grammar writes a stub, and reads it back', async (notation, source) => {
  const language = compileLanguage(source, { notation });
  const [{ text }] = (await language.repair('let ;', { stubs: true })).repairs;
  expect(text.replaceAll(' ', '')).toBe('let<sum>;');
  expect((await language.repair(text, { stubs: true })).valid).toBe(true);
  expect((await language.repair(text)).valid).toBe(false);
});

test('edits that are composed give the text that they give one after the other', () => {
  const { below, several } = seeded(21);
  const randomEdits = ({ length }) => {
    const ends = several(2 * below(3), () => below(length + 1)).sort((a, b) => a - b);
    return ends.flatMap((from, at) => (at % 2 ? [] : { from, to: ends[at + 1], insert: 'X\r\n'.slice(below(4)) }));
  };
  for (let round = 0; round < 500; round++) {
    const original = 'ab\r\ncd\nef\rgh'.slice(below(6));
    const first = randomEdits(original);
    const second = randomEdits(applied(original, first));
    const { text, edits } = Revision.of(original, first).with(second);
    expect(text).toBe(applied(applied(original, first), second));
    expect(applied(original, edits)).toBe(text);
  }
});
