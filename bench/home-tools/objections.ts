// The grammars of test/faulty.txt, each of which its own tool refuses, warns of or takes.
// A case is `# TOOL: title | verdict | words of our message | fixed`, and then the grammar.
import { readFileSync } from 'node:fs';
import { applied } from '../../core/base/edits.ts';
import type { Diagnostic } from '../../core/base/errors.ts';
import { checkGrammar, type CompileOptions } from '../../node/library.ts';
import { loaded } from './antlr.ts';
import { inFolder, JUDGES } from './judges.ts';

type Verdict = 'refuses' | 'warns' | 'takes';

export interface Faulty {
  tool: keyof typeof TOOLS;
  title: string;
  verdict: Verdict | 'may refuse';
  words?: string;
  hasFix: boolean;
  source: string;
}

function verdictOf(ask: () => unknown): Verdict {
  try {
    return ask() === true ? 'warns' : 'takes';
  } catch {
    return 'refuses';
  }
}

const runOn =
  (name: string, command: string, ...words: string[]) =>
  (text: string) =>
    verdictOf(() => inFolder([{ name, text }], (run) => run(command, [...words, name]).stderr !== ''));

/** It names the Java tool, to be asked in the place of antlr-ng. */
const { ANTLR_JAR } = process.env;

const TOOLS = {
  ANTLR: {
    notation: 'antlr',
    ask: ANTLR_JAR
      ? runOn('A.g4', 'java', '-jar', ANTLR_JAR)
      : (source: string) =>
          verdictOf(() => {
            const { errors, warnings } = loaded(source);
            if (errors.length > 0) throw new Error(errors.join());
            return warnings.length > 0;
          }),
  },
  Lark: { notation: 'lark', ask: (text: string) => verdictOf(() => JUDGES.lark([{ name: 'a.lark', text }], ['ab'])) },
  Bison: { notation: 'yacc', ask: runOn('a.y', 'bison') },
  flex: { notation: 'yacc', ask: runOn('a.l', 'flex') },
  'llama.cpp': {
    notation: 'gbnf',
    ask: (text: string) => verdictOf(() => JUDGES.gbnf([{ name: 'a.gbnf', text }], [])),
  },
} as const;

export const FAULTY = readFileSync('test/faulty.txt', 'utf8')
  .split(/^# /m)
  .slice(1)
  .map((written): Faulty => {
    const [header, ...lines] = written.trimEnd().split('\n');
    const [title, verdict, words, fixed] = header.split(' | ') as [string, Faulty['verdict'], string?, string?];
    const tool = title.split(':')[0] as Faulty['tool'];
    return { tool, title, verdict, words, hasFix: fixed !== undefined, source: `${lines.join('\n')}\n` };
  });

export const askTool = (tool: Faulty['tool'], source: string): Verdict => TOOLS[tool].ask(source);

export function compilingOf(tool: Faulty['tool'], text: string): [source: string, options: CompileOptions] {
  const { notation } = TOOLS[tool];
  return tool === 'flex' ? ["%%\ntop : 'a' ;", { notation, includes: { 'a.l': text } }] : [text, { notation }];
}

export async function objectionsTo(tool: Faulty['tool'], text: string): Promise<Diagnostic[]> {
  const [source, options] = compilingOf(tool, text);
  const { diagnostics } = await checkGrammar(source, { ...options, length: 0 });
  return diagnostics.filter(({ kind, severity }) => kind === 'home-tool' || severity === 'error');
}

export async function fixedOf({ tool, source }: Faulty): Promise<string | undefined> {
  const edits = (await objectionsTo(tool, source)).at(0)?.fixes?.[0].edits;
  return edits && applied(source, edits);
}

export async function compareObjections(): Promise<void> {
  let wrong = 0;
  const cases = FAULTY.filter(({ title }) => ANTLR_JAR ?? !title.includes('antlr-ng'));
  for (const each of cases) {
    const fixed = await fixedOf(each);
    const theirs = askTool(each.tool, each.source);
    const after = fixed === undefined ? 'takes' : askTool(each.tool, fixed);
    if (each.verdict.replace('may refuse', 'refuses') === theirs && after === 'takes') continue;
    wrong++;
    console.log(`  ${each.title}: the tool ${theirs} it${fixed === undefined ? '' : `, and ${after} the fix`}`);
  }
  console.log(`Objections: the tools differ on ${wrong} of ${cases.length} grammars`);
  if (wrong > 0) process.exitCode = 1;
}
