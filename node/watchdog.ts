// Memory and stall limits for a whole process. A second thread enforces them, since the main thread may be busy.
import { getHeapStatistics } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { LIMITS } from '../core/base/limits.ts';

const TICK_MS = 100;
const MEGABYTE = 2 ** 20;

/**
 * It counts its own ticks, so that a computer's sleep is not taken for a stall. Only the main thread can choose an exit
 * status, and only the inspector can break in on that thread.
 */
const WATCHER = `
  const { closeSync, writeSync } = require('node:fs');
  const { pulse, bytes, ticks, tooLarge, tooSilent, status } = require('node:worker_threads').workerData;
  const kill = () => process.kill(process.pid, 'SIGKILL');
  const timer = setInterval(() => {
    const complaint = process.memoryUsage.rss() > bytes ? tooLarge : Atomics.add(pulse, 0, 1) > ticks && tooSilent;
    if (!complaint) return;
    clearInterval(timer);
    try {
      writeSync(2, 'nearmiss: ' + complaint + '\\n');
      if (status === undefined) return kill();
      const session = new (require('node:inspector').Session)();
      session.connectToMainThread();
      closeSync(2); // Node would add a line about the debugger.
      session.post('Runtime.evaluate', { expression: 'process.reallyExit(' + status + ')' });
      setTimeout(kill, 2000);
    } catch {
      kill();
    }
  }, ${TICK_MS});`;

interface Caps {
  /** How long the main thread may go without a turn of its event loop. */
  silentSeconds?: number;
  /** The exit status to use. Without one, the process is killed. */
  status?: number;
}

/** Ends this process, with a line that says why, if it takes too much memory or is silent for too long. */
export function startWatchdog({ silentSeconds = Infinity, status }: Caps): void {
  // Stay within V8's heap limit, which is lower on a small computer. Past it, V8 aborts with no useful message.
  const megabytes = Math.min(LIMITS.memoryMegabytes.max, Math.floor(getHeapStatistics().heap_size_limit / MEGABYTE));
  const pulse = new Int32Array(new SharedArrayBuffer(4));
  const workerData = {
    pulse,
    status,
    bytes: megabytes * MEGABYTE,
    ticks: (silentSeconds * 1_000) / TICK_MS,
    tooLarge: `Out of memory: the limit is ${megabytes.toLocaleString('en-US')} MB. Try a shorter text or a smaller radius.`,
    tooSilent: `The engine took no message for ${silentSeconds} s, and was stopped.`,
  };
  try {
    new Worker(WATCHER, { eval: true, execArgv: [], workerData }).on('error', () => undefined).unref();
  } catch {
    // If no thread can be started, carry on without the watchdog. The other limits still apply.
  }
  if (silentSeconds < Infinity) setInterval(() => Atomics.store(pulse, 0, 0), (silentSeconds * 1_000) / 20).unref();
}
