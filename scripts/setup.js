// What `npm start` and `npm test` share. It runs before anything is installed, so it uses only Node.
import { exec, spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { isAtLeast, NODE } from './obstacles.js';

/** Gives whether the command succeeded. */
export function attempt(command, options = {}) {
  return spawnSync(command, { shell: true, stdio: 'inherit', ...options }).status === 0;
}

export function run(command) {
  console.log(`\n> ${command}`);
  if (!attempt(command)) process.exit(1);
}

/** Starts the command beside others, and prints its output in one piece at its end. Gives whether it succeeded. */
export function attemptInBackground(command) {
  return new Promise((resolve) =>
    exec(command, { maxBuffer: Infinity }, (error, stdout, stderr) => {
      console.log(`\n> ${command}\n${stdout}${stderr}`.trimEnd());
      resolve(!error);
    }),
  );
}

export function installPackages() {
  if (!isAtLeast(process.versions.node, NODE.nearmiss)) {
    console.error(
      `Nearmiss needs Node ${NODE.nearmiss} or later, and Electron's installer ${NODE.electron}. This is ${process.versions.node}.`,
    );
    process.exit(1);
  }
  const installed = 'node_modules/.package-lock.json';
  const isCurrent = existsSync(installed) && statSync(installed).mtimeMs >= statSync('package-lock.json').mtimeMs;
  // No package needs its install script, and our own would build what the caller is about to.
  if (!isCurrent) run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}

/** Gives whether it could, which takes root on Debian. */
export function installWithApt(name) {
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) return false;
  const options = {
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    stdio: ['ignore', 'ignore', 'inherit'],
  };
  return attempt(`apt-get update -qq && apt-get install -y -qq --no-install-recommends ${name}`, options);
}
