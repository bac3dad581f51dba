// Each export is loaded by its own tool, which has to agree with us on sentences and on their near misses.
// EXPORT_GRAMMARS may name more grammar files, with commas between them.
import { readdirSync } from 'node:fs';
import { compileFile, readGrammarFile } from '../../cli/input.ts';
import { Budget } from '../../core/base/budget.ts';
import { messageOf } from '../../core/base/errors.ts';
import { Random } from '../../core/base/random.ts';
import type { Grammar, Word } from '../../core/grammar/grammar.ts';
import { notationOf } from '../../core/grammar/notation.ts';
import type { Compiled } from '../../core/language/compile.ts';
import { lex } from '../../core/lexer/lexer.ts';
import { spellingsOf } from '../../core/lexer/spellings.ts';
import { judge } from '../../core/repair/verify/verdict.ts';
import { convertToFiles } from '../../core/tools/convert.ts';
import { coveringSentences } from '../../core/tools/sentences/cover.ts';
import { sampleWords, sentenceOf } from '../../core/tools/sentences/sentences.ts';
import { JUDGES } from './judges.ts';
import { LETTERS, randomRules } from './random-grammars.ts';

export type Tool = keyof typeof JUDGES;

const BUILTINS = [
  'json',
  'arithmetic',
  'layered-arithmetic',
  'dyck',
  'anbn',
  'palindromes',
  'dangling-else',
  'imp',
  'sql',
];
const RANDOM_GRAMMARS = 40;

/** A cover, and random ones. Bison and llama.cpp follow every parse, so an ambiguous grammar gets short sentences. */
async function sentencesOf(grammar: Grammar): Promise<Word[]> {
  const longest = grammar.terminalCount > LETTERS.length ? 20 : 7;
  const budget = new Budget();
  const { snippets } = await budget.finish('sample', coveringSentences(grammar, { longest }));
  const { words } = await budget.finish('sample', sampleWords(grammar, { count: 20, longest }));
  return [...snippets.map(({ word }) => word), ...words];
}

/** Its examples. Then each sentence, and the same with a token lost, added and replaced. */
export async function textsFor(grammar: Grammar): Promise<string[]> {
  const random = new Random(1);
  const spelt = grammar.terminals.flatMap(({ kind }, terminal) =>
    kind !== 'stub' && spellingsOf(grammar)[terminal] ? String.fromCharCode(terminal) : [],
  );
  const edited = (word: Word, lost: number, added: string) => {
    const at = random.below(word.length + 1 - Math.min(lost, word.length));
    return word.slice(0, at) + added + word.slice(at + lost);
  };
  const words = (await sentencesOf(grammar)).flatMap((word) => [
    word,
    edited(word, 1, ''),
    edited(word, 0, random.pick(spelt)),
    edited(word, 1, random.pick(spelt)),
  ]);
  const sentences = words.map((word) => sentenceOf(grammar, word));
  return [...new Set([...grammar.examples, ...sentences].map(({ text }) => text))];
}

/** Small, and full of empty rules, cycles and left recursion. */
export function randomGrammar(seed: number): Compiled {
  const rules = randomRules(
    new Random(seed),
    LETTERS.map((letter) => `"${letter}"`),
  );
  const lines = rules.map(([name, sides]) => `${name} = ${sides.map((side) => side.join(' ') || 'ε').join(' | ')}`);
  return compileFile({ source: lines.join('\n'), notation: 'native' });
}

/** The texts on which the tool's verdict is not ours. */
export async function differencesOf({ grammar }: Compiled, tool: Tool, texts: readonly string[]): Promise<string[]> {
  const theirs = await JUDGES[tool](convertToFiles(grammar, tool).files, texts);
  const differences: string[] = [];
  for (const [at, text] of texts.entries()) {
    const { valid } = await new Budget(Infinity).finish('parse', judge(grammar, lex(grammar, text)));
    if (valid !== theirs[at]) differences.push(`${JSON.stringify(text)} is ${valid ? 'refused' : 'accepted'} there`);
  }
  return differences;
}

export async function compareExports(tool: Tool): Promise<void> {
  const files = ['test/foreign', 'test/exported']
    .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`))
    .filter((name) => notationOf(name) && !name.includes('Lexer'));
  const named = process.env.EXPORT_GRAMMARS?.split(',');
  const grammars = new Map<string, Compiled>();
  for (const name of named ?? [...BUILTINS, ...files])
    grammars.set(name, compileFile(await readGrammarFile(name, { model: false })));
  for (let seed = 1; !named && seed <= RANDOM_GRAMMARS; seed++) grammars.set(`seed ${seed}`, randomGrammar(seed));
  let total = 0;
  let wrong = 0;
  let loaded = 0;
  for (const [name, language] of grammars) {
    try {
      // No export has layout, and each says so. It has to load all the same.
      const texts = language.grammar.lexicon.layout ? [] : await textsFor(language.grammar);
      const differences = await differencesOf(language, tool, texts);
      loaded++;
      total += texts.length;
      wrong += differences.length;
      if (differences.length > 0)
        console.log(
          `  ${name}: ${differences.length} of ${texts.length} differ. ${differences.slice(0, 2).join('; ')}`,
        );
    } catch (error) {
      console.log(`  ${name}: ${messageOf(error).slice(0, 500)}`);
    }
  }
  console.log(
    `Export to ${tool}: ${loaded} of ${grammars.size} grammars load, and ${wrong} of ${total} verdicts differ`,
  );
  if (wrong > 0 || loaded < grammars.size) process.exitCode = 1;
}
