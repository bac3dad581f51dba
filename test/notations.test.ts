import { describe, expect, test } from 'vitest';
import { highlightGrammar } from '../core/notations/highlight.ts';
import { compileLanguage, GrammarError } from '../node/library.ts';
import { BUILTINS } from '../grammars/index.ts';
import { mutated } from './support/mutate.ts';
import { seeded } from './support/random.ts';

async function accepted(source, texts, options?) {
  const language = compileLanguage(source, options);
  const results = await Promise.all(texts.map((text) => language.parse(text)));
  return texts.filter((_, index) => results[index].valid);
}

function diagnosticsOf(source, notation) {
  try {
    return compileLanguage(source, { notation }).diagnostics;
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    return error.diagnostics;
  }
}

describe('the plain notation', () => {
  test('takes three arrows, accumulates left sides, and skips lines with no arrow', async () => {
    expect(
      await accepted('A comment\nSTART -> a\nSTART → b\nSTART ::= c -> d\n---\nSTART -> e', ['a', 'b', 'c -> d', 'e']),
    ).toEqual(['a', 'b', 'c -> d']);
  });

  test('has escapes and the empty word', async () => {
    expect(await accepted('START -> x `|` x | `START` | a||b | ε', ['x | x', 'START', 'a||b', '', 'x'])).toEqual([
      'x | x',
      'START',
      'a||b',
      '',
    ]);
  });

  test('lets every nonterminal start where there is no START, says so, and takes a choice', async () => {
    const source = 'S -> N + N\nN -> 1';
    expect(compileLanguage(source).diagnostics).toMatchObject([{ kind: 'no-start', severity: 'warning', line: 1 }]);
    expect(await accepted(source, ['1', '1+1'])).toEqual(['1', '1+1']);
    expect(await accepted(source, ['1', '1+1'], { start: 'S' })).toEqual(['1+1']);
    expect(() => compileLanguage(source, { start: 'T' })).toThrow('no rule T');
  });

  test('instantiates a template for each alternative', async () => {
    const source = 'START -> E<X>\nE<X> -> E<X> + E<X> | X\nX -> Int | Bool\nInt -> 1\nBool -> T';
    expect(await accepted(source, ['1 + 1', 'T + T + T', '1 + T'])).toEqual(['1 + 1', 'T + T + T']);
  });

  test('reads a stub as its nonterminal, and writes one only on request', async () => {
    const language = compileLanguage('START -> ( N )\nN -> 1');
    const texts = async (options) =>
      (await language.repair('( )', { radius: 1, all: true, ...options })).repairs.map(({ text }) => text).sort();
    expect((await language.parse('( <N> )')).valid).toBe(true);
    expect(await texts({})).toEqual(['( 1 )']);
    expect(await texts({ stubs: true })).toEqual(['( 1 )', '( <N> )']);
  });
});

describe('the native notation', () => {
  test('has groups, options and repetitions', async () => {
    expect(await accepted('s = "a"? ("b" | "c" "d")+ "e"*', ['b', 'abcdbee', 'a', 'bc', 'aab'])).toEqual([
      'b',
      'abcdbee',
    ]);
  });

  test('has tokens, fragments, skips and a start', async () => {
    const source =
      '@start pair\nitem = WORD\npair = item "=" item\n@fragment letter = /[a-z]/\nWORD = /{letter}{2,3}/\n@skip /;.*/';
    expect(await accepted(source, ['ab = cde ; note', 'ab', 'a = bc'])).toEqual(['ab = cde ; note']);
  });

  test('can ignore case, or keep spaces', async () => {
    expect(await accepted('@ignorecase\ns = "Select" ID\nID = /[a-z]+/', ['SELECT X', 'select select'])).toEqual([
      'SELECT X',
    ]);
    expect(await accepted('@keepspaces\ns = "a" " "? "b"', ['ab', 'a b', 'a  b'])).toEqual(['ab', 'a b']);
  });

  test('can make a line break a token', async () => {
    const language = compileLanguage('s = (W "=" W NL)+\nW = /\\w+/\nNL = /\\n/');
    expect((await language.repair('a = b c = d\n')).repairs[0].text).toBe('a = b\nc = d\n');
  });

  test('has layout', async () => {
    const source = '@layout EOL IN OUT\ntree = (W EOL (IN tree OUT)?)+\nW = /\\w+/';
    expect(await accepted(source, ['a\n  b\n    c\nd', '  a', 'a\n    b\n  c'])).toEqual(['a\n  b\n    c\nd']);
  });

  test('writes a token by its sample, or else by its pattern, as a placeholder', async () => {
    const language = compileLanguage('s = "at" DATE ID\nDATE = /\\d{4}-\\d\\d/\nID = /[a-z]+/\n@sample ID "name"');
    const [{ text, placeholders }] = (await language.repair('at')).repairs;
    expect([text, ...placeholders.map(({ from, to }) => text.slice(from, to))]).toEqual([
      'at 1111-11 name',
      '1111-11',
      'name',
    ]);
  });
});

test.each([
  ['native', 'list = item\nitme = "x"', '1:8 undefined', 'Did you mean itme?'],
  ['native', 'a = ("x" | "y"\nb = "z"', '1:5 syntax', 'Add its )'],
  ['native', 'a = "x', '1:5 syntax', 'End it with its quote'],
  ['native', 'a = "x";', '1:8 syntax', 'needs no terminator'],
  ['native', 'a -> "x"', '1:3 syntax', 'Arrows belong in a .tidy file'],
  ['native', 'a = "x"\r\na = "y"', '2:1 redefined', 'Rename'],
  ['native', 'a = T\nT = /(x/', '2:5 pattern', 'regular expressions'],
  ['native', 'a = T\nT = /x*/', '2:5 pattern', 'Use +'],
  ['native', 'a = T\nT = /{digit}/', '2:7 undefined', 'fragment'],
  ['native', 'a = T\nT = /\\d/\n@sample T "x"', '3:11 sample', 'Give a text'],
  ['native', '@strat a\na = "x"', '1:1 syntax', 'Did you mean @start?'],
  ['native', '@model pyhton\na = "x"', '1:8 undefined', 'Did you mean python?'],
  ['native', 'a = "🙂" b', '1:9 undefined', 'Define it'],
  ['native', '# nothing', '1:1 no-rules', 'Write one'],
  ['plain', 'START -> a\n -> b', '2:2 syntax', 'Write a nonterminal'],
  ['plain', 'two words -> a', '1:1 syntax', 'Join the words'],
  ['plain', 'START -> a START', '1:1 empty-language', 'alternative that stops'],
])('the %s grammar %j has the diagnostic %s, with a hint', (notation, source, place, hint) => {
  const [first] = diagnosticsOf(source, notation);
  expect(`${first.line}:${first.column} ${first.kind}`).toBe(place);
  expect(first.hint).toContain(hint);
});

test('a mangled grammar gives a language or located diagnostics, and can be coloured', () => {
  const random = seeded(5);
  const pieces = [...'()|*?+="\'/\\@#{}<>`ε\n', '->', '"""', '@skip', '@layout', '---'];
  let rejected = 0;
  for (let round = 0; round < 400; round++) {
    const { source: original, notation } = random.pick(BUILTINS.slice(1));
    const source = mutated(mutated(original, pieces, random), pieces, random);
    const diagnostics = diagnosticsOf(source, notation);
    for (const { from, to } of [...diagnostics, ...highlightGrammar(source, notation)])
      expect(0 <= from && from <= to && to <= source.length, source).toBe(true);
    rejected += Number(diagnostics.length > 0);
  }
  expect(rejected).toBeGreaterThan(30);
});
