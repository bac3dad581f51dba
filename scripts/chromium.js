import { existsSync } from 'node:fs';
import path from 'node:path';
import { attempt, installWithApt } from './setup.js';

// The headless shell comes first: the full browser builds a toolbar for each test, which costs more than many tests do.
const NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

/** The browser that `CHROMIUM` names, or one on the PATH. Without either, Playwright uses its own. */
export function findChromium() {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return (
    process.env.CHROMIUM ?? NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync)
  );
}

export function installChromium() {
  if (findChromium()) return;
  // Debian's package brings the libraries that it needs. Playwright's download needs no privileges.
  if (installWithApt('chromium-headless-shell')) return;
  if (attempt('npx playwright install chromium')) return;
  console.error('Chromium could not be installed. Put it on the PATH, or set CHROMIUM to its path.');
  process.exit(1);
}
