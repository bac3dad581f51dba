// An ESLint rule against files that import each other in a circle. Imports of types count, and so do Svelte's files.
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

/** By file and its time of change, since an editor keeps the linter running. */
const known = new Map();

function importsOf(file) {
  if (!/\.(?:[jt]s|svelte)$/.test(file) || !existsSync(file)) return [];
  const key = `${file} ${statSync(file).mtimeMs}`;
  if (!known.has(key)) {
    const names = ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.map(({ fileName }) => fileName);
    known.set(
      key,
      names.filter((name) => name.startsWith('.')).map((name) => path.resolve(path.dirname(file), name)),
    );
  }
  return known.get(key);
}

/** A shortest chain of imports from one file to another. The files in `seen` are known not to lead there. */
function chainOf(first, last, seen) {
  const chains = [[first]];
  for (const chain of chains) {
    const file = chain.at(-1);
    if (file === last) return chain;
    if (seen.has(file)) continue;
    seen.add(file);
    chains.push(...importsOf(file).map((next) => [...chain, next]));
  }
  return undefined;
}

export const noCircles = {
  create(context) {
    const seen = new Set();
    return {
      'ImportDeclaration, ExportNamedDeclaration[source], ExportAllDeclaration'(node) {
        const name = node.source.value;
        const file = path.resolve(path.dirname(context.filename), name);
        const chain = name.startsWith('.') && chainOf(file, context.filename, seen);
        if (!chain) return;
        const names = chain.map((each) => path.basename(each));
        context.report({ node, message: `This import closes a circle: ${names.join(' → ')}.` });
      },
    };
  },
};
