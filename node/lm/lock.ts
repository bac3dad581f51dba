import { readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { NearmissError } from '../../core/base/errors.ts';

/** Runs a download while no other can write to its folder. A lock whose process has ended is taken over. */
export async function whileLocked(folder: string, download: () => Promise<void>): Promise<void> {
  const lock = path.join(folder, 'download.lock');
  if (!(await take(lock))) {
    // A lock with no number in it is still being written.
    const holder = Number(await readFile(lock, 'utf8').catch(() => ''));
    if (holder > 0 && !isRunning(holder)) await rm(lock, { force: true });
    if (!(await take(lock)))
      throw new NearmissError(`Another download into ${folder} is under way. If none is, delete ${lock}`);
  }
  try {
    await download();
  } finally {
    await rm(lock, { force: true });
  }
}

async function take(lock: string): Promise<boolean> {
  try {
    await writeFile(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
