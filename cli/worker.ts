// The entry of each process that a command spreads its files over. It is sent one file at a time.
import type { Compiled } from '../core/language/compile.ts';
import { startWatchdog } from '../node/watchdog.ts';
import { EXIT } from './exit.ts';
import { compileFile, readGrammarFile } from './input.ts';
import { JOBS, type JobFlags, type JobName } from './jobs.ts';

let language: Compiled | undefined;

startWatchdog({ status: EXIT.failure });
process.on('message', async ({ job, item, flags }: { job: JobName; item: never; flags: JobFlags<JobName> }) => {
  language ??= compileFile(await readGrammarFile(flags.grammar, flags));
  process.send?.(await JOBS[job](language, item, flags as never), () => undefined);
});
