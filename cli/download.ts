import { percent } from '../core/base/numbers.ts';
import { MODEL_HOST } from '../node/lm/host.ts';
import { Progress } from './progress.ts';
import { printable } from './terminal.ts';

/** It prints only the folder, so that a shell can pass that on. */
export async function downloadCommand(wanted: string | undefined): Promise<void> {
  const progress = new Progress(true);
  const show = (share: number) => progress.show(`Downloading: ${percent(share)}`, share);
  console.log(printable(await MODEL_HOST.download(show, undefined, wanted).finally(() => progress.clear())));
}
