import { Stages } from '../../core/tools/trace/stages.ts';
import { runToEnd } from '../../core/base/budget.ts';
import { compile } from '../../core/language/compile.ts';
import { VIEWS } from '../../core/views/index.ts';
import { MODELS } from '../../node/models.ts';

export function stagesOf(source, text, radius?, { notation, against } = {}) {
  const stages = new Stages(compile(source, { notation }, { models: MODELS }), text, { radius, against });
  return Object.assign(stages, { view: (name, params?) => runToEnd(VIEWS[name](stages, params)) });
}
