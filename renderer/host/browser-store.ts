// Each tab stores its work under a key of its own, which it holds a lock on. A tab that opens takes over every key
// that nobody holds, so no tab overwrites another, and no closed tab's work is lost.
import { download, type StoredText, type WorkStore } from './host.ts';

const DATABASE = 'nearmiss';
const LIVE = 'work';
const SET_ASIDE = 'set-aside';
const OWN_KEY = 'nearmiss:work';
/** After a reload, the previous page may take this long to release its lock. */
const HANDOVER_MS = 1_000;

export class BrowserStore implements WorkStore {
  private database!: IDBDatabase;
  private key!: string;
  /**
   * Keys taken over from closed tabs. They are deleted in the transaction that stores their work under this tab's key.
   */
  private taken: string[] = [];

  async load(): Promise<StoredText[]> {
    const opening = indexedDB.open(DATABASE, 1);
    opening.onupgradeneeded = () => [LIVE, SET_ASIDE].forEach((name) => opening.result.createObjectStore(name));
    this.database = await resultOf(opening);

    const before = sessionStorage.getItem(OWN_KEY);
    const isKept = before !== null && hasLocks() && (await hold(before, { signal: AbortSignal.timeout(HANDOVER_MS) }));
    this.key = isKept ? before : randomKey();
    if (!isKept) await hold(this.key, {});
    sessionStorage.setItem(OWN_KEY, this.key);

    const live = () => this.database.transaction(LIVE).objectStore(LIVE);
    for (const key of (await resultOf(live().getAllKeys())).map(String))
      if (key !== this.key && (await hold(key, { ifAvailable: true }))) this.taken.push(key);
    const values = await Promise.all([this.key, ...this.taken].map((key) => resultOf<unknown>(live().get(key))));
    return values
      .filter((value) => value !== undefined)
      .map((value) => ({ text: String(value), setAside: () => this.setAside(value) }));
  }

  async write(text: string): Promise<void> {
    await this.change(LIVE, (store) => {
      store.put(text, this.key);
      for (const key of this.taken) store.delete(key);
    });
    this.taken = [];
  }

  private async setAside(value: unknown): Promise<string> {
    const name = `nearmiss-workspace-${randomKey().slice(0, 8)}.json`;
    await this.change(SET_ASIDE, (store) => store.add(value, name));
    download(name, new Blob([String(value)]));
    return `It was set aside in the browser, and downloaded as ${name}.`;
  }

  private change(name: string, edit: (store: IDBObjectStore) => void): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const transaction = this.database.transaction(name, 'readwrite', { durability: 'strict' });
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
      edit(transaction.objectStore(name));
      // Commit now, or a page that is closing would abort the transaction.
      transaction.commit();
    });
  }
}

function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** A page that is served without HTTPS has none. It then takes a copy of every tab's work, and a key of its own. */
function hasLocks(): boolean {
  return 'locks' in navigator;
}

function randomKey(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(16).padStart(8, '0')).join('');
}

/** Gives whether the lock was acquired. It is then held for as long as the page lives. */
function hold(key: string, options: LockOptions): Promise<boolean> {
  if (!hasLocks()) return Promise.resolve(true);
  return new Promise((resolve) => {
    navigator.locks
      .request(key, options, (lock) => (resolve(lock !== null), lock && new Promise(() => undefined)))
      .catch(() => resolve(false));
  });
}
