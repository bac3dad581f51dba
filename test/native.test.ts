// Lists, labels and soft keywords. test/precedence.test.ts has the operators.
import { describe, expect, test } from 'vitest';
import { notationFor } from '../core/notations/guess.ts';
import { highlightGrammar } from '../core/notations/highlight.ts';
import { occurrencesIn } from '../core/notations/occurrences.ts';
import { checkGrammar, compileLanguage, diffLanguages } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';

const NAME = '\nNAME = /[a-z]+/';

const EVERYTHING = `statement = "match" subject:sum ";" -> matching | sum ";"
sum =
  | left:sum op:("+" | "*") right:sum -> sum
  | "-" sum @prec NEGATION -> negation [2]
  | callee:NAME "(" arguments:sum* %% "," ")"
  | "[" NAME+ % ("," | ";") "]"
  | NAME
@left "+"
@left "*"
@right NEGATION
@soft NAME "match"${NAME}
`;

function textsUpTo(length, alphabet) {
  const texts = [''];
  for (const text of texts) if (text.length < length) texts.push(...Array.from(alphabet, (each) => text + each));
  return texts;
}

function shapeOf({ name, label, field, children }) {
  const head = `${field ? `${field}:` : ''}${name}${label === field ? '' : `#${label}`}`;
  return children ? `${head}[${children.map(shapeOf).join(' ')}]` : head;
}

async function shapesOf(language, text) {
  return (await language.parse(text, { top: 5 })).parses.map(shapeOf);
}

test.each([
  ['"a"* % ","', /^(a(,a)*)?$/],
  ['"a"+ % ","', /^a(,a)*$/],
  ['"a"* %% ","', /^(a(,a)*,?)?$/],
  ['"a"+ %% "," "b"', /^a(,a)*,?b$/],
  ['("a" | "b" "b")+ % ("," | "," ",")', /^(a|bb)(,,?(a|bb))*$/],
  ['("a"+ % "b")* % ","', /^(a(ba)*(,a(ba)*)*)?$/],
])('the list %s has one tree for each match of %s', async (list, oracle) => {
  const language = compileLanguage(`s = ${list}`);
  for (const text of textsUpTo(5, 'ab,'))
    expect((await language.parse([...text].join(' '))).trees, text).toBe(oracle.test(text) ? '1' : '0');
});

describe('labels', () => {
  test.each([
    ['native', `s = k:NAME "=" v:NAME "," w:NAME -> pair${NAME}`, 'a=b,c', 's#pair[k:NAME = v:NAME , w:NAME]'],
    [
      'native',
      `s = all:(NAME one:"!"? "." ".")+${NAME}`,
      'a!..b..',
      's[all:NAME one:! all:. all:. all:NAME all:. all:.]',
    ],
    ['native', `s = x:t* % sep:","\nt = NAME -> leaf | "(" ")"${NAME}`, 'a,()', 's[x:t#leaf[NAME] sep:, x:t[( )]]'],
    ['native', 's = l:s "-" r:s -> minus | "x"\n@left "-"', 'x-x-x', 's#minus[l:s#minus[l:s[x] - r:s[x]] - r:s[x]]'],
    [
      'antlr',
      "grammar G; s : xs+=e (',' xs+=e)* EOF ; e : l=e op=('+'|'-') r=e # Add | any=~',' # Leaf ; X : 'x' ;",
      'x+x,x',
      's[xs:e#Add[l:e#Leaf[any:x] op:+ r:e#Leaf[any:x]] , xs:e#Leaf[any:x]]',
    ],
    [
      'lark',
      'start: item+\nitem: "a" -> first\n  | "b" "b" -> second\n  | "c"',
      'abbc',
      'start[item#first[a] item#second[b b] item[c]]',
    ],
  ])('in %s, of %j, reach the tree of %s, and are converted', async (notation, source, text, shape) => {
    const language = compileLanguage(source, { notation });
    expect(await shapesOf(language, text)).toEqual([shape]);
    const [converted] = await shapesOf(compileLanguage((await language.convert('nmg')).text), text);
    const labelsIn = (each) => each.match(/\w+:|#\w+/g);
    expect(labelsIn(converted)).toEqual(labelsIn(shape));
  });

  test('are printed, and a node with none has no such field', () => {
    const folder = folderWith({ 'a.nmg': `a = k:NAME "!" -> cry${NAME}` });
    expect(nearmiss(['parse', '-g', 'a.nmg'], 'oh!', folder).stdout).toContain('a -> cry\n├ k:NAME "oh"\n└ !');
    const [tree] = JSON.parse(nearmiss(['parse', '-g', 'a.nmg', '--json', '--top', '1'], 'oh!', folder).stdout).parses;
    expect(tree).toEqual({
      name: 'a',
      label: 'cry',
      from: 0,
      to: 3,
      children: [
        { name: 'NAME', label: 'k', field: 'k', from: 0, to: 2 },
        { name: '!', from: 2, to: 3 },
      ],
    });
  });

  test('do not make a grammar pass for a Peggy grammar', () => {
    expect(notationFor('a.nmg', 'a = k:[a-z] {')).toBe('native');
    expect(notationFor('', 'a = k:ID (')).toBe('native');
    expect(() => notationFor('', 'a = k:id { return k; }')).toThrow('Peggy');
  });
});

test('a soft keyword is a name wherever a name can stand', async () => {
  const rules = `s = "match" NAME ":" | NAME "=" NAME${NAME}`;
  const soft = compileLanguage(`${rules}\n@soft NAME "match"`);
  expect(await shapesOf(soft, 'match match:')).toEqual(['s[match NAME :]']);
  expect(await shapesOf(soft, 'match = match')).toEqual(['s[NAME = NAME]']);
  expect(await shapesOf(soft, 'other match:')).toEqual([]);
  expect(await shapesOf(compileLanguage(rules), 'match = a')).toEqual([]);
});

test.each([
  ['s = "a" % ","', 9, '% follows only a * or a +'],
  ['s = "a"? %% ","', 10, '%% follows only a * or a +'],
  ['s = "a"* %', 11, 'Expected a separator'],
  ['s = "a"* % ","?', 15, "This ? could be the separator's or the list's"],
  ['s = a:b:"c"', 7, 'A symbol has one label'],
  ['s = k : "c"', 7, 'Expected a name or a quoted literal, not :'],
  ['s = "a"\nk:"c"', 1, 'Expected the name of a rule'],
  ['s = "a" ->', 11, 'Expected a label'],
  ['s = "a" -> x "b"', 14, 'Expected | after the label'],
  ['s = ("a" -> x | "b")', 10, 'A group makes no node'],
  ['s = "a"\n@soft s "a"', 7, 's is not a token with a pattern'],
  [`s = NAME\n@soft NAME "if"${NAME}`, 12, 'No rule uses "if"'],
  [`s = NAME "+"\n@soft NAME "+"${NAME}`, 12, '"+" does not match NAME'],
  [`s = NAME\n@soft NAME NAME${NAME}`, 12, 'Expected a quoted string'],
])('%j has an error at column %i: %s', async (source, column, message) => {
  const { diagnostics } = await checkGrammar(source, { notation: 'native' });
  expect(diagnostics).toMatchObject([{ severity: 'error', column, message: expect.stringContaining(message) }]);
});

test('a grammar with all of these is converted to itself, and transformed with its language', async () => {
  const language = compileLanguage(EVERYTHING);
  const { text } = await language.convert('nmg');
  expect(new Set(text.split('\n'))).toEqual(new Set(['@start statement', ...EVERYTHING.split('\n')]));
  const transformed = compileLanguage((await language.transform('cnf')).text);
  const { witness, checkedUpTo } = await diffLanguages(language, transformed, { length: 6 });
  expect([witness, checkedUpTo]).toEqual([null, 6]);
});

describe('in an editor', () => {
  const marksOf = (source, notation, role) =>
    highlightGrammar(source, notation).flatMap((span) => (span.role === role ? source.slice(span.from, span.to) : []));
  const usesOf = (source, notation, wanted) =>
    occurrencesIn(source, notation).flatMap(({ name, isDefinition }) => (name === wanted ? isDefinition : []));

  test('a label has its own colour, and is not renamed with a rule of its name', () => {
    expect(marksOf(EVERYTHING, 'native', 'label').join(' ')).toBe(
      'subject: matching left: op: right: sum negation callee: arguments:',
    );
    expect(usesOf(EVERYTHING, 'native', 'sum')).toEqual([false, false, true, false, false, false, false]);
    expect(usesOf('grammar G; e : e=e # e ;', 'antlr', 'e')).toEqual([true, false]);
    expect(usesOf('e: "(" e ")" -> e', 'lark', 'e')).toEqual([true, false]);
  });

  test('a name for @prec is defined by its line of operators', () => {
    expect(usesOf(EVERYTHING, 'native', 'NEGATION')).toEqual([false, true]);
    expect(usesOf('e = e OP e\n@left OP\nOP = /x/', 'native', 'OP')).toEqual([false, false, true]);
  });

  test("a rule is not coloured as a token for a fragment's sake", () => {
    expect(marksOf('s = "(" s ")" | T\n@fragment s = /a/\nT = /{s}/', 'native', 'token')).toEqual(['T', 's', 'T']);
  });

  test('an ANTLR rule with arguments, returns or locals is defined at its name', () => {
    const source = 'grammar G;\ns : a[1] b ;\na[int n] returns [int v] : b ;\nb locals [int k] : a[2] ;';
    expect([usesOf(source, 'antlr', 'a'), usesOf(source, 'antlr', 'b')]).toEqual([
      [false, true, false],
      [false, false, true],
    ]);
  });
});
