import { existsSync, statSync } from 'node:fs';
import { decodeText } from '../core/base/encoding.ts';
import { GrammarError, NearmissError, type Diagnostic } from '../core/base/errors.ts';
import { enforceLimit } from '../core/base/limits.ts';
import { closestSpelling } from '../core/base/spelling.ts';
import { notationOf } from '../core/grammar/syntax.ts';
import { compile, type Compiled } from '../core/language/compile.ts';
import { BUILTINS } from '../grammars/index.ts';
import { RESOURCES } from '../node/resources.ts';
import { readText } from '../node/files.ts';
import { ReportedError } from './exit.ts';
import { formatDiagnostic, paintFor } from './terminal.ts';

export interface Input {
  name: string;
  text: string;
}

export const BUILTIN_NAMES = BUILTINS.map(({ name }) => name);

export async function readInput(file: string | undefined): Promise<Input> {
  if (file !== undefined && file !== '-') return { name: file, text: await readText(file) };
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    enforceLimit('fileBytes', (size += chunk.length));
    chunks.push(chunk);
  }
  return { name: '<stdin>', text: decodeText(Buffer.concat(chunks), 'Standard input') };
}

/** Takes a built-in name or a file, and prints the grammar's diagnostics. `./python` is a file. */
export async function loadLanguage(grammar: string, start: string | undefined): Promise<Compiled> {
  const builtin = BUILTINS.find(({ name }) => name === grammar);
  if (builtin) return compile(builtin.source, { notation: builtin.notation, start }, RESOURCES);
  if (/^[\w-]*$/.test(grammar) && !(existsSync(grammar) && statSync(grammar).isFile())) {
    const closest = closestSpelling(grammar, BUILTIN_NAMES);
    const advice = closest ? `Did you mean ${closest}?` : `The built-in ones are: ${BUILTIN_NAMES.join(', ')}`;
    throw new NearmissError(`${grammar} is neither a grammar file nor a built-in language. ${advice}`);
  }
  const report = (diagnostics: readonly Diagnostic[]) => {
    for (const diagnostic of diagnostics)
      console.error(formatDiagnostic(grammar, diagnostic, paintFor(process.stderr)));
  };
  try {
    const language = compile(await readText(grammar), { notation: notationOf(grammar), start }, RESOURCES);
    report(language.diagnostics);
    return language;
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    report(error.diagnostics);
    throw new ReportedError();
  }
}
