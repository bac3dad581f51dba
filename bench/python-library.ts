// Parses CPython's standard library with the built-in grammar.
import { runToEnd } from '../core/base/budget.ts';
import { compile } from '../core/language/compile.ts';
import { syntaxError } from '../core/repair/wording.ts';
import { lex } from '../core/lexer/lexer.ts';
import { recognize } from '../core/parsers/recognizer.ts';
import { BUILTINS } from '../grammars/index.ts';
import { MODELS } from '../node/models.ts';
import { CPython } from './cpython.ts';

export function parsePythonLibrary(): void {
  const cpython = new CPython();
  const { grammar } = compile(BUILTINS[0].source, BUILTINS[0], { models: MODELS });
  const modules = Object.entries(cpython.standardLibrary());
  const verdicts = cpython.accepts(modules.map(([, text]) => text));

  const measured = modules
    .filter((_, index) => verdicts[index])
    .map(([path, text]) => {
      const start = performance.now();
      const snippet = lex(grammar, text);
      const { valid, errorAt } = runToEnd(recognize(grammar, snippet.word));
      const milliseconds = performance.now() - start;
      if (!valid) {
        const { line, column, message } = syntaxError(grammar, snippet, errorAt);
        console.log(`${path}:${line}:${column}: ${message}`);
        process.exitCode = 1;
      }
      return { valid, milliseconds, tokens: snippet.tokens.length };
    });

  console.log(
    `Python ${cpython.version()?.join('.')}: accepted ${measured.filter(({ valid }) => valid).length} of the ${measured.length} modules that CPython accepts`,
  );
  for (let least = 100; least <= 10_000; least *= 10) {
    const group = measured.filter(({ tokens }) => tokens >= least && tokens < 10 * least);
    const total = (field: 'tokens' | 'milliseconds') => group.reduce((sum, module) => sum + module[field], 0);
    console.log(
      `${least} to ${10 * least} tokens: ${group.length} modules, ${((1_000 * total('milliseconds')) / total('tokens')).toFixed(1)} µs a token`,
    );
  }
}
