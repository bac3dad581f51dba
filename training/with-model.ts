import { compile, type Compiled, type Resources } from '../core/language/compile.ts';
import type { CountsModel } from '../core/repair/channel/counts-model.ts';
import { BUILTINS } from '../grammars/index.ts';
import { ALL_MODELS } from '../node/models.ts';

/** A built-in language with its networks, and with other resources than those that ship if they are given. */
export function builtinWith(name: string, resources: Partial<Resources> = {}): Compiled {
  const [builtin] = BUILTINS.filter((each) => each.name === name);
  return compile(builtin.source, builtin, { models: ALL_MODELS, ...resources });
}

export function pythonWith(counts?: CountsModel, fits?: Resources['fits']): Compiled {
  const model = { ...ALL_MODELS.get('python'), ...(counts && { counts: () => counts }) };
  return builtinWith('python', { models: new Map(ALL_MODELS).set('python', model), fits });
}
