import { compile, type Compiled } from '../core/language/compile.ts';
import type { BuiltinModel } from '../core/language/rankers.ts';
import { BUILTINS, MODELS } from '../grammars/index.ts';

/** A built-in language that ranks by a model on trial, whether or not it ships with one. */
export function withModel(name: string, model: BuiltinModel): Compiled {
  const builtin = BUILTINS.find((each) => each.name === name);
  if (!builtin) throw new Error(`There is no built-in language ${name}`);
  const models = new Map([[name, { ...MODELS.get(name), ...model }]]);
  return compile(`${builtin.source}\n@model ${name}`, builtin, { models });
}
