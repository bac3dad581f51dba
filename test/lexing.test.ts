import { expect, test } from 'vitest';
import { decodeText } from '../core/base/encoding.ts';
import { HOLE } from '../core/grammar/grammar.ts';
import { readGrammar } from '../core/language/read.ts';
import { lex } from '../core/lexer/lexer.ts';
import { BUILTINS } from '../grammars/index.ts';
import { seeded } from './support/random.ts';

const python = readGrammar(BUILTINS[0].source, 'native').grammar;
const SHORT = { NEWLINE: '¶', INDENT: '→', DEDENT: '←', NAME: 'n' };

function tokensOf(grammar, text, options?) {
  const nameOf = ({ terminal, from, to }) =>
    terminal === HOLE ? '□' : (grammar.terminals[terminal]?.name ?? `«${text.slice(from, to)}»`);
  return lex(grammar, text, options)
    .tokens.map((token) => SHORT[nameOf(token)] ?? nameOf(token))
    .join(' ');
}

test.each([
  ['a b ( )', 'aabb(()', 'a a b b ( ( )'],
  ['a b', 'aXXb_', 'a «X» «X» b □'],
  ['a ab bc', 'abc ab', 'a bc ab'],
  ['< <= ==', '<== <=', '< == <='],
  ['if then x', 'ifxthen iff', 'if x then «iff»'],
  ['é 🙂', 'é🙂😀', 'é 🙂 «😀»'],
])('with the terminals %s, %j is %s', (terminals, text, expected) => {
  expect(tokensOf(readGrammar(`START -> ${terminals}`, 'plain').grammar, text, { holes: true })).toBe(expected);
});

test.each([
  ['if iffy: $', 'if n : «$» ¶'],
  ['if a:\n  b\n\n  # note\nc', 'if n : ¶ → n ¶ ← n ¶'],
  ['a = \\\n    b', 'n = n ¶'],
  ['f(a,\nb)\nc', 'n ( n , n ) ¶ n ¶'],
  ['f(a\nb\nc', 'n ( n ¶ n ¶ n ¶'],
  ['f(a,\nb\nc', 'n ( n , n ¶ n ¶'],
  ['f(a\n  b\nc', 'n ( n n ¶ n ¶'],
  ['def f(a:\n  b', 'def n ( n : ¶ → n ¶ ←'],
  ['def f(a\n  return b', 'def n ( n ¶ → return n ¶ ←'],
  ['a = b,\n  c]\nd', 'n = n , n ] ¶ n ¶'],
  ['a\n    b\n   c\n   d', 'n ¶ → n ¶ «   » n ¶ n ¶ ←'],
  ['f("a, b)\nc', 'n ( «"a, b» ) ¶ n ¶'],
  ['a\u00a0b', 'n «\u00a0» n ¶'],
  ['\uFEFFa\r\n\tb\rc', 'n ¶ → n ¶ ← n ¶'],
])('in Python, %j is %s', (text, expected) => {
  expect(tokensOf(python, text)).toBe(expected);
});

test('any text is cut into ascending tokens that leave out only blanks and comments', () => {
  const random = seeded(7);
  for (let round = 0; round < 2_000; round++) {
    const text = random
      .several(random.below(25), () => random.pick([...'ab01 \t\n\r\f()[]"\'\\#:,.é\0', '🙂', '\ud800', 'if', '"""']))
      .join('');
    const { tokens, skipped } = lex(python, text);
    const bounds = tokens.flatMap(({ from, to }) => [from, to]);
    expect(bounds, text).toEqual(bounds.toSorted((a, b) => a - b));
    const rest = text.split('');
    for (const { from, to } of [...tokens, ...skipped]) rest.fill(' ', from, to);
    expect(rest.join('').trim(), text).toBe('');
  }
});

test('files are decoded from UTF-8, UTF-16 and Windows-1252, and anything else is named', () => {
  const utf16 = Buffer.from('\uFEFFé🙂', 'utf16le');
  expect(decodeText(Buffer.from('é🙂'), 'f')).toBe('é🙂');
  expect(decodeText(utf16, 'f')).toBe('\uFEFFé🙂');
  expect(decodeText(Buffer.from(utf16).swap16(), 'f')).toBe('\uFEFFé🙂');
  expect(decodeText(Buffer.from([0x93, 0xe9, 0x80, 0x94]), 'f')).toBe('“é€”');
  expect(() => decodeText(Buffer.from('ab', 'utf16le'), 'f')).toThrow('f has NUL bytes');
  expect(() => decodeText(utf16.subarray(0, 5), 'f')).toThrow('cut short');
});
