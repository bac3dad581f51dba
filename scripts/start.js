// Installs, builds and opens the app. Where Electron cannot run, it serves the workbench to a browser.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { attempt, installPackages, run } from './setup.js';

const DOWNLOAD_TIMEOUT_MS = 300_000;
/** Electron that fails sooner than this has failed to start, and has not been at work. */
const START_MS = 10_000;

installPackages();
run('npm run --silent build');

const hasScreen = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
const obstacle = openApp();
if (obstacle) {
  console.log(`\n${obstacle}, so the workbench is served to a browser.`);
  const flags = hasScreen ? ['--open'] : [];
  process.exitCode = spawnSync(process.execPath, ['dist/cli.js', 'serve', ...flags], { stdio: 'inherit' }).status ?? 0;
}

/** Gives the reason, if the app could not be opened. */
function openApp() {
  console.log("\nLooking for Electron's binary, which is downloaded on first use…");
  if (!attempt('npx --no install-electron', { stdio: 'ignore', timeout: DOWNLOAD_TIMEOUT_MS }))
    return "Electron's binary could not be downloaded";
  if (!hasScreen) return 'There is no display for Electron';
  const startedAt = Date.now();
  // An editor's terminal may set this, and Electron would then act as plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const { status, signal } = spawnSync(createRequire(import.meta.url)('electron'), ['.', ...process.argv.slice(2)], {
    stdio: 'inherit',
    env,
  });
  if (status !== 0 && signal !== 'SIGINT' && Date.now() - startedAt < START_MS) return 'Electron could not start';
  process.exitCode = status ?? 1;
  return undefined;
}
