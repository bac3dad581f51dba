import path from 'node:path';
import picomatch from 'picomatch';
import { enforceLimit } from '../core/base/limits.ts';

/** A pattern with no slash is of the file's name, in any folder. */
export function matchesGlob(relativePath: string, glob: string): boolean {
  enforceLimit('globNesting', nestingOf(glob));
  const isMatch = picomatch(glob.replace(/^\.\//, ''), { dot: true });
  return isMatch(glob.includes('/') ? relativePath.split(path.sep).join('/') : path.basename(relativePath));
}

function nestingOf(glob: string): number {
  let depth = 0;
  let deepest = 0;
  for (const character of glob.replace(/\\./g, '')) {
    if ('({'.includes(character)) depth++;
    else if (')}'.includes(character) && depth > 0) depth--;
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}
