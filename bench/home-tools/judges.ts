// Loads an export in its own tool, and asks it about some texts. Each throws if the tool refuses or warns of the grammar.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { lazy } from '../../core/base/collections.ts';
import type { ConvertedFiles } from '../../core/tools/convert.ts';
import { compileLanguage } from '../../node/library.ts';
import { antlrVerdicts } from './antlr.ts';

export type Judge = (files: ConvertedFiles['files'], texts: readonly string[]) => boolean[] | Promise<boolean[]>;

const TIMEOUT_MS = 60_000;

type Run = (command: string, words: string[], input?: string) => { stdout: string; stderr: string };

export function inFolder<Result>(files: ConvertedFiles['files'], work: (run: Run) => Result): Result {
  const cwd = mkdtempSync(path.join(tmpdir(), 'nearmiss-'));
  try {
    for (const { name, text } of files) writeFileSync(path.join(cwd, name), text);
    return work((command, words, input) => {
      const { error, status, stdout, stderr } = spawnSync(command, words, {
        cwd,
        input,
        encoding: 'utf8',
        timeout: TIMEOUT_MS,
      });
      if (error ?? status !== 0) throw error ?? new Error(`${command}: ${stderr}`);
      return { stdout, stderr };
    });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** The programs read texts that each end in a null, and print a digit for each. */
const inputOf = (texts: readonly string[]) => texts.map((text) => `${text}\0`).join('');
const verdictsIn = ({ stdout }: { stdout: string }) => Array.from(stdout.trim(), (digit) => digit === '1');

const BISON_MAIN = `
#include <stdio.h>
void *yy_scan_string(const char *); int yylex_destroy(void); int yyparse(void);
void yyerror(const char *message) {}
int main(void) {
  char *text = NULL; size_t size = 0;
  while (getdelim(&text, &size, 0, stdin) > 0) { yy_scan_string(text); printf("%d", yyparse() == 0); yylex_destroy(); }
}`;

const bison: Judge = (files, texts) =>
  inFolder([...files, { name: 'main.c', text: BISON_MAIN }], (run) => {
    const [grammar, lexer] = files.map(({ name }) => name);
    const { stderr } = run('bison', ['-d', grammar]);
    if (/warning(?!: rule useless in parser due to conflicts)/.test(stderr)) throw new Error(stderr);
    run('flex', [lexer]);
    run('cc', ['-w', '-DNO_MAIN', 'main.c', grammar.replace(/y$/, 'tab.c'), 'lex.yy.c']);
    return verdictsIn(run('./a.out', [], inputOf(texts)));
  });

const LARK_MAIN = `
import sys, lark
parser = lark.Lark.open(sys.argv[1])
for text in sys.stdin.buffer.read().decode().split("\\0")[:-1]:
    try: parser.parse(text); print(1, end="")
    except lark.UnexpectedInput: print(0, end="")`;

const lark: Judge = (files, texts) =>
  inFolder(files, (run) =>
    verdictsIn(run(process.env.PYTHON ?? 'python3', ['-c', LARK_MAIN, files[0].name], inputOf(texts))),
  );

/** llama.cpp's header has no way to match a text without a model, so these are declared as its library exports them. */
const LLAMA_MAIN = `
#include <cstdint>
#include <fstream>
#include <iostream>
#include <sstream>
#include <vector>
struct llama_vocab; struct llama_grammar; struct llama_grammar_element;
llama_grammar *llama_grammar_init_impl(const llama_vocab *, const char *, const char *, bool, const char **, size_t, const int *, size_t);
void llama_grammar_free_impl(llama_grammar *);
void llama_grammar_accept(llama_grammar *, uint32_t);
std::vector<std::vector<const llama_grammar_element *>> &llama_grammar_get_stacks(llama_grammar *);
int main(int, char **words) {
  std::stringstream source; source << std::ifstream(words[1]).rdbuf();
  auto load = [&] { return llama_grammar_init_impl(nullptr, source.str().c_str(), "root", false, nullptr, 0, nullptr, 0); };
  if (!load()) return 1;
  for (std::string line; std::getline(std::cin, line);) {
    llama_grammar *grammar = load();
    std::stringstream codes(line);
    for (uint32_t code; codes >> code;) llama_grammar_accept(grammar, code);
    bool isWhole = false;
    for (auto &stack : llama_grammar_get_stacks(grammar)) isWhole |= stack.empty();
    std::cout << isWhole;
    llama_grammar_free_impl(grammar);
  }
}`;

/** LLAMA_CPP names the folder that llama.cpp is installed in, whose `lib` has libllama. */
const llamaProgram = lazy(() => {
  const folder = mkdtempSync(path.join(tmpdir(), 'nearmiss-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const program = path.join(folder, 'match');
  const library = path.resolve(process.env.LLAMA_CPP ?? '/usr/local', 'lib');
  const words = ['main.cpp', '-o', program, `-L${library}`, `-Wl,-rpath,${library}`, '-lllama'];
  inFolder([{ name: 'main.cpp', text: LLAMA_MAIN }], (run) => run('c++', words));
  return program;
});

const gbnf: Judge = (files, texts) => {
  const lines = texts.map((text) => `${Array.from(text, (each) => each.codePointAt(0)).join(' ')}\n`);
  return inFolder(files, (run) => verdictsIn(run(llamaProgram(), [files[0].name], lines.join(''))));
};

/** No tool is the W3C's own, so this is our reader. */
const ebnf: Judge = async ([{ text: source }], texts) => {
  const language = compileLanguage(source, { notation: 'ebnf' });
  const verdicts: boolean[] = [];
  for (const text of texts) verdicts.push((await language.parse(text)).valid);
  return verdicts;
};

export const JUDGES = { antlr: antlrVerdicts, bison, lark, gbnf, ebnf } satisfies Record<string, Judge>;
