// Against flex and Bison, through a C compiler.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Random } from '../../core/base/random.ts';
import {
  expressionsOf,
  LETTERS,
  randomOperators,
  randomPattern,
  randomRules,
  several,
  sideOf,
  textsOver,
} from './random-grammars.ts';
import { REFUSED, tokensIn, treeOf, verdictOn, type Trial, type Trials } from './trial.ts';

const STYLE = {
  atoms: ['a', 'b', 'c', '"ab"', '[ab]', '[^a]', '.', '{PART}'],
  marks: ['?', '*', '+', '{1,2}'],
  space: '',
};
const BY_CHARACTER = '%%\n. { return yytext[0]; }';

/** `answer` is the C that prints one line for the text in the scanner. */
function trialOf(grammar: string, lexer: string, texts: string[], answer: string, ours: Trial['ours']): Trial {
  const files = {
    'a.y': `%{\n#include <stdio.h>\nint yylex(void); void yyerror(const char *message) {} char *tree; char *joined(int, ...);\n%}\n%define api.value.type {char *}\n${grammar}\n`,
    'a.l': `%option noyywrap nodefault\n%{\n#include "a.tab.h"\n#define YY_USER_ACTION end += yyleng;\nint end;\n%}\n${lexer}\n`,
  };
  const main = `#include <stdarg.h>
#include "a.tab.c"
#include "lex.yy.c"
char *joined(int count, ...) {
  va_list parts; va_start(parts, count);
  char *all = calloc(999, 1);
  for (int at = 0; at < count; at++) strcat(strcat(all, at ? " " : "["), va_arg(parts, char *));
  return strcat(all, "]");
}
int main(int count, char **texts) {
  for (int at = 1; at < count; at++) { yylex_destroy(); end = 0; yy_scan_string(texts[at]); ${answer} puts(""); }
}`;
  const theirs = () => {
    const cwd = mkdtempSync(path.join(tmpdir(), 'nearmiss-'));
    const run = (command: string, ...words: string[]) => {
      const { error, status, stdout, stderr } = spawnSync(command, words, { cwd, encoding: 'utf8', timeout: 20_000 });
      if (error || status !== 0) throw error ?? new Error(stderr);
      return stdout + stderr;
    };
    try {
      for (const [name, text] of Object.entries({ ...files, 'main.c': main }))
        writeFileSync(path.join(cwd, name), text);
      // Flex gets such a context wrong, and says so.
      if ((run('bison', '-d', 'a.y'), run('flex', 'a.l')).includes('dangerous trailing context')) return undefined;
      run('cc', '-w', 'main.c');
      return run('./a.out', ...texts)
        .split('\n')
        .slice(0, texts.length)
        .map((line) => line.trim());
    } finally {
      rmSync(cwd, { recursive: true });
    }
  };
  return { files, texts, theirs, ours };
}

function randomYacc(random: Random): string {
  const terminals = LETTERS.map((letter) => `'${letter}'`);
  const levels = terminals.flatMap((each) =>
    random.below(2) ? `${random.pick(['%left', '%right', '%nonassoc'])} ${each}\n` : [],
  );
  const rules = randomRules(random, terminals).map(
    ([name, sides]) => `${name} : ${sides.map((side) => side.join(' ')).join(' | ')} ;`,
  );
  return `${levels.join('')}%%\n${rules.join('\n')}`;
}

export const BISON_TRIALS: Trials = {
  'flex: tokens'(random) {
    const rules = several(6, (at) => {
      const pattern = `${random.pick(['', '', '', '<INNER>', '<*>'])}${random.pick(['', '', '', '^'])}${randomPattern(random, STYLE)}`;
      const change = random.pick(['', '', 'BEGIN(INNER); ', 'BEGIN(INITIAL); ']);
      return `${pattern}${random.pick(['', '', '', '/b', '/ca', '$'])} { ${change}${random.below(5) > 0 ? `return T${at}; ` : ''}}`;
    });
    const names = several(7, (at) => `T${at}`);
    return trialOf(
      `%token ${names.join(' ')}\n%%\ntop : | top any ;\nany : ${names.join(' | ')} ;`,
      `%${random.pick(['s', 'x'])} INNER\nPART a|bc\n%%\n${rules.join('\n')}\n<*>.|\\n { return T6; }`,
      textsOver(random, [...LETTERS, ...LETTERS, '\n']),
      'for (int type; type = yylex();) printf("T%d@%d ", type - T0, end);',
      (language, text) => tokensIn(language, text, (rule) => rule),
    );
  },

  'Bison: precedence'(random) {
    const operators = randomOperators(random);
    const levels = operators.map(
      (shape) => `${random.pick(['%left', '%right', '%nonassoc'])} ${sideOf(shape.replaceAll('e', ''))}`,
    );
    const actionOf = (shape: string) =>
      `{ $$ = joined(${shape.length}, ${Array.from(shape, (each, at) => (each === 'e' ? `$${at + 1}` : `"${each}"`)).join(', ')}); }`;
    const sides = operators.map((shape) => `${sideOf(shape)} ${actionOf(shape)}`);
    const grammar = `${levels.join('\n')}\n%%\ntop : e { tree = $1; } ;\ne : ${sides.join('\n  | ')}\n  | 'x' { $$ = "x"; } ;`;
    return trialOf(
      grammar,
      BY_CHARACTER,
      expressionsOf(random, operators),
      `printf("%s", yyparse() ? "${REFUSED}" : tree);`,
      treeOf,
    );
  },

  'Bison: states and conflicts'(random) {
    const grammar = randomYacc(random);
    const ours: Trial['ours'] = async (language) => {
      const { states, shiftReduce, reduceReduce } = await language.tables();
      return [states, shiftReduce, reduceReduce].join();
    };
    const theirs = () => {
      const counts = bisonCountsOf(grammar);
      return counts && [counts.join()];
    };
    return { files: { 'a.y': grammar }, texts: ['Its table'], theirs, ours };
  },

  'Bison: verdicts'(random) {
    const answer = `printf(yyparse() ? "${REFUSED}" : "valid");`;
    return trialOf(randomYacc(random), BY_CHARACTER, textsOver(random, LETTERS), answer, verdictOn);
  },
};

/** Its states, and its shift/reduce and reduce/reduce conflicts. Undefined if Bison refuses the grammar. */
function bisonCountsOf(grammar: string): number[] | undefined {
  const cwd = mkdtempSync(path.join(tmpdir(), 'nearmiss-'));
  try {
    writeFileSync(path.join(cwd, 'a.y'), grammar);
    const { error } = spawnSync('bison', ['-Wnone', '--report=state', 'a.y'], { cwd });
    if (error) throw error;
    if (!existsSync(path.join(cwd, 'a.output'))) return undefined;
    const report = readFileSync(path.join(cwd, 'a.output'), 'utf8');
    const sumOf = (pattern: RegExp) =>
      [...report.matchAll(pattern)].reduce((sum, [, count = '1']) => sum + Number(count), 0);
    return [/^State \d+$/gm, /^State .* (\d+) shift\/reduce/gm, /^State .* (\d+) reduce\/reduce/gm].map(sumOf);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
