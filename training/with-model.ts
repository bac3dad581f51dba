import { compile, type Compiled } from '../core/language/compile.ts';
import type { CountsModel } from '../core/repair/channel/counts-model.ts';
import { BUILTINS } from '../grammars/index.ts';
import { ALL_MODELS } from '../node/models.ts';

/** Built-in Python with its networks, and with other counts than those that ship if they are given. */
export function pythonWith(counts?: CountsModel): Compiled {
  const [builtin] = BUILTINS.filter(({ name }) => name === 'python');
  const model = { ...ALL_MODELS.get('python'), ...(counts && { counts: () => counts }) };
  return compile(builtin.source, builtin, { models: new Map(ALL_MODELS).set('python', model) });
}
