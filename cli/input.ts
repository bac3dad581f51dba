import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { decode, isEncodingGuessed } from '../core/base/encoding.ts';
import { GrammarError, messageOf, NearmissError, type Diagnostic } from '../core/base/errors.ts';
import { modelFileOf } from '../core/base/model-files.ts';
import { closestSpelling } from '../core/base/spelling.ts';
import type { Includes, Settings } from '../core/grammar/syntax.ts';
import type { Notation } from '../core/grammar/notation.ts';
import { compile, type Compiled, type CompileOptions } from '../core/language/compile.ts';
import { notationFor } from '../core/notations/guess.ts';
import { isLexerFile } from '../core/notations/yacc/lexer.ts';
import { readModel } from '../core/repair/channel/counts-model.ts';
import { BUILTINS } from '../grammars/index.ts';
import { includesOf, readBytes, readSource, readText } from '../node/files.ts';
import { RESOURCES } from '../node/resources.ts';
import { ReportedError } from './exit.ts';
import { formatDiagnostic, paintFor, printable } from './terminal.ts';

export interface Input {
  name: string;
  text: string;
  guessedEncoding?: boolean;
}

export const BUILTIN_NAMES = BUILTINS.map(({ name }) => name);

export async function readInput(file: string | undefined): Promise<Input> {
  const isFile = file !== undefined && file !== '-';
  const decoded = isFile ? await readSource(file) : decode(await readBytes(process.stdin), 'Standard input');
  return { name: isFile ? file : '<stdin>', text: decoded.text, guessedEncoding: isEncodingGuessed(decoded) };
}

export interface LanguageFlags {
  notation?: Notation;
  /** A Yacc grammar's lexer, in place of the one beside it. */
  lexer?: string;
  start?: string;
  set?: Settings;
  names?: string[];
  /** A file, or false for none. By default it is the one beside the grammar, if there is one. */
  model?: string | false;
  /** Whether to print every warning, however many. */
  listsAll?: boolean;
}

const MOST_WARNINGS_SHOWN = 5;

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

/** All that a grammar is compiled from. */
export interface GrammarFile extends CompileOptions {
  source: string;
  notation: Notation;
}

/** Takes a built-in name or a file. `./python` is a file. */
export async function readGrammarFile(
  grammar: string,
  { notation: forced, lexer, start, set: settings, names, model }: LanguageFlags,
  read = readText,
): Promise<GrammarFile> {
  const builtin = BUILTINS.find(({ name }) => name === grammar);
  if (builtin && lexer === undefined) return { ...builtin, start, settings, names, model: await readModelFile(model) };
  if (/^[\w-]*$/.test(grammar) && !(existsSync(grammar) && statSync(grammar).isFile())) {
    const closest = closestSpelling(grammar, BUILTIN_NAMES);
    const advice = closest ? `Did you mean ${closest}?` : `The built-in ones are: ${BUILTIN_NAMES.join(', ')}`;
    throw new NearmissError(`${grammar} is neither a grammar file nor a built-in language. ${advice}`);
  }
  const source = await read(grammar);
  const notation = forced ?? notationFor(grammar, source);
  const modelFile = model ?? (existsSync(modelFileOf(grammar)) && modelFileOf(grammar));
  return {
    source,
    notation,
    start,
    settings,
    names,
    includes:
      lexer === undefined ? await includesOf(grammar, source, notation, read) : await lexerIn(lexer, notation, read),
    model: await readModelFile(modelFile),
  };
}

async function lexerIn(file: string, notation: Notation, read: typeof readText): Promise<Includes> {
  if (notation !== 'yacc') throw new NearmissError('--lexer is for a Yacc or Bison grammar');
  return { [basename(file) + (isLexerFile(file) ? '' : '.l')]: await read(file) };
}

export function compileFile(file: GrammarFile): Compiled {
  return compile(file.source, file, RESOURCES);
}

/** Prints the grammar's diagnostics on the way. */
export async function loadLanguage(grammar: string, flags: LanguageFlags): Promise<Compiled> {
  const report = (diagnostics: readonly Diagnostic[]) => {
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    const isFlood = !flags.listsAll && diagnostics.length - errors.length > MOST_WARNINGS_SHOWN;
    for (const diagnostic of isFlood ? errors : diagnostics)
      console.error(formatDiagnostic(grammar, diagnostic, paintFor(process.stderr)));
    if (isFlood)
      console.error(
        `${printable(grammar)}: ${diagnostics.length - errors.length} warnings. \`nearmiss check\` lists them`,
      );
  };
  try {
    const language = compileFile(await readGrammarFile(grammar, flags));
    if (!BUILTIN_NAMES.includes(grammar)) report(language.diagnostics);
    return language;
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    report(error.diagnostics);
    throw new ReportedError();
  }
}
