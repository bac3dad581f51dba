import { app } from 'electron';
import { mkdir, readFile, rename } from 'node:fs/promises';
import path from 'node:path';
import { explained, writeText } from '../node/files.ts';

/** A file in the app's data folder. Operations on it run one at a time, in order. */
export class DataFile {
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly name: string) {}

  private get path(): string {
    return path.join(app.getPath('userData'), this.name);
  }

  /** Gives null if there is none. */
  read(): Promise<string | null> {
    return this.inTurn('read', () =>
      readFile(this.path, 'utf8').catch((error: NodeJS.ErrnoException) =>
        error.code === 'ENOENT' ? null : Promise.reject(error),
      ),
    );
  }

  write(text: string): Promise<void> {
    return this.inTurn('write', async () => {
      await mkdir(path.dirname(this.path), { recursive: true });
      await writeText(this.path, text);
    });
  }

  /** Renames it, and gives its new path. */
  setAside(): Promise<string> {
    return this.inTurn('set aside', async () => {
      const aside = this.path.replace(/\.json$/, `.set-aside-${new Date().toISOString().replace(/\W/g, '')}$&`);
      await rename(this.path, aside);
      return aside;
    });
  }

  /** Resolves once every queued operation is done. */
  settled(): Promise<unknown> {
    return this.queue;
  }

  private inTurn<Result>(verb: string, step: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(step).catch((error) => Promise.reject(explained(error, `${verb} ${this.path}`)));
    this.queue = result.catch(() => undefined);
    return result;
  }
}
