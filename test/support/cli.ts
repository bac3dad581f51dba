import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** These tests run the built command, so `npm run build` comes first. */
export const CLI = path.resolve('dist/cli.js');

export function nearmiss(args, input = '', cwd?) {
  return spawnSync(process.execPath, [CLI, ...args], { input, cwd, encoding: 'utf8', maxBuffer: 1 << 28 });
}

export async function startServer(flags = ['--port', '0'], cli = CLI, env = {}) {
  const child = spawn(process.execPath, [cli, 'serve', ...flags], {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, ...env },
  });
  const [printed] = await once(child.stdout, 'data');
  return { url: /http\S+/.exec(printed)[0], pid: child.pid, stop: () => child.kill() && once(child, 'exit') };
}

const folders = [];
process.once('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new folder with the given files, removed when the process ends. */
export function folderWith(files) {
  const folder = mkdtempSync(path.join(tmpdir(), 'nearmiss-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}
