import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';

export interface Screen {
  /** The environment in which a program opens its windows there. */
  env: Record<string, string>;
  close(): void;
}

/** Where there is Xvfb, a screen with its own focus and clipboard. Otherwise it is the user's. */
export async function openScreen(): Promise<Screen> {
  // An editor's terminal may set the first, and Electron would then act as plain Node.
  const { ELECTRON_RUN_AS_NODE, WAYLAND_DISPLAY, XDG_SESSION_TYPE, ...env } = process.env as Screen['env'];
  if (process.platform !== 'linux') return { env, close: () => undefined };
  if (spawnSync('Xvfb', ['-help']).error) return { env: process.env as Screen['env'], close: () => undefined };
  const flags = ['-displayfd', '1', '-screen', '0', '2000x1200x24', '-nolisten', 'tcp'];
  const server = spawn('Xvfb', flags, { stdio: ['ignore', 'pipe', 'ignore'] });
  const [number] = (await once(server.stdout, 'data')) as [Buffer];
  return { env: { ...env, DISPLAY: `:${String(number).trim()}` }, close: () => server.kill() };
}
