const INTERVAL_MS = 100;

/** On a terminal, one line that is rewritten and then erased. Elsewhere nothing, or if it `logs`, a line for each tenth of a long run. */
export class Progress {
  private shownAt = performance.now();
  private tenths = 0;
  private isShown = false;

  constructor(private readonly logs = false) {}

  show(line: string, share: number): void {
    if (performance.now() - this.shownAt < INTERVAL_MS) return;
    this.shownAt = performance.now();
    const { stderr } = process;
    if ((this.isShown = stderr.isTTY)) stderr.write(`\r\x1b[K${line.slice(0, (stderr.columns || 80) - 1)}`);
    else if (this.logs && this.tenths < (this.tenths = Math.floor(10 * share))) console.error(line);
  }

  clear(): void {
    if (this.isShown) process.stderr.write('\r\x1b[K');
    this.isShown = false;
  }
}
