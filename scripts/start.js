// Installs, builds and opens the app. Where Electron cannot run, it says why, and serves the workbench to a browser.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { downloadObstacle, NO_DISPLAY, startObstacle } from './obstacles.js';
import { installPackages, run } from './setup.js';

const DOWNLOAD_TIMEOUT_MS = 300_000;
/** Electron that fails sooner than this has failed to start, and has not been at work. */
const START_MS = 10_000;
const OUTPUT_KEPT = 20_000;

installPackages();
run('npm run --silent build');

const hasScreen = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
const obstacle = hasScreen ? (download() ?? (await openApp())) : NO_DISPLAY;
if (obstacle) {
  console.log(
    `\n${obstacle.reason}.\n${obstacle.details.map((line) => `  ${line}\n`).join('')}\nThe workbench is served to a browser.`,
  );
  const flags = hasScreen ? ['--open'] : [];
  process.exitCode = spawnSync(process.execPath, ['dist/cli.js', 'serve', ...flags], { stdio: 'inherit' }).status ?? 0;
}

function download() {
  console.log("\nLooking for Electron's binary, which is downloaded on first use…");
  // Its downloader ignores a proxy unless it is told not to.
  const hasProxy = ['HTTPS_PROXY', 'https_proxy'].some((name) => process.env[name]);
  const env = { ...(hasProxy && { ELECTRON_GET_USE_PROXY: '1' }), ...process.env };
  const options = { shell: true, encoding: 'utf8', timeout: DOWNLOAD_TIMEOUT_MS, env };
  const { status, stderr, error } = spawnSync('npx --no install-electron', options);
  return status === 0 ? undefined : downloadObstacle(`${error ?? ''}\n${stderr}`, process.versions.node);
}

async function openApp() {
  const binary = createRequire(import.meta.url)('electron');
  const startedAt = Date.now();
  // An editor's terminal may set this, and Electron would then act as plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const electron = spawn(binary, ['.', ...process.argv.slice(2)], { stdio: ['inherit', 'inherit', 'pipe'], env });
  let output = '';
  electron.stderr.on('data', (chunk) => {
    process.stderr.write(chunk);
    if (output.length < OUTPUT_KEPT) output += chunk;
  });
  const [status, signal] = await once(electron, 'close').catch((error) => [(output += error) && 1]);
  if (status !== 0 && signal !== 'SIGINT' && Date.now() - startedAt < START_MS) return startObstacle(output, binary);
  process.exitCode = status ?? 1;
  return undefined;
}
