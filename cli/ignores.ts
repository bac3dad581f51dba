// What git ignores. Git itself is asked where it can be, and elsewhere its files of patterns are read.
import ignore, { type Ignore } from 'ignore';
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { foldersAbove } from './ancestors.ts';

/** Every path is absolute, with its links resolved. */
export interface Ignores {
  has(place: string, isFolder: boolean): boolean;
  /** Those that hold in a subfolder. */
  within(folder: string): Promise<Ignores>;
}

export const NO_IGNORES: Ignores = { has: () => false, within: async () => NO_IGNORES };

export async function ignoresAt(folder: string): Promise<Ignores> {
  return (await askGit(folder)) ?? readPatterns(folder);
}

const isRepository = (folder: string) => existsSync(path.join(folder, '.git'));
const emptyList = () => ignore({ ignorecase: false, allowRelativePaths: true });

/** Undefined if git is not installed, finds no repository, or does not trust it. */
async function askGit(folder: string): Promise<Ignores | undefined> {
  // A repository's own settings could name a program as its monitor.
  const args = ['-C', folder, '-c', 'core.fsmonitor=', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const answer = await promisify(execFile)('git', args, {
    // Windows looks for a program in the working folder first.
    cwd: path.dirname(process.execPath),
    // In a hook these are set, for a repository that need not be the folder's.
    env: { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined },
    maxBuffer: Infinity,
  }).catch(() => undefined);
  if (!answer) return undefined;
  const kept = new Set<string>();
  for (const name of answer.stdout.split('\0'))
    for (let place = path.resolve(folder, name).normalize(); !kept.has(place); place = path.dirname(place))
      kept.add(place);
  const ignores: Ignores = {
    // On macOS git composes the accents of a name, and the disk may not.
    has: (place) => !kept.has(place.normalize()),
    within: async (inner) => (isRepository(inner) ? ignoresAt(inner) : ignores),
  };
  return ignores;
}

/** It cannot tell which files are tracked, so it leaves out those that match a pattern too. */
async function readPatterns(folder: string): Promise<Ignores> {
  const upwards = [folder, ...foldersAbove(folder)];
  const top = upwards.find(isRepository) ?? upwards[upwards.length - 1];
  const settings = process.env.XDG_CONFIG_HOME || path.join(homedir(), '.config');
  let patterns = new Patterns(top, emptyList());
  if (isRepository(top)) {
    patterns = await patterns.with(path.join(settings, 'git', 'ignore'), top);
    patterns = await patterns.with(path.join(top, '.git', 'info', 'exclude'), top);
  }
  for (const each of upwards.slice(0, upwards.indexOf(top) + 1).reverse())
    patterns = await patterns.with(path.join(each, '.gitignore'), each);
  return patterns;
}

/** The patterns of several files as one list, written from the top folder. The last that matches decides. */
class Patterns implements Ignores {
  constructor(
    private readonly top: string,
    private readonly list: Ignore,
  ) {}

  has(place: string, isFolder: boolean): boolean {
    return this.list.ignores(this.fromTop(place) + (isFolder ? '/' : ''));
  }

  within(folder: string): Promise<Ignores> {
    return isRepository(folder) ? ignoresAt(folder) : this.with(path.join(folder, '.gitignore'), folder);
  }

  /** Adds a file whose patterns hold in and below a folder. */
  async with(file: string, folder: string): Promise<Patterns> {
    const text = await readFile(file, 'utf8').catch(() => '');
    const lines = text.replace(/^\uFEFF/, '').split(/\r?\n/);
    const own = lines.filter((line) => /^(?!#)!?\s*[^\s!]/.test(line));
    if (own.length === 0) return this;
    const base = this.fromTop(folder).replace(/[\\*?[]/g, '[$&]');
    const list = emptyList()
      .add(this.list)
      .add(base === '' ? own : own.map((pattern) => rebased(pattern, base)));
    return new Patterns(this.top, list);
  }

  private fromTop(place: string): string {
    return path.relative(this.top, place).split(path.sep).join('/');
  }
}

/** A pattern with a slash before its end is of its own folder, and any other of every folder below. */
function rebased(pattern: string, base: string): string {
  const sign = pattern.startsWith('!') ? '!' : '';
  const body = pattern.slice(sign.length);
  const isAnchored = /\/./.test(body.trimEnd());
  return `${sign}/${base}/${isAnchored ? body.replace(/^\//, '') : `**/${body}`}`;
}
