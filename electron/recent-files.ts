import { app } from 'electron';
import type { DocumentRole } from '../core/protocol/desktop.ts';
import { DataFile } from './data-file.ts';

export interface RecentFile {
  path: string;
  /** Which editor the file was opened in, if the user chose one. */
  role?: DocumentRole;
}

const MOST_RECENT = 10;

/** The list behind Open Recent. It is a convenience, so a failure to read or write it stops nothing. */
export class RecentFiles {
  files: RecentFile[] = [];
  private readonly store = new DataFile('recent-files.json');

  constructor(private readonly onChange: () => void) {}

  async load(): Promise<void> {
    try {
      const { files } = JSON.parse((await this.store.read()) ?? '') as { files: RecentFile[] };
      this.files = files.filter((file) => typeof file.path === 'string');
    } catch {
      this.files = [];
    }
    this.onChange();
  }

  add(file: RecentFile): void {
    app.addRecentDocument(file.path);
    this.set([file, ...this.files.filter((other) => other.path !== file.path)].slice(0, MOST_RECENT));
  }

  clear(): void {
    app.clearRecentDocuments();
    this.set([]);
  }

  private set(files: RecentFile[]): void {
    this.files = files;
    this.onChange();
    this.store.write(JSON.stringify({ format: 1, files })).catch(console.warn);
  }
}
