import { existsSync, statSync } from 'node:fs';
import { decodeText } from '../core/base/encoding.ts';
import { GrammarError, messageOf, NearmissError, type Diagnostic } from '../core/base/errors.ts';
import { enforceLimit } from '../core/base/limits.ts';
import { modelFileOf } from '../core/base/model-files.ts';
import { closestSpelling } from '../core/base/spelling.ts';
import { notationOf } from '../core/grammar/syntax.ts';
import { compile, type Compiled } from '../core/language/compile.ts';
import { readModel } from '../core/ranking/counts-model.ts';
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

export interface LanguageFlags {
  start?: string;
  /** A file, or false for none. By default it is the one beside the grammar, if there is one. */
  model?: string | false;
}

/** It is checked here, so that the complaint can name the file. */
async function readModelFile(file: string | false | undefined): Promise<string | undefined> {
  if (!file) return undefined;
  const text = await readText(file);
  try {
    readModel(text);
    return text;
  } catch (error) {
    throw new NearmissError(`${file}: ${messageOf(error)}. Train it again, or pass --no-model`);
  }
}

/** Takes a built-in name or a file, and prints the grammar's diagnostics. `./python` is a file. */
export async function loadLanguage(grammar: string, { start, model: modelFile }: LanguageFlags): Promise<Compiled> {
  const builtin = BUILTINS.find(({ name }) => name === grammar);
  if (builtin)
    return compile(
      builtin.source,
      { notation: builtin.notation, start, model: await readModelFile(modelFile) },
      RESOURCES,
    );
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
    const source = await readText(grammar);
    const model = await readModelFile(modelFile ?? (existsSync(modelFileOf(grammar)) && modelFileOf(grammar)));
    const language = compile(source, { notation: notationOf(grammar), start, model }, RESOURCES);
    report(language.diagnostics);
    return language;
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    report(error.diagnostics);
    throw new ReportedError();
  }
}
