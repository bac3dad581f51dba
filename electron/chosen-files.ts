import { DataFile } from './data-file.ts';

const MOST_KEPT = 1_000;

/** The files that the user has chosen, in this run or an earlier one. The page cannot add to them. */
export class ChosenFiles {
  private paths: string[] = [];
  private readonly file = new DataFile('chosen-files.json');

  /** If the list is lost, Save only has to ask again. */
  async load(): Promise<void> {
    try {
      this.paths = [...(JSON.parse((await this.file.read()) ?? '') as { paths: string[] }).paths];
    } catch {
      this.paths = [];
    }
  }

  has(path: string): boolean {
    return this.paths.includes(path);
  }

  async add(path: string): Promise<void> {
    if (this.paths[0] === path) return;
    this.paths = [path, ...this.paths.filter((other) => other !== path)].slice(0, MOST_KEPT);
    await this.file.write(JSON.stringify({ format: 1, paths: this.paths })).catch(console.warn);
  }
}
