import { expect, test } from 'vitest';
import { PatternCompiler } from '../core/grammar/patterns.ts';
import { Matches } from '../core/lexer/matches.ts';
import { builtinLanguage, compileLanguage, LimitError } from '../node/library.ts';
import { seeded } from './support/random.ts';

const span = { from: 0, to: 0 };

function lexerOf(sources, flags) {
  const compiler = new PatternCompiler([], [], false, true);
  const rules = sources.map((text) => ({
    name: { text, span },
    modes: [''],
    ...compiler.matching({ text, flags, span }),
  }));
  return { tool: 'native', firstMode: '', rules };
}

function randomPatterns({ below, pick, several }, atoms, marks, opens = ['(?:']) {
  const patternOf = (depth) => {
    if (depth === 0) return pick(atoms);
    const body = several(1 + below(2), () => several(below(3), () => patternOf(below(depth))).join('')).join('|');
    const open = pick(opens);
    return `${open}${body})${/[=!]/.test(open) ? '' : pick(marks)}`;
  };
  return () => patternOf(3) + patternOf(2);
}

test('the automaton matches what RegExp matches, for each rule and for several at once', () => {
  const random = seeded(5);
  const next = randomPatterns(
    random,
    ['a', 'a', 'b', '[ab]', '[^a]', '.', 'A', '\\w', '\\s', '🙂', '[🙂é]', '$', '^', '\\b', '\\B'],
    ['', '', '?', '*', '+', '??', '*?', '+?', '{2}', '{1,2}', '{0,2}?', '{2,}'],
    ['(?:', '(?:', '(?:', '(', '(', '(?=', '(?!', '(?<=', '(?<!'],
  );
  for (let round = 0; round < 600; round++) {
    const flags = random.pick(['', '', 'i', 's', 'u', 'iu']);
    const sources = [next(), next(), `(a|b)?${next()}${random.pick(['', '\\1'])}`];
    const lexer = lexerOf(sources, flags);
    const regexes = sources.map((source) => new RegExp(source, `${flags}y`));
    for (let trial = 0; trial < 5; trial++) {
      const characters = random.several(random.below(8), () => random.pick([...'aaabbA \né', '🙂']));
      const text = characters.join('');
      const from = characters.slice(0, random.below(3)).join('').length;
      const ends = regexes.map((regex) => {
        regex.lastIndex = from;
        return regex.test(text) ? regex.lastIndex : from;
      });
      const matches = new Matches(lexer, text);
      const longest = matches.longest(from, '');
      const end = Math.max(...ends);
      const found = [...sources.map((_, rule) => matches.endOf(rule, from)), longest?.to > from ? longest.rule : -1];
      const expected = [...ends, end > from ? ends.indexOf(end) : -1];
      if (found.join() !== expected.join())
        expect(found, `${regexes.join(' ')} at ${from} of ${JSON.stringify(text)}`).toEqual(expected);
    }
  }
});

test('a pattern with the flag l takes the longest prefix that matches', () => {
  const random = seeded(33);
  const next = randomPatterns(random, ['a', 'b', '[ab]', '[^a]'], ['', '', '?', '*', '+', '{1,2}']);
  for (let round = 0; round < 1_000; round++) {
    const source = next();
    const text = random.several(6, () => random.pick('abc')).join('');
    const whole = new RegExp(`^${source}$`);
    const longest = [6, 5, 4, 3, 2, 1].find((end) => whole.test(text.slice(0, end))) ?? 0;
    expect(new Matches(lexerOf([source], 'l'), text).endOf(0, 0), `${source} on ${text}`).toBe(longest);
  }
});

test.each([
  ['would backtrack', '(a+)+b', 'a'.repeat(60)],
  ['fails late at each place', 'a*b', 'a'.repeat(25_000)],
  ['has a repetition too long to write out', 'b\\w{1,1000000}', 'abaa'],
])('a token that %s is matched all the same', async (_, pattern, text) => {
  expect((await compileLanguage(`s = ("a" | A)*\nA = /${pattern}/`).parse(text)).valid).toBe(true);
});

test('a lookahead that reads the whole text at each place comes to a named limit', async () => {
  const parsing = compileLanguage('s = A\nA = /(?:(?=a*b)a)+b/').parse(`${'a'.repeat(30_000)}b`);
  await expect(parsing).rejects.toThrow('steps of a lexer');
});

test('a deep pattern gets an answer or a named limit', async () => {
  const anbn = builtinLanguage('anbn');
  expect((await anbn.intersect({ regex: `a${'*'.repeat(20_000)}b` })).empty).toBe(false);
  for (const regex of [`a${'{1}{2}'.repeat(10_000)}`, `${'('.repeat(20_000)}a${')'.repeat(20_000)}`])
    await expect(anbn.intersect({ regex })).rejects.toThrow(LimitError);
  expect(() => compileLanguage(`s = A\nA = /${'('.repeat(20_000)}a${')'.repeat(20_000)}/`)).toThrow(/the limit is|too/);
  expect((await compileLanguage(`s = A\nA = /${'(?:b|a'.repeat(299)}${')+'.repeat(299)}/`).parse('aab')).valid).toBe(
    true,
  );
});

test.each([
  ['closed', '"]'],
  ['not closed', ']'],
])('a JSON string of a megabyte that is %s ends closed', async (_, end) => {
  const start = `["${'one two.\\n'.repeat(100_000)}three`;
  const { text } = await builtinLanguage('json').fix(start + end);
  expect(text === `${start}"]`, text.slice(-40)).toBe(true);
});
