// Which grammar a project gives each of its files, in `nearmiss.json`.
import path from 'node:path';
import { messageOf, NearmissError } from '../../core/base/errors.ts';
import { NOTATIONS } from '../../core/grammar/notation.ts';
import { matchesGlob } from '../globs.ts';
import { BUILTIN_NAMES, type LanguageFlags } from '../input.ts';

export const PROJECT_FILE = 'nearmiss.json';

/** A built-in language's name or an absolute path, with what the command's flags would say. */
export interface Choice extends LanguageFlags {
  grammar: string;
}

const isText = (value: unknown) => typeof value === 'string';
const isRecord = (value: unknown) => typeof value === 'object' && value !== null && !Array.isArray(value);
const FIELDS = new Map<string, (value: unknown) => boolean>([
  ['grammar', isText],
  ['start', isText],
  ['lexer', isText],
  ['model', isText],
  ['notation', (value) => NOTATIONS.some((each) => each === value)],
  ['names', (value) => Array.isArray(value) && value.every(isText)],
  ['set', (value) => isRecord(value) && Object.values(value as object).every(isText)],
]);

export function projectIn(text: string, file: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new NearmissError(`${file} is not JSON: ${messageOf(error)}`);
  }
}

/** By the first pattern that matches. Paths and patterns start from `folder`. `origin` names the project in messages. */
export function choiceFor(file: string, project: unknown, folder: string, origin: string): Choice | undefined {
  const { grammars = {} } = Object(project) as { grammars?: object };
  if (!isRecord(grammars)) throw new NearmissError(`${origin}: "grammars" must map file patterns to grammars`);
  const found = Object.entries(grammars).find(
    ([glob]) => glob !== '' && matchesGlob(path.relative(folder, file), glob),
  );
  if (!found) return undefined;
  const choice = (isRecord(found[1]) ? found[1] : { grammar: found[1] }) as Choice;
  const wrong = ['grammar', ...Object.keys(choice)].find((name) => !FIELDS.get(name)?.(choice[name as keyof Choice]));
  if (wrong !== undefined)
    throw new NearmissError(
      `${origin}: "${wrong}" of "${found[0]}" is ${FIELDS.has(wrong) ? 'missing or wrong' : `not one of ${[...FIELDS.keys()].join(', ')}`}`,
    );
  const { grammar, lexer, model } = choice;
  return {
    ...choice,
    grammar: BUILTIN_NAMES.includes(grammar) ? grammar : path.resolve(folder, grammar),
    lexer: lexer && path.resolve(folder, lexer),
    model: model && path.resolve(folder, model),
  };
}
