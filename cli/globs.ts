import path from 'node:path';
import picomatch from 'picomatch';

/** A pattern with no slash is of the file's name, in any folder. */
export function matchesGlob(relativePath: string, glob: string): boolean {
  const isMatch = picomatch(glob.replace(/^\.\//, ''), { dot: true });
  return isMatch(glob.includes('/') ? relativePath.split(path.sep).join('/') : path.basename(relativePath));
}
