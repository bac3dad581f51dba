import {
  BrowserWindow,
  dialog,
  nativeTheme,
  type BrowserWindowConstructorOptions,
  type WebPreferences,
} from 'electron';
import { fileURLToPath } from 'node:url';

/** A page that crashes again this soon is not reloaded automatically. */
const CRASH_INTERVAL_MS = 10_000;

/** A sandboxed window that cannot navigate away from its page. */
export function createSandboxedWindow(
  pageUrl: string,
  options: BrowserWindowConstructorOptions,
  preferences: WebPreferences = {},
): BrowserWindow {
  const window = new BrowserWindow({
    ...options,
    webPreferences: {
      ...preferences,
      preload: fileURLToPath(new URL('../preload/index.cjs', import.meta.url)),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spell checker would download dictionaries.
      spellcheck: false,
    },
  });
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.session.setPermissionRequestHandler((_page, _permission, decide) => decide(false));
  // The page's own policy forbids the network too. This holds for whatever else Chromium would fetch.
  if (!import.meta.env.DEV)
    webContents.session.webRequest.onBeforeRequest(({ url }, decide) => decide({ cancel: /^(http|ws)s?:/i.test(url) }));
  webContents.on('will-navigate', (event) => {
    if (event.url !== pageUrl) event.preventDefault();
  });
  return window;
}

/** Gives whether the user chose the action, and not Cancel. */
export async function agrees(window: BrowserWindow, message: string, action: string): Promise<boolean> {
  const question = { type: 'question' as const, message, buttons: ['Cancel', action], defaultId: 0, cancelId: 0 };
  return (await dialog.showMessageBox(window, question)).response === 1;
}

/** The workbench's window. */
export function createWindow(pageUrl: string): BrowserWindow {
  const window = createSandboxedWindow(pageUrl, {
    title: 'Nearmiss',
    width: 1280,
    height: 820,
    minWidth: 900,
    minHeight: 600,
    // Matches the page's background, so that there is no flash before it loads.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#15171c' : '#f4f3ef',
  });
  window.webContents.on('will-prevent-unload', (event) => {
    const buttons = ['Keep Editing', 'Discard Changes'];
    const choice = dialog.showMessageBoxSync(window, {
      type: 'warning',
      message: 'Some changes are not saved.',
      buttons,
      cancelId: 0,
    });
    if (choice === 1) event.preventDefault();
  });
  let crashedAt = -Infinity;
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return;
    const question = { message: 'The window keeps crashing. Your work is stored.', buttons: ['Quit', 'Reload'] };
    if (Date.now() - crashedAt < CRASH_INTERVAL_MS && dialog.showMessageBoxSync(window, question) === 0)
      return window.destroy();
    crashedAt = Date.now();
    // Electron must be done with the old process first.
    setTimeout(() => window.webContents.reload());
  });
  return window;
}
