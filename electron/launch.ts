// What the way in which the app was started asks of it.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { isLink } from '../core/protocol/desktop.ts';

/** Paths and links. Where Electron is run by hand, its first argument that is no flag is the app's own folder. */
export function thingsToOpen(argv: readonly string[], isPackaged: boolean): string[] {
  const named = argv.slice(1).filter((argument) => !argument.startsWith('-'));
  return named.slice(isPackaged ? 0 : 1).map((argument) => (isLink(argument) ? argument : pathOf(argument)));
}

/** A launcher may pass a file's address. One on another computer is left as it is, and is then not found. */
function pathOf(argument: string): string {
  try {
    return argument.startsWith('file://') ? fileURLToPath(argument) : path.resolve(argument);
  } catch {
    return argument;
  }
}

interface Switches {
  hasSwitch(name: string): boolean;
  getSwitchValue(name: string): string;
}

/**
 * On Linux, Chromium finds no WebGPU adapter without these. Under Wayland, Vulkan may leave the window blank, and the
 * window matters more. A switch replaces an earlier one, so the user's features are kept.
 */
export function webGpuSwitches(given: Switches, env: NodeJS.ProcessEnv): Record<string, string> {
  const session = env.WAYLAND_DISPLAY || env.XDG_SESSION_TYPE === 'wayland' ? 'wayland' : 'x11';
  const platform = given.getSwitchValue('ozone-platform') || session;
  if (given.hasSwitch('disable-gpu') || platform === 'wayland') return {};
  const features = [given.getSwitchValue('enable-features'), 'Vulkan'].filter(Boolean);
  return { 'enable-unsafe-webgpu': '', 'enable-features': features.join() };
}
