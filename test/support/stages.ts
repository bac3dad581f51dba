import { Stages } from '../../core/analysis/stages.ts';
import { runToEnd } from '../../core/base/budget.ts';
import { compile } from '../../core/language/compile.ts';
import { VIEWS } from '../../core/views/index.ts';
import { MODELS } from '../../grammars/index.ts';

export function stagesOf(source, text, radius?) {
  const stages = new Stages(compile(source, {}, { models: MODELS }), text, { radius });
  return Object.assign(stages, { view: (name, params?) => runToEnd(VIEWS[name](stages, params)) });
}
