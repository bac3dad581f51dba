import { Study } from '../../core/analysis/study.ts';
import { runToEnd } from '../../core/base/budget.ts';
import { compile } from '../../core/language/compile.ts';
import { VIEWS } from '../../core/views/index.ts';
import { MODELS } from '../../grammars/index.ts';

export function studyOf(source, text, radius?) {
  const study = new Study(compile(source, {}, { models: MODELS }), text, { radius });
  return Object.assign(study, { view: (name, params?) => runToEnd(VIEWS[name](study, params)) });
}
