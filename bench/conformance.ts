// Compares with other tools: [PYTHON=python3.13] npm run conformance -- [python] [antlr] [lark] [bison]
// [tree-sitter] [objections] [to-antlr] [to-bison] [to-lark] [to-gbnf] [to-ebnf]
import { ANTLR_TRIALS } from './home-tools/antlr.ts';
import { BISON_TRIALS } from './home-tools/bison.ts';
import { compareExports, type Tool } from './home-tools/exports.ts';
import { JUDGES } from './home-tools/judges.ts';
import { LARK_TRIALS } from './home-tools/lark.ts';
import { compareObjections } from './home-tools/objections.ts';
import { runTreeSitterTests } from './home-tools/tree-sitter.ts';
import { agreementOn, type Trials } from './home-tools/trial.ts';
import { parsePythonLibrary } from './python-library.ts';

const SEEDS = 200;

async function compare(trials: Trials): Promise<void> {
  for (const [name, trialOf] of Object.entries(trials)) {
    const { grammars, texts, accepted, differences } = await agreementOn(trialOf, SEEDS);
    console.log(
      `${name}: ${differences.length} of ${grammars} grammars differ, on ${texts} texts of which ${accepted} are accepted`,
    );
    for (const difference of differences.toSorted((a, b) => a.length - b.length).slice(0, 3))
      console.log(`\n${difference}\n`);
    if (differences.length > 0) process.exitCode = 1;
  }
}

const PARTS: Record<string, (() => unknown) | undefined> = {
  python: parsePythonLibrary,
  antlr: () => compare(ANTLR_TRIALS),
  lark: () => compare(LARK_TRIALS),
  bison: () => compare(BISON_TRIALS),
  'tree-sitter': runTreeSitterTests,
  objections: compareObjections,
  ...Object.fromEntries(Object.keys(JUDGES).map((tool) => [`to-${tool}`, () => compareExports(tool as Tool)])),
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
  const part = PARTS[name];
  if (!part) throw new Error(`${name} is none of ${Object.keys(PARTS).join(', ')}`);
  await part();
}
