import { dialog, type BrowserWindow, type FileFilter } from 'electron';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { NearmissError } from '../core/base/errors.ts';
import { modelFileOf } from '../core/base/model-files.ts';
import { GRAMMAR_EXTENSIONS, notationOf } from '../core/grammar/syntax.ts';
import type { DocumentRole, FileIdentity, TextFile } from '../core/service/desktop.ts';
import { includesOf, readText, writeText } from '../node/files.ts';
import type { RecentFiles } from './recent-files.ts';

const ANY_FILE = { name: 'All Files', extensions: ['*'] };
const FILTERS: Record<DocumentRole, FileFilter[]> = {
  grammar: [{ name: 'Grammars', extensions: Object.keys(GRAMMAR_EXTENSIONS) }, ANY_FILE],
  snippet: [ANY_FILE],
};

/** Opens and saves files for the window, which can write only where the user has pointed. */
export class Documents {
  private readonly chosen = new Set<string>();

  constructor(private readonly recent: RecentFiles) {}

  async open(window: BrowserWindow, role: DocumentRole): Promise<TextFile | null> {
    const { canceled, filePaths } = await dialog.showOpenDialog(window, {
      title: `Open a ${role}`,
      filters: FILTERS[role],
      properties: ['openFile'],
    });
    return canceled ? null : this.read(filePaths[0], role);
  }

  async read(file: string, role?: DocumentRole): Promise<TextFile> {
    const text = await readText(file);
    const model = existsSync(modelFileOf(file)) ? await readText(modelFileOf(file)) : undefined;
    const includes = await includesOf(file, text, notationOf(file) ?? 'plain');
    return { ...this.remember(path.resolve(file), role), text, model, includes };
  }

  /** Asks where to, if the file has no handle. */
  async save(
    window: BrowserWindow,
    role: DocumentRole,
    { name, text, handle }: TextFile,
  ): Promise<FileIdentity | null> {
    if (handle !== undefined) this.checkChosen(handle, name);
    const file =
      handle ??
      (await dialog.showSaveDialog(window, { defaultPath: path.basename(name), filters: FILTERS[role] })).filePath;
    if (!file) return null;
    await writeText(file, text);
    return this.remember(file, role);
  }

  async saveModel(grammar: string, model: string): Promise<void> {
    this.checkChosen(grammar, path.basename(grammar));
    await writeText(modelFileOf(grammar), model);
  }

  private checkChosen(handle: string, name: string): void {
    if (!this.chosen.has(handle)) throw new NearmissError(`${name} was not opened here. Use Save As.`);
  }

  private remember(file: string, role: DocumentRole | undefined): FileIdentity {
    this.chosen.add(file);
    this.recent.add({ path: file, role });
    return { name: path.basename(file), handle: file };
  }
}
