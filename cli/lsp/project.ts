// The files that an editor's documents depend on. One that is open is read as it is in the editor, saved or not.
import { existsSync, watchFile } from 'node:fs';
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { getOrAdd } from '../../core/base/collections.ts';
import { GrammarError, NearmissError } from '../../core/base/errors.ts';
import { isLexerFile } from '../../core/notations/yacc/lexer.ts';
import { dialectOf } from '../../core/notations/includes.ts';
import { notationOf, type Dialect } from '../../core/grammar/notation.ts';
import type { Compiled } from '../../core/language/compile.ts';
import { BUILTINS } from '../../grammars/index.ts';
import { readText } from '../../node/files.ts';
import { foldersAbove } from '../ancestors.ts';
import { compileFile, readGrammarFile, type GrammarFile } from '../input.ts';
import { choiceFor, PROJECT_FILE, projectIn, type Choice } from './mappings.ts';

/** One of the files of a grammar. */
export interface Member {
  file: string;
  text: string;
  dialect: Dialect;
}

/** Not every editor tells of changes on the disk, so they are looked for. */
const POLL_MS = 400;
const MOST_SIBLINGS = 40;

export class Project {
  /** What the editor's own settings map, and the folder that they start from. */
  settings: { value: unknown; folder: string } = { value: {}, folder: process.cwd() };
  private readonly watched = new Set<string>();
  private readonly languages = new Map<string, Promise<Compiled>>();

  constructor(
    private readonly openText: (file: string) => string | undefined,
    private readonly fallback: Choice | undefined,
    private readonly onChange: () => void,
  ) {}

  /** Gives whether any grammar or mapping depends on the file. */
  changed(file: string): boolean {
    if (this.watched.has(file)) this.languages.clear();
    return this.watched.has(file);
  }

  /** Undefined for a grammar, and for a file of no known language. */
  async choiceFor(file: string, languageId: string): Promise<Choice | undefined> {
    for (const folder of foldersAbove(file)) {
      const own = path.join(folder, PROJECT_FILE);
      this.watch(own);
      const choice =
        own !== file && existsSync(own) && choiceFor(file, projectIn(await this.read(own), own), folder, own);
      if (choice) return choice;
    }
    const ofEditor = choiceFor(file, this.settings.value, this.settings.folder, "The editor's settings");
    if (ofEditor || isGrammarFile(file)) return ofEditor;
    // An editor may know that a .json file is of another dialect.
    const extension = /^json./.test(languageId) ? '' : path.extname(file).slice(1);
    const builtin = BUILTINS.find(({ name, extensions }) => name === languageId || extensions?.includes(extension));
    return this.fallback ?? (builtin && { grammar: builtin.name });
  }

  languageOf(choice: Choice): Promise<Compiled> {
    return getOrAdd(this.languages, JSON.stringify(choice), async () => {
      if (path.isAbsolute(choice.grammar)) this.watch(choice.grammar);
      try {
        return compileFile(await this.grammarOf(choice));
      } catch (error) {
        if (!(error instanceof GrammarError)) throw error;
        throw new NearmissError(`its grammar has errors. ${choice.grammar}:${error.message.split('\n')[0]}`);
      }
    });
  }

  grammarOf(choice: Choice): Promise<GrammarFile> {
    return readGrammarFile(choice.grammar, choice, this.read);
  }

  /** A file of a grammar, those that it needs, and the grammars beside it that need it. */
  async familyOf(file: string): Promise<Member[]> {
    const folder = path.dirname(file);
    const members = new Map<string, Member>();
    const isKin = (name: string) =>
      isLexerFile(file) ? notationOf(name) === 'yacc' : path.extname(name) === path.extname(file);
    const siblings = (await readdir(folder).catch(() => [])).filter(isKin).slice(0, MOST_SIBLINGS);
    for (const grammar of new Set([
      ...(isLexerFile(file) ? [] : [file]),
      ...siblings.map((name) => path.join(folder, name)),
    ])) {
      const read = await this.grammarOf({ grammar, model: false }).catch(() => undefined);
      if (!read) continue;
      const { source: text, notation, includes = {} } = read;
      const own = Object.entries(includes).map(([name, text]) => ({
        file: path.join(folder, name),
        text,
        dialect: dialectOf(name, notation),
      }));
      const all = [{ file: grammar, text, dialect: notation }, ...own];
      if (all.some((each) => each.file === file)) for (const each of all) members.set(each.file, each);
    }
    return [...members.values()];
  }

  private readonly read = async (file: string): Promise<string> => {
    this.watch(file);
    return this.openText(file) ?? readText(file);
  };

  private watch(file: string): void {
    if (this.watched.has(file)) return;
    this.watched.add(file);
    watchFile(file, { interval: POLL_MS, persistent: false }, (now, before) => {
      if (now.mtimeMs !== before.mtimeMs && this.changed(file)) this.onChange();
    });
  }
}

export function isGrammarFile(file: string): boolean {
  return notationOf(file) !== undefined || isLexerFile(file);
}
