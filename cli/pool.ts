import { fork, type ChildProcess } from 'node:child_process';
import { availableParallelism, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';
import type { Answer, Item, JobFlags, JobName } from './jobs.ts';

/** Results wait in memory for those before them, so the processes may get only this many files ahead. */
const MOST_AHEAD = 256;

const BYTES_PER_JOB = 2 ** 30;

/** How many processes are worth starting, where starting one takes as long as `filesPerJob` files do. */
export function usualJobs(fileCount: number, filesPerJob: number): number {
  return Math.floor(Math.min(availableParallelism(), fileCount / filesPerJob, totalmem() / BYTES_PER_JOB));
}

/** Does a job on each file in other processes, and gives the answers in the files' order. It is null if the process ended. */
export async function* inParallel<Name extends JobName>(
  job: Name,
  files: readonly Item<Name>[],
  flags: JobFlags<Name>,
  jobs: number,
): AsyncGenerator<Answer<Name> | null> {
  type Outcome = Answer<Name> | null;
  const idle = [] as ChildProcess[];
  const outcomes = new Map<number, Promise<Outcome | null>>();
  let next = 0;
  let given = 0;
  let busy = 0;
  const dispatch = () => {
    for (; busy < jobs && next < Math.min(files.length, given + MOST_AHEAD); next++, busy++) {
      const child =
        idle.pop() ??
        fork(fileURLToPath(new URL('worker.js', import.meta.url)), { execArgv: [], serialization: 'advanced' });
      const outcome = answerOf<Outcome>(child, { job, item: files[next], flags }).finally(() => {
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

function answerOf<Outcome>(child: ChildProcess, message: object): Promise<Outcome | null> {
  return new Promise((resolve) => {
    const fail = () => resolve(null);
    child.removeAllListeners().once('message', resolve).once('exit', fail).on('error', fail).send(message);
  });
}
