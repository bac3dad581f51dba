import { messageOf } from '../../core/protocol/index.ts';
import type { WorkStore } from '../host/host.ts';
import { readStored, type StoredWork } from './stored.ts';

/** A crash loses at most this much typing. */
const INTERVAL_MS = 250;

/** Keeps the window's work in the host's store. It writes nothing over what it could not read. */
export class Keeper {
  /** Why the work is not being stored. */
  failure = $state<string>();
  private isOpen = false;
  private waiting: StoredWork | undefined;
  private timer: number | undefined;

  constructor(private readonly store: WorkStore) {}

  /** Gives the work of earlier windows, and a sentence on each that had to be set aside. */
  async open(): Promise<{ found: StoredWork[]; complaints: string[] }> {
    const found: StoredWork[] = [];
    const complaints: string[] = [];
    try {
      for (const { text, setAside } of await this.store.load()) {
        try {
          found.push(readStored(text));
        } catch (error) {
          complaints.push(`${messageOf(error)}. ${await setAside()}`);
        }
      }
      this.isOpen = true;
    } catch (error) {
      this.failure = messageOf(error);
    }
    return { found, complaints };
  }

  keep(work: StoredWork): void {
    this.waiting = work;
    this.timer ??= window.setTimeout(() => this.flush(), INTERVAL_MS);
  }

  /** The write has begun when this returns, so it outlives the page. */
  flush(): void {
    const { waiting } = this;
    clearTimeout(this.timer);
    this.timer = this.waiting = undefined;
    if (!waiting || !this.isOpen) return;
    this.store.write(JSON.stringify(waiting)).then(
      () => (this.failure = undefined),
      (error: unknown) => (this.failure = messageOf(error)),
    );
  }
}
