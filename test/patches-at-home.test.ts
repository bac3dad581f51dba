// Every patch has to load in the grammar's own tool. `FUZZ_ROUNDS=150` makes a longer run.
import { describe, expect, test } from 'vitest';
import { suggestPatches } from '../node/library.ts';
import { bisonParser, hasBison } from './support/bison.ts';
import { COMPLAINTS, hasLark } from './support/loading.ts';
import { seeded } from './support/random.ts';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 4);
const IS_INSTALLED = { antlr: true, yacc: hasBison, lark: hasLark };

/** One language, with what each tool is strict about: labels, actions, types, aliases and left recursion. */
const GRAMMARS = {
  antlr: `grammar G;
top : stmt* EOF ;
stmt
  : name=ID '=' value=expr ';' { use($name.text, $value.text); } # Assign
  | '{' body+=stmt* '}' # Block // nested
  | '!' args? ';' # Print
  ;
args : first=expr (',' rest+=expr)* ;
expr : left=expr op=('+' | '-') right=expr | '(' inner[1] ')' | atom ;
inner[int depth] : expr ;
atom : ID | NUM ;
ID : [a-z] ;
NUM : [0-9] ;
WS : ' ' -> skip ;
`,
  yacc: `%union { int n; }
%expect 0
%type <n> expr atom args
%left '+' '-'
%%
top : %empty | top stmt ;
stmt : 'a' '=' expr ';' { set($3); }
  | '{' { enter(); } top '}' { leave(@4); }
  | '!' args ';' { print($2); }
  ;
args : expr | args ',' expr { $$ = $1 + $3; } ;
expr : expr[l] '+' expr[r] { $$ = $l + $r; }
  | expr '-' expr %prec '+' { $$ = $1 - $3; }
  | '(' expr ')' { $$ = $2; }
  | atom
  ;
atom : 'a' { $$ = 0; } | '1' { $$ = 1; } ;
`,
  lark: `start: stmt*
?stmt: ID "=" expr ";" -> assign
  | "{" stmt* "}" -> block // nested
  | "!" [args] ";" -> print
args: expr ("," expr)*
?expr.2: expr ("+" | "-") _atom | _atom
_atom: ID | NUM | "(" expr ")"
ID: /[a-z]/
NUM: /[0-9]/
%ignore " "
`,
};
const SENTENCES = ['a=1+a;', '{a=(1-a);!a;}', '!a,1,(a);', '{}a=a;'];

function mutated(random, text) {
  const at = random.below(text.length);
  const inserted = random.pick(['', random.pick([...'a1=;,+(){}!:']), text.slice(at, at + 2)]);
  return text.slice(0, at) + inserted + text.slice(at + (inserted === '' ? 1 : random.below(2)));
}

describe.each(Object.keys(GRAMMARS))('in %s', (notation) => {
  test.skipIf(!IS_INSTALLED[notation])('patches for random texts load', { timeout: 5_000 * ROUNDS }, async () => {
    const sources = [];
    for (let seed = 0; seed < ROUNDS; seed++) {
      const random = seeded(seed);
      const text = random.pick(SENTENCES);
      const examples = seed % 4 === 3 ? { invalid: [text] } : { valid: [mutated(random, text)] };
      const { patches } = await suggestPatches(GRAMMARS[notation], { notation, ...examples, top: 3 });
      sources.push(...patches.map((patch) => patch.text));
    }
    const complaints = await COMPLAINTS[notation]([GRAMMARS[notation], ...sources]);
    expect(complaints.flatMap((complaint, at) => (complaint ? complaint + (sources[at - 1] ?? '') : []))).toEqual([]);
    expect(sources.length).toBeGreaterThan(ROUNDS / 2);
  });
});

const ANTLR = (rules) => `grammar G;\ntop : stmt EOF ;\n${rules}\nID : [a-z]+ ;\n`;
const TYPED = '%union { int n; }\n%token <n> X\n';

describe.each([
  [
    'antlr',
    ANTLR("stmt\n  : 'if' '(' ID ')' t=stmt ('else' f=stmt)? # If\n  | 'do' stmt # Do\n  | ID ';' # Simple\n  ;"),
    /stmt1\n {2}: 'if' '\(' ID '\)' t=stmt1 'else' f=stmt1 # If3\n/,
  ],
  [
    'antlr',
    ANTLR("stmt : 'if' ID t=stmt | 'if' ID t=stmt 'else' f=stmt { use($t.text); } | ';' ;"),
    /t2=stmt1 'else' f=stmt \{ use\(\$t2\.text\); \}/,
  ],
  [
    'yacc',
    `${TYPED}%type <n> e\n%%\ne : e '+' e { $$ = $1 + $3; }\n  | e '*' e { $$ = $1 * $3; }\n  | '-' e %prec X { $$ = -$2; }\n  | X\n  ;\n`,
    /%type <n> e e1 e2 e3\n[^]*'-' e2 %prec X \{ \$\$ = -\$2; \}/,
  ],
  [
    'yacc',
    `${TYPED}%expect 1\n%type <n> s rest\n%%\ns : X | 'i' s rest { $$ = $2 + $3; } ;\nrest : %empty { $$ = 0; } | 'e' s { $$ = $2; } ;\n`,
    /%expect 0\n/,
  ],
  ['lark', 'start: e\n?e: e "+" e -> add\n  | e "*" e -> mul\n  | "x"\n', /\n\?e1: e1 "\*" e2 -> mul\n[^]*\n\?e2: "x"/],
  ['lark', 'start: s\n?s.2: "if" s [rest] -> cond | "x"\n!rest: "else" s\n', /\n\?s1\.2: [^]*\n!rest1: "else" s1/],
])('in %s, the rewrite of %j', (notation, source, expected) => {
  test.skipIf(!IS_INSTALLED[notation])('loads, and keeps its marks', async () => {
    const [{ text }] = (await suggestPatches(source, { notation, top: 1 })).patches;
    expect(text).toMatch(expected);
    expect(await COMPLAINTS[notation]([text])).toEqual(['']);
  });
});

test.skipIf(!hasBison)('Bison gives the else of a rewritten grammar to the nearest if, with no conflict', async () => {
  const source = "%%\ns : c | w | 'x' ;\nc : 'i' '(' 'x' ')' s r ;\nr : | 'e' s ;\nw : 'w' s ;\n";
  const parser = bisonParser((await suggestPatches(source, { notation: 'yacc', top: 1 })).patches[0].text);
  expect(parser).toMatchObject({ shiftReduce: 0, reduceReduce: 0 });
  expect(parser.treeOf([...'i(x)wi(x)xex'])).toBe('[[i(x)[[w[[i(x)[x][e[x]]]]]]]]');
});

test('an action follows its symbols, and a change that takes one from it is not made', async () => {
  const source = "%%\ns : 'a' 'b' 'c' { f($1, $3); } ;\n";
  const textsFor = async (valid) => {
    const { patches } = await suggestPatches(source, { notation: 'yacc', valid: [valid], invalid: ['abc'] });
    return patches.map(({ text }) => text);
  };
  expect(await textsFor('ac')).toContain("%%\ns : 'a' 'c' { f($1, $2); } ;\n");
  expect(await textsFor('abbc')).toContain("%%\ns : 'a' 'b' 'b' 'c' { f($1, $4); } ;\n");
  expect((await textsFor('ab')).filter((text) => text.includes('$3'))).toEqual([]);
});

test("a parser grammar takes up its lexer's unused token, and gets no literal that the lexer lacks", async () => {
  const source = 'parser grammar P;\noptions { tokenVocab = L; }\ntop : (DROP | SHOW) ID EOF ;\n';
  const lexer =
    "lexer grammar L;\nDROP : 'drop' ;\nSHOW : 'show' ;\nUSE : 'use' ;\nID : [a-z]+ ;\nWS : ' ' -> skip ;\n";
  const ask = (text) => suggestPatches(source, { notation: 'antlr', includes: { 'L.g4': lexer }, valid: [text] });
  expect((await ask('use t')).patches[0].text).toBe(source.replace('SHOW)', 'SHOW | USE)'));
  const { patches, tokenFault } = await ask('truncate t');
  expect(tokenFault).toMatchObject({ kind: 'missing', text: 'truncate' });
  expect(patches.filter(({ text }) => text.includes("'"))).toEqual([]);
});
