// Reads the grammars and examples of antlr/grammars-v4 at any commit, from its git directory.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { reachable } from '../../core/base/collections.ts';
import { antlrIncludes } from '../../core/notations/antlr/antlr.ts';

/** All that one ANTLR grammar is compiled from. */
export interface Files {
  source: string;
  includes: Record<string, string>;
  start?: string;
}

const LONGEST_EXAMPLE = 10_000;
const NO_EXAMPLE = /\.(?:errors|tree|md)$|\/\.[^/]*$/;

export class Repository {
  constructor(private readonly directory: string) {}

  git(...words: string[]): string {
    return execFileSync('git', ['--git-dir', this.directory, '-c', 'core.quotePath=false', ...words], {
      encoding: 'utf8',
      maxBuffer: 1 << 28,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
  }

  /** Undefined if the commit has no such file. */
  read(commit: string, file: string): string | undefined {
    try {
      return this.git('cat-file', 'blob', `${commit}:${file}`).replace(/^\uFEFF/, '');
    } catch {
      return undefined;
    }
  }

  /** By path, the size of each file in and below a folder. */
  sizesIn(commit: string, folder: string): Map<string, number> {
    const rows = this.git('ls-tree', '-r', '-l', commit, '--', folder).matchAll(/(\d+)\t(.*)/g);
    return new Map(Array.from(rows, ([, size, file]) => [file, Number(size)]));
  }

  /** The short ones that are meant to be valid. */
  examplesOf(commit: string, grammar: string): string[] {
    const sizes = this.sizesIn(commit, `${path.posix.dirname(grammar)}/examples`);
    const isUsable = (file: string, size: number) =>
      size > 0 && size <= LONGEST_EXAMPLE && !NO_EXAMPLE.test(file) && !sizes.has(`${file}.errors`);
    return [...sizes].flatMap(([file, size]) => (isUsable(file, size) ? file : []));
  }

  /** Undefined for a lexer grammar. */
  filesOf(commit: string, grammar: string): Files | undefined {
    const folder = path.posix.dirname(grammar);
    const source = this.read(commit, grammar);
    if (source === undefined || /^\s*lexer\s+grammar\b/m.test(source)) return undefined;
    const includes: Files['includes'] = {};
    reachable(antlrIncludes(source), (name) => {
      const text = this.read(commit, `${folder}/${name}`);
      if (text === undefined) return [];
      includes[name] = text;
      return antlrIncludes(text);
    });
    const start = /<entryPoint>\s*(\w+)/.exec(this.read(commit, `${folder}/pom.xml`) ?? '')?.[1];
    return { source, includes, start };
  }
}
