// Runs test/importing.txt. A case is `# title`, its files, each under `--- NAME`, and after `---` what must hold.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ANTLR_TRIALS } from '../bench/home-tools/antlr.ts';
import { agreementOn } from '../bench/home-tools/trial.ts';
import { notationFor } from '../core/notations/guess.ts';
import { checkGrammar, compileLanguage } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';

const CLAIMS = {
  valid: async (language, text) => expect(await language.parse(text)).toMatchObject({ valid: true, doubts: [] }),
  invalid: async (language, text) => expect((await language.parse(text)).valid).toBe(false),
  trees: async (language, text, count) => expect((await language.parse(text)).trees).toBe(count),
  doubt: async (language, text, words) => expect((await language.parse(text)).doubts.join()).toContain(words),
  refusal: async (language, text, words) => expect((await language.parse(text)).diagnostics[0].message).toBe(words),
  repair: async (language, text, first) =>
    expect((await language.repair(text)).repairs[0].text).toBe(JSON.parse(first)),
  tokens: (language, text, names) =>
    expect(language.tokens(text).tokens.flatMap(({ name, skipped }) => (skipped ? [] : name))).toEqual(
      names.split(' '),
    ),
};

for (const written of readFileSync('test/importing.txt', 'utf8')
  .split(/(?:^|\n\n)# /)
  .slice(1)) {
  const [title, ...parts] = written.trimEnd().split(/\n--- ?/);
  const claims = parts.pop().trim().split('\n');
  const files = parts.map((part) => /(.*)\n([^]*)/.exec(`${part}\n`).slice(1));
  test(title, async () => {
    const [[name, source], ...others] = files;
    const options = { notation: notationFor(name, source), includes: Object.fromEntries(others), settings: {} };
    for (const claim of claims) {
      const [, verb, text, rest] = /^(\w+) ("(?:[^"\\]|\\.)*")? ?(.*)/.exec(claim);
      if (verb === 'set') options.settings[rest.split(' ')[0]] = rest.split(' ')[1];
      else if (verb in CLAIMS) await CLAIMS[verb](compileLanguage(source, options), JSON.parse(text), rest);
      else {
        const { diagnostics } = await checkGrammar(source, { ...options, length: 4 });
        expect(diagnostics.map(({ message, hint }) => ({ check: message, hint })[verb]).join()).toContain(rest);
      }
    }
  });
}

const REPORTS = readFileSync('test/fixtures/grammar-reports.jsonl', 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

test.each(REPORTS)('$kind', async ({ file, grammar, valid, invalid, ambiguous, warns_of: faulty }) => {
  const notation = notationFor(file, grammar);
  const language = compileLanguage(grammar, { notation });
  for (const text of [...valid, ...invalid])
    expect((await language.parse(text)).valid, text).toBe(valid.includes(text));
  const { diagnostics } = await checkGrammar(grammar, { notation, length: 8 });
  if (ambiguous !== undefined) expect(diagnostics.some(({ kind }) => kind === 'ambiguous')).toBe(ambiguous);
  if (faulty)
    expect(diagnostics.find(({ kind, witness }) => witness ?? kind === 'home-tool').message).toContain(faulty);
});

test.each(Object.entries(ANTLR_TRIALS))('%s, on random grammars', async (_, trialOf) => {
  const { accepted, differences } = await agreementOn(trialOf, 25);
  expect(accepted).toBeGreaterThan(50);
  expect(differences).toEqual([]);
});

test.each([
  ['sum.pegjs', 'sum = left:number "+" right:number\n', 'Peggy'],
  ['sum.gram', "sum[expr_ty]:\n    | a=sum '+' b=term { add(a, b) }\n", 'pegen'],
  ['python.gram', "# A grammar\n\n@trailer '''\nint x = 1;\n'''\n\nfile: a=sum ENDMARKER { done(a) }\n", 'pegen'],
  ['sum.txt', 'Sum <- Number ("+" Number)*\n', 'parsing expression'],
  ['grammar.js', 'module.exports = grammar({\n  name: "sum",\n});\n', 'tree-sitter'],
])('%s is refused by name', (file, source, name) => {
  const { status, stderr } = nearmiss(['check', `./${file}`], '', folderWith({ [file]: source }));
  expect([status, stderr]).toEqual([2, expect.stringContaining(name)]);
});

test("an error in a native grammar is at its place, though the file looks like Peggy's", () => {
  const { status, stdout } = nearmiss(['check', 'a.nmg'], '', folderWith({ 'a.nmg': 'a = k:ID\nb = v:[a-z]\n' }));
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^a\.nmg:2:\d+: error/)]);
});

test('a lexer with another name is found by the tokens of the grammar, with their prefix', () => {
  const folder = folderWith({
    'parse.y': '%define api.token.prefix {TOK_}\n%token NUM\n%%\ntop : NUM ;',
    'scan.l': '%%\n[0-9]+ return TOK_NUM;\n',
  });
  expect(nearmiss(['parse', '-g', 'parse.y'], '12', folder).status).toBe(0);
});

test('a Yacc grammar takes the lexer beside it, or the one that is named', () => {
  const lexerOf = (pattern) => `%%\n${pattern} return ITEM;\n. return *yytext;\n`;
  const folder = folderWith({
    'a.y': '%token ITEM\n%%\ntop : ITEM ;',
    'a.l': lexerOf('[a-z]+'),
    'other.l': lexerOf('[0-9]+'),
  });
  const statusOf = (text, ...flags) => nearmiss(['parse', '-g', 'a.y', ...flags], text, folder).status;
  expect([statusOf('ab'), statusOf('12'), statusOf('12', '--lexer', 'other.l')]).toEqual([0, 1, 0]);
});

test('tokens tells what each stretch became, and which rules lost', () => {
  const { tokens } = JSON.parse(nearmiss(['tokens', '-g', 'test/foreign/Orders.g4', '--json'], 'order a').stdout);
  expect(tokens.map(({ text, from, to, skipped, lost }) => [text, from, to, skipped, lost.length])).toEqual([
    ['order', 0, 5, false, 1],
    [' ', 5, 6, true, 0],
    ['a', 6, 7, false, 0],
  ]);
});

test('a lexer that overshoots at every token stays linear', () => {
  const language = compileLanguage("grammar A; top : .* EOF ; A : 'a' ; LONG : 'a'+ 'b' ;");
  return expect(language.fix('a'.repeat(300_000))).resolves.toMatchObject({ valid: true });
});
