import { describe, expect, test } from 'vitest';
import { applied } from '../core/base/edits.ts';
import { compileLanguage, suggestPatches } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { sentencesOf, treeCount } from './support/oracle.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';

const NAME = '\nNAME = /[a-z]+/';
const G4 = (rules) => `grammar G;\n${rules}\nID : [a-z]+ ;\nWS : ' ' -> skip ;\n`;

/** Each is a notation, a grammar, its valid and invalid texts, and a change to its text that one of the first patches makes. */
test.each([
  ['native', `call = NAME "(" NAME ")" # one${NAME}`, ['f(a)', 'f()'], [], ['NAME ")"', 'NAME? ")"']],
  ['native', `s = "[" NAME "]"${NAME}`, ['[a]', '[a b c]'], [], ['NAME "]"', 'NAME+ "]"']],
  ['native', `s = NAME "=" "=" NAME${NAME}`, ['a = b'], [], ['"=" "="', '"="']],
  ['native', `s = "if" block NAME\nblock = "{" "}"${NAME}`, ['if a {}'], [], ['block NAME', 'NAME block']],
  ['native', `s = "[" NAME* "]"${NAME}`, ['[a b]', '[a]'], ['[]'], ['NAME*', 'NAME+']],
  ['native', `s = "[" NAME+ % "," "]"${NAME}`, ['[a]', '[a, b, c, d, e, f,]'], ['[,]'], ['%', '%%']],
  ['native', `s = "[" NAME+ % "," "]"${NAME}`, ['[a, b]', '[]'], [], ['NAME+', 'NAME*']],
  ['native', `s = "[" NAME* %% "," "]"${NAME}`, ['[a, b]', '[]'], ['[a,]'], ['%%', '%']],
  ['native', `s = "let" n:NAME "=" "=" NAME${NAME}\n@soft NAME "let"`, ['let let = a'], [], ['"=" "="', '"="']],
  ['native', `s = "(" a:NAME b:"!" ")"${NAME}`, ['(a)'], ['(a!)'], [' b:"!"', '']],
  [
    'native',
    's = WORD IF WORD\nWORD = /[a-z]+/\n# Keyword\nIF = /if/\n',
    ['a if b'],
    ['a b c'],
    ['WORD = /[a-z]+/\n# Keyword\nIF = /if/', '# Keyword\nIF = /if/\nWORD = /[a-z]+/'],
  ],
  ['native', `s = e ("+" | "-") e\ne = NAME${NAME}`, ['a + b', 'a - b', 'a ** b'], ['a * b'], ['"-")', '"-" | "**")']],
  [
    'native',
    `s\n  = "print" e\n  | "{" s* "}"\ne = NAME${NAME}`,
    ['print a', 'while a : print b', 'while a : { }'],
    ['{ a }', 'while print b', '{ : }'],
    ['"}"\n', '"}"\n  | "while" e ":" s\n'],
  ],
  ['antlr', G4("s : ID (',' ID) EOF ; // list"), ['a', 'a, b, c'], [], ["(',' ID)", "(',' ID)*"]],
  ['antlr', G4("s : (a | ) EOF ;\na : ID ;\nb : '<' ID '>' ;"), ['x', '<x>'], [], ['| )', '| b )']],
  [
    'yacc',
    "%%\ns : 'a' 'b' 'c' { f(); }\n  | 'd'\n  ;",
    ['abc', 'ac'],
    [],
    ["'a' 'b' 'c' {", "'a' 'c'\n  | 'a' 'b' 'c' {"],
  ],
  ['lark', 'start: "a" "b"\n', ['ab', 'abbb'], [], ['"b"', '"b"+']],
  ['abnf', 's = "a" "b"\n', ['ab', 'a'], [], ['"b"', '["b"]']],
  ['ebnf', 's = "a", "b", "c";', ['abc', 'ac'], [], ['"b"', '["b"]']],
  ['nearley', 's -> "a" "b"\n', ['ab', 'a'], [], ['"b"', '"b":?']],
  ['bnf', '<s> ::= "a" <t>\n<t> ::= "b"\n', ['ab', 'a'], [], ['"a" <t>', '"a" <t> | "a"']],
  ['textbook', 'S → aSb | ab', ['ab', 'aabb', ''], ['a', 'b'], ['| ab', '| ab | ε']],
  ['plain', 'START -> ( START ) | x', ['x', '( x )', '( )'], [''], ['| x', '| ( ) | x']],
])('in %s, %j is patched in its own notation', async (notation, source, valid, invalid, [old, fresh]) => {
  const { goal, patches } = await suggestPatches(source, { notation, valid, invalid, top: 3 });
  expect([goal, patches.map(({ text }) => text)]).toEqual([
    'examples',
    expect.arrayContaining([source.replace(old, () => fresh)]),
  ]);
  for (const { text, edits } of patches) {
    expect(applied(source, edits)).toBe(text);
    const language = compileLanguage(text, { notation });
    for (const each of [...valid, ...invalid])
      expect((await language.parse(each)).valid, `${text} ${each}`).toBe(valid.includes(each));
  }
});

test("two faults take two changes, and the grammar's own tests hold", async () => {
  const source = `s = "[" NAME "]" | "(" NAME ")"${NAME}\n@valid "[a]" "(a)"\n@invalid "[]" "(a b)"`;
  const [{ text }] = (await suggestPatches(source, { valid: ['[a b]', '()'] })).patches;
  expect(text).toBe(source.replace('NAME "]"', 'NAME+ "]"').replace('NAME ")"', 'NAME? ")"'));
});

test('the patch that admits the fewest new sentences comes first', async () => {
  const source = `list = "[" NAME ("," NAME)* "]"${NAME}`;
  expect((await suggestPatches(source, { valid: ['[a, b]', '[a, b,]'] })).patches[0].text).toBe(
    source.replace('* "]"', '* ","? "]"'),
  );
});

test('a patch tells what it gains and loses, and of a new ambiguity', async () => {
  const { patches } = await suggestPatches('s = "a" "b" | "c"', { valid: ['a c'], top: 20 });
  expect(patches.find(({ text }) => text === 's = "a" "c" | "c"')).toMatchObject({
    gained: ['a', 'c'],
    lost: ['a', 'b'],
    ambiguity: null,
  });
  const options = await suggestPatches('s = "a" "b"? "c" | "a"', { valid: ['a b'], top: 20 });
  expect(options.patches.find(({ text }) => text.includes('"c"?')).ambiguity).toEqual(['a']);
});

test('on random grammars, every patch gives each example its verdict, by the oracle', async () => {
  let checked = 0;
  for (let seed = 0; seed < 25; seed++) {
    const random = seeded(seed);
    const rules = randomRules(seeded(seed));
    const sentences = [...sentencesOf(rules, 4)];
    const wanted = random.several(3, () => random.pick([...'ab'])).join('');
    if (sentences.length === 0 || sentences.includes(wanted)) continue;
    const valid = [...sentences.slice(0, 3), wanted];
    const { patches } = await suggestPatches(plainSource(rules), {
      valid: valid.map((text) => [...text].join(' ')),
      top: 1,
      timeout: 2_000,
    });
    for (const { text } of patches) {
      const lines = text.split('\n').map((line) => line.split(' -> '));
      const patched = Object.fromEntries(
        lines.map(([name, right]) => [name, right.split('|').map((each) => each.match(/\w+/g) ?? [])]),
      );
      expect([...sentencesOf(patched, 4)], text).toEqual(expect.arrayContaining(valid));
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(8);
});

describe('an ambiguity', () => {
  test.each([
    ['textbook', 'E → E+E | E*E | (E) | a', 'E → E+E1 | E1\nE1 → E1*E2 | E2\nE2 → (E) | a'],
    ['textbook', 'E → E^E\nE → -E | a', 'E → E1^E | E1\nE1 → -E1 | E2\nE2 → a'],
    ['textbook', 'S → SS | (S) | ε', 'S → SS1 | ε\nS1 → (S)'],
    [
      'lark',
      's: "if" s ("else" s)? | "do" s | "x"',
      's: "if" s | "if" s1 "else" s | "do" s | "x"\ns1: "if" s1 "else" s1 | "do" s1 | "x"',
    ],
    ['lark', 'e: e ("+" | "*") e | "x"', 'e: e "+" e1 | e1\ne1: e1 "*" e2 | e2\ne2: "x"'],
    ['textbook', 'E → E?E:E | a', 'E → E1?E:E | E1\nE1 → a'],
    ['native', 'e = e op e | "x"\nop = "+" | "-"', 'e = e op e1 | e1\ne1 = "x"\nop = "+" | "-"'],
    ['native', 's = item* "."\nitem = "a"+ | "b"', 's = item* "."\nitem = "a" | "b"'],
    [
      'yacc',
      "%%\ne : e '-' e { f(); } // minus\n  | 'x'\n  ;\n",
      "%%\n// minus\ne : e '-' e1 { f(); }\n  | e1\n  ;\n\ne1 : 'x'\n  ;\n",
    ],
  ])('in %s, of %j, is rewritten away', async (notation, source, rewritten) => {
    const { goal, patches } = await suggestPatches(source, { notation, top: 1 });
    expect([goal, patches]).toMatchObject([
      'ambiguity',
      [{ text: rewritten, gained: null, lost: null, ambiguity: null }],
    ]);
    expect(patches[0].checkedUpTo).toBeGreaterThan(6);
  });

  test.each([
    ['s = "if" s ("else" s)? | "do" s | "x"', '', '\n\n@right "else" "if"'],
    ['s = i | "x"\ni = "if" "(" "c" ")" s e?\ne = "else" s', 's e?', 's e?\n\n@right "else" ")"'],
    ['e = e ("*" | "+") e | "x" # sums', '', '\n\n@left "+"\n@left "*"'],
    ['e = e "<" e | ("not" | "~") e | "x"', '', '\n\n@left "<"\n@right "not" "~"'],
    ['e = e "?" e ":" e | "x"', '', '\n\n@right "?" ":"'],
    [
      'e = e "-" e | e "^" e | "-" e | e "!" | "x"',
      '| "-" e | e "!" | "x"',
      '| "-" e @prec PREFIX | e "!" | "x"\n\n@left "-"\n@right "^"\n@right PREFIX\n@left "!"',
    ],
    ['e = e ("+" | "-" | "<" | "*") e | "x"\n@left "+"', '@left "+"', '@left "<"\n@left "+" "-"\n@left "*"'],
    ['e = "let" "x" "in" e | e "and" e | "not" e | "x"', '', '\n\n@right "in"\n@left "and"\n@right "not"'],
  ])('in the native %j is declared away', async (source, old, insert) => {
    const { patches } = await suggestPatches(source, { top: 1 });
    const text = old ? source.replace(old, insert) : source + insert;
    expect(patches).toMatchObject([{ text, gained: null, lost: null, ambiguity: null }]);
    expect((await compileLanguage(text).tables({ kind: 'lalr1' })).conflicts).toEqual([]);
  });

  test('that is inherent gets no patch', async () => {
    const rules = {
      START: [
        ['A', 'C'],
        ['D', 'B'],
      ],
      A: [
        ['a', 'A', 'b'],
        ['a', 'b'],
      ],
      C: [['c', 'C'], ['c']],
      D: [['a', 'D'], ['a']],
      B: [
        ['b', 'B', 'c'],
        ['b', 'c'],
      ],
    };
    expect(treeCount(rules, 'abc')).toBe(2);
    expect(await suggestPatches(plainSource(rules))).toMatchObject({
      patches: [],
      notes: [expect.stringContaining('No usual rewrite')],
    });
  });
});

test('the command prints a diff, and names what it cannot do', () => {
  const folder = folderWith({ 'g.nmg': 's = "a" "b"\n', ab: 'a b', a: 'a' });
  const run = (words) => nearmiss(`suggest g.nmg ${words}`.split(' '), '', folder);
  expect(run('--valid ab a --top 1').stdout).toMatch(
    /^1\. In s, make "b" optional\n {3}Gains: a\n[^]*\n\+s = "a" "b"\?\n/,
  );
  expect(JSON.parse(run('--valid ab --invalid a --json').stdout)).toMatchObject({ goal: 'nothing', patches: [] });
  expect(run('--valid a --invalid a')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('both a valid and an invalid'),
  });
  expect(run('--valid gone')).toMatchObject({ status: 2, stderr: expect.stringContaining('Cannot read gone') });
});
