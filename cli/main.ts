#!/usr/bin/env node
import { CommanderError } from 'commander';
import { messageOf } from '../core/base/errors.ts';
import { startWatchdog } from '../node/watchdog.ts';
import { EXIT, ReportedError } from './exit.ts';
import { program } from './program.ts';
import { printable } from './terminal.ts';

// A reader such as `head` may leave early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? undefined : EXIT.failure),
);

startWatchdog({ status: EXIT.failure });

try {
  const nearmiss = await program(process.argv[2]);
  await nearmiss.parseAsync();
} catch (error) {
  const isReported = error instanceof CommanderError || error instanceof ReportedError;
  if (!isReported) console.error(`nearmiss: ${printable(messageOf(error))}`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.clean : EXIT.failure;
}
