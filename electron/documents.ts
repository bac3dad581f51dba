import { app, dialog, type BrowserWindow, type FileFilter } from 'electron';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { NearmissError } from '../core/base/errors.ts';
import { modelFileOf } from '../core/base/model-files.ts';
import { guessNotation } from '../core/notations/guess.ts';
import { GRAMMAR_EXTENSIONS, notationOf } from '../core/grammar/notation.ts';
import type { DocumentRole, FileIdentity, TextFile } from '../core/protocol/desktop.ts';
import { FileChangedError, includesOf, readSource, readText, writeSource, writeText } from '../node/files.ts';
import type { ChosenFiles } from './chosen-files.ts';
import type { RecentFiles } from './recent-files.ts';
import { agrees } from './window.ts';

const ANY_FILE = { name: 'All Files', extensions: ['*'] };
const FILTERS: Record<DocumentRole, FileFilter[]> = {
  grammar: [{ name: 'Grammars', extensions: Object.keys(GRAMMAR_EXTENSIONS) }, ANY_FILE],
  snippet: [ANY_FILE],
};

/** Opens and saves files for the window, which can write only to files that the user has chosen. */
export class Documents {
  constructor(
    private readonly chosen: ChosenFiles,
    private readonly recent: RecentFiles,
  ) {}

  async open(window: BrowserWindow, role: DocumentRole): Promise<TextFile | null> {
    const { canceled, filePaths } = await dialog.showOpenDialog(window, {
      title: `Open a ${role}`,
      defaultPath: this.folderFor(role),
      filters: FILTERS[role],
      properties: ['openFile'],
    });
    return canceled ? null : this.read(filePaths[0], role);
  }

  async read(file: string, role?: DocumentRole): Promise<TextFile> {
    const opened = await this.contentOf(path.resolve(file), role);
    await this.remember(path.resolve(file), role);
    return opened;
  }

  reread(handle: string): Promise<TextFile> {
    this.checkChosen(handle);
    return this.contentOf(handle);
  }

  /** Asks for a path if the file has no handle, and for confirmation if it has changed on the disk. */
  async save(window: BrowserWindow, role: DocumentRole, file: TextFile): Promise<FileIdentity | null> {
    const { name, text, handle, encoding = 'UTF-8' } = file;
    const write = async (target: string, expected?: string) => {
      const { digest } = await writeSource({ path: target, encoding, digest: expected }, text);
      await this.remember(target, role);
      return { name: path.basename(target), handle: target, digest };
    };
    const saveAs = async (defaultPath: string) => {
      const { filePath } = await dialog.showSaveDialog(window, { defaultPath, filters: FILTERS[role] });
      return filePath ? write(filePath) : null;
    };
    if (handle === undefined) return saveAs(path.join(this.folderFor(role), path.basename(name)));
    this.checkChosen(handle);
    try {
      return await write(handle, file.digest ?? '');
    } catch (error) {
      if (!(error instanceof FileChangedError)) throw error;
      const buttons = ['Cancel', 'Save As…', 'Overwrite'] as const;
      const { response } = await dialog.showMessageBox(window, {
        type: 'warning',
        message: `${error.message}.`,
        buttons: [...buttons],
        defaultId: 0,
        cancelId: 0,
      });
      if (buttons[response] === 'Cancel') return null;
      return buttons[response] === 'Overwrite' ? write(handle) : saveAs(handle);
    }
  }

  async saveModel(window: BrowserWindow, grammar: string, model: string): Promise<boolean> {
    this.checkChosen(grammar);
    const file = modelFileOf(grammar);
    const hasOther = existsSync(file) && (await readText(file)) !== model;
    if (hasOther && !(await agrees(window, `Replace the model in ${path.basename(file)}?`, 'Replace'))) return false;
    await writeText(file, model);
    return true;
  }

  /** To choose a grammar is to choose the files that it needs. */
  private async contentOf(file: string, role?: DocumentRole): Promise<TextFile> {
    const opened = await textFileOf(file);
    const model = existsSync(modelFileOf(file)) ? await readText(modelFileOf(file)) : undefined;
    const notation = notationOf(file) ?? (role === 'grammar' ? guessNotation(opened.text) : 'plain');
    const names = Object.keys(await includesOf(file, opened.text, notation));
    const parts: TextFile[] = [];
    for (const name of names) {
      const beside = path.join(path.dirname(file), name);
      parts.push({ ...(await textFileOf(beside)), name });
      await this.chosen.add(beside);
    }
    return { ...opened, model, parts };
  }

  /** Where the user last had such a file, or else any file. */
  private folderFor(role: DocumentRole): string {
    const { files } = this.recent;
    const folders = [...files.filter((file) => file.role === role), ...files].map((file) => path.dirname(file.path));
    return folders.find(existsSync) ?? app.getPath('documents');
  }

  private checkChosen(handle: string): void {
    if (!this.chosen.has(handle)) throw new NearmissError(`${path.basename(handle)} was not opened here. Use Save As.`);
  }

  private remember(file: string, role: DocumentRole | undefined): Promise<void> {
    this.recent.add({ path: file, role });
    return this.chosen.add(file);
  }
}

async function textFileOf(file: string): Promise<TextFile> {
  const { text, encoding, digest } = await readSource(file);
  return { name: path.basename(file), handle: file, digest, text, encoding };
}
