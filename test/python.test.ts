import { describe, expect, test } from 'vitest';
import { CPython } from '../bench/cpython.ts';
import { builtinLanguage } from '../node/library.ts';
import { mutated } from './support/mutate.ts';
import { seeded } from './support/random.ts';

const python = builtinLanguage('python');
const cpython = new CPython();
const [major, minor] = cpython.version() ?? [0, 0];

const PROGRAMS = [
  'a, (b, *c), [d.e, f[0]] = g = h, *i',
  'x: list[int] = [y async for y, in z if not y if y is not None]',
  'del a, (b.c, d[1:2, ::3]), []',
  'def f(a, b=1, /, c=2, *d: int, e, f=3, **g) -> None: return a, *d',
  'g = lambda a, /, b=1, *, c, **d: a if b else -c ** await d',
  'f(a, *b, c=1, *d, **e, f=2)(x for x in y)[n := 1, *m]',
  'from ..a.b import (c as d, e,); import f.g as h; global i, j',
  'with (a as b, c): raise d from e',
  'try: assert a, b\nexcept (C, D) as e: yield from f\nelse: x += yield\nfinally: pass',
  'try: pass\nexcept* A: {**a, b: c}; {d, *e}; {f: g for h in i}',
  '@a.b(c)\nclass D(E, f=G):\n    async def h(self):\n        async with i as (j, k): ...',
  'for a, b in c, d:\n    while e := f: break\n    else: continue\nelse: (g): int',
  'match a, b:\n    case [c, *d] | (e, f) if g: pass\n    case {"h": i, j.k: -1 + 2j, **l}: pass\n    case M(n, o=None) as p: match = case',
];
const F_STRINGS = [
  'f"a {b} {{c}} {d!r} {e = } {g:>10.2f}"',
  "f'{a[1:2]} {(lambda x: x)(b)!s:^{c}.{d}} { {1: 2}[1] }'",
  'f"{f"{f"{a}"} {"k"}"} {c != d} {(e := 1)} {*g, h}"',
  'f"""a "b" {c # note\n  + d:\n} {e}\n"""',
  "rf'''\\d{a}\\{b} {yield c}'''",
  'f"{a(\n  b)} \\{c} \\" {d:\'^5}"',
];
const PIECES =
  '( ) [ ] { } , : ; = * ** / . x 1 @ | - := -> if else for in not is as lambda yield await async from None'.split(' ');

/** The rules that came after 3.11, and the minor version of each. */
const NEWER_RULES = { type_parameters: 13, exception_list: 14, lazy_import: 15, flattening: 15, merging: 15 };

/** Whether the text is valid, and uses no rule that the installed CPython is too old for. */
async function isValidHere(text) {
  const { valid, parses } = await python.parse(text, { top: 1 });
  const isTooNew = ({ name, children = [] }) => NEWER_RULES[name] > minor || children.some(isTooNew);
  return valid && !isTooNew(parses[0]);
}

// The judge is whichever CPython is installed. It needs except*, which came in 3.11.
describe.runIf(major === 3 && minor >= 11)('beside CPython', () => {
  test('the grammar accepts and rejects the same mangled programs', async () => {
    const random = seeded(3);
    const texts = [...PROGRAMS, ...Array.from({ length: 6_000 }, () => mutated(random.pick(PROGRAMS), PIECES, random))];
    const verdicts = cpython.accepts(texts);
    const disagreements = [];
    for (const [index, text] of texts.entries())
      if ((await isValidHere(text)) !== verdicts[index]) disagreements.push(text);
    expect(disagreements).toEqual([]);
    expect(verdicts.filter(Boolean).length).toBeGreaterThan(1_000);
  });

  // Fields are parsed as any other code since 3.12.
  test.runIf(minor >= 12)('the grammar accepts and rejects the same mangled f-strings', async () => {
    const random = seeded(5);
    const texts = Array.from({ length: 3_000 }, () => {
      const text = random.pick(F_STRINGS);
      const at = 2 + random.below(text.length - 2);
      return text.slice(0, at) + random.pick(['', ...'{}()[]:!=,# \n"\'a']) + text.slice(at + random.below(2));
    });
    const verdicts = cpython.accepts(texts);
    const disagreements = [];
    for (const [index, text] of texts.entries())
      if ((await python.parse(text)).valid !== verdicts[index]) disagreements.push(text);
    expect(disagreements).toEqual([]);
    expect(verdicts.filter(Boolean).length).toBeGreaterThan(500);
  });

  test('CPython accepts the repairs', async () => {
    const random = seeded(4);
    const texts = [];
    for (let round = 0; round < 300; round++) {
      texts.push(
        ...(await python.repair(mutated(random.pick(PROGRAMS), PIECES, random))).repairs.map(({ text }) => text),
      );
    }
    const verdicts = cpython.accepts(texts);
    for (const text of texts.filter((_, index) => !verdicts[index]))
      expect([(await python.parse(text)).valid, await isValidHere(text)], text).toEqual([true, false]);
    expect(texts.length).toBeGreaterThan(1_000);
  });

  test('modules of the standard library have one tree each', async () => {
    const modules = Object.entries(cpython.standardLibrary()).filter(
      ([path], index) => index % 12 === 0 && !/test/.test(path),
    );
    for (const [path, text] of modules) expect((await python.parse(text)).trees, path).toBe('1');
    expect(modules.length).toBeGreaterThan(20);
  });
});

test.each(PROGRAMS)('has one tree for %j', async (text) => {
  expect((await python.parse(text)).trees).toBe('1');
});

test.each([`f"{'''it's'''}"`, `f'{len("""3" nail""")}'`, `f"{d['']}"`, `f'{3:{"}"}>9}'`])(
  'accepts a string in a field, as in %s',
  async (text) => {
    expect((await python.parse(text)).valid).toBe(true);
  },
);

test.each([
  'type Pair[T: int, *Rest] = tuple[T, *Rest]',
  'def f[T = int](a: T): pass',
  'page = t"<b>{name}</b>"',
  'try: pass\nexcept A, B: pass',
  'lazy import csv',
  'f(*row for row in rows)',
  '{**a for a in b}',
  'f"{names["a"]:>{width}}"',
])('accepts the newer syntax of %s', async (text) => {
  expect((await python.parse(text)).valid).toBe(true);
});

test.each([...F_STRINGS, 'f"\\N{EM DASH} {a}"', 't"{a!r:{b}}"'])('has one tree for the f-string %j', async (text) => {
  expect((await python.parse(text)).trees).toBe('1');
});

test.each([
  'f"{a b}"',
  'f"{}"',
  'f"a}"',
  'f"{a!z}"',
  'f"{lambda x: x}"',
  'f"""{a +}"""',
  'f"{f"{a b}"}"',
  'f"\\n{a b}"',
])('refuses %j', async (text) => {
  expect((await python.parse(text)).valid).toBe(false);
});

test('accepts f-strings that nest thirty deep', async () => {
  expect((await python.parse(`${'f"a{['.repeat(30)}b${']}"'.repeat(30)}`)).trees).toBe('1');
});

test.each([
  ['print(f"{max(a b)} rows")', 'print(f"{max(a, b)} rows")'],
  ["print(f'{len(rows} rows')", "print(f'{len(rows)} rows')"],
  ['print(f"{count} rows)', 'print(f"{count} rows")'],
  ["print(f'{count})", "print(f'{count}')"],
  ['print(f"no rows)', 'print(f"no rows")'],
  ['print(f"rows: {count")', 'print(f"rows: {count}")'],
  ['print(f"{count rows in {name}")', 'print(f"{count} rows in {name}")'],
  ['print(f"rows: count}")', 'print(f"rows: {count}")'],
])('repairs the f-string in %s', async (text, expected) => {
  expect((await python.repair(text)).repairs[0].text).toBe(expected);
});
