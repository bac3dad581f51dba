import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { FixFlags, Outcome } from './fix-file.ts';

/** Results wait in memory for those before them, so the processes may get only this many files ahead. */
const MOST_AHEAD = 256;

/** Fixes files in other processes, and gives their outcomes in the files' order. */
export async function* fixInParallel(files: readonly string[], flags: FixFlags, jobs: number): AsyncGenerator<Outcome> {
  const idle = [] as ChildProcess[];
  const outcomes = new Map<number, Promise<Outcome>>();
  let next = 0;
  let given = 0;
  let busy = 0;
  const dispatch = () => {
    for (; busy < jobs && next < Math.min(files.length, given + MOST_AHEAD); next++, busy++) {
      const child =
        idle.pop() ??
        fork(fileURLToPath(new URL('fix-worker.js', import.meta.url)), { execArgv: [], serialization: 'advanced' });
      const outcome = answerOf(child, files[next], flags).finally(() => {
        if (child.connected) idle.push(child);
        busy--;
        dispatch();
      });
      outcomes.set(next, outcome);
    }
  };
  try {
    for (; given < files.length; outcomes.delete(given++)) {
      dispatch();
      yield await (outcomes.get(given) as Promise<Outcome>);
    }
  } finally {
    next = files.length;
    // A process that is writing a file is let finish.
    await Promise.all(outcomes.values());
    for (const child of idle) child.disconnect();
  }
}

function answerOf(child: ChildProcess, file: string, flags: FixFlags): Promise<Outcome> {
  return new Promise((resolve) => {
    const fail = () => resolve({ error: 'The process that was fixing it ended' });
    child.removeAllListeners().once('message', resolve).once('exit', fail).on('error', fail).send({ file, flags });
  });
}
