// The entry of each process that `fix` spreads its files over. It is sent one file at a time.
import type { Compiled } from '../core/language/compile.ts';
import { startWatchdog } from '../node/watchdog.ts';
import { EXIT } from './exit.ts';
import { fixFile, type FixFlags } from './fix-file.ts';
import { compileFile, readGrammarFile } from './input.ts';

let language: Compiled | undefined;

startWatchdog({ status: EXIT.failure });
process.on('message', async ({ file, flags }: { file: string; flags: FixFlags }) => {
  language ??= compileFile(await readGrammarFile(flags.grammar, flags));
  process.send?.(await fixFile(language, file, flags), () => undefined);
});
