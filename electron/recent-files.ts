import { app } from 'electron';
import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import type { DocumentRole } from '../core/service/desktop.ts';
import { readText, writeText } from '../node/files.ts';

export interface RecentFile {
  path: string;
  /** The editor that it was in, where the user said which. */
  role?: DocumentRole;
}

const MOST_RECENT = 10;

/** The list behind Open Recent. It is a convenience, so a failure to read or write it stops nothing. */
export class RecentFiles {
  files: RecentFile[] = [];
  private writing = Promise.resolve();

  constructor(private readonly onChange: () => void) {}

  private get store(): string {
    return path.join(app.getPath('userData'), 'recent-files.json');
  }

  async load(): Promise<void> {
    try {
      const { files } = JSON.parse(await readText(this.store)) as { files: RecentFile[] };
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
    this.writing = this.writing
      .then(() => mkdir(path.dirname(this.store), { recursive: true }))
      .then(() => writeText(this.store, JSON.stringify({ format: 1, files })))
      .catch(console.warn);
  }
}
