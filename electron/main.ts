import { app, dialog } from 'electron';
import path from 'node:path';
import { messageOf } from '../core/base/errors.ts';
import { registerPageScheme } from './page-protocol.ts';
import { Shell } from './shell.ts';

const files = process.argv
  .slice(app.isPackaged ? 1 : 2)
  .filter((argument) => !argument.startsWith('-'))
  .map((file) => path.resolve(file));

// Two instances would write over each other's stored work, so a second one hands its files to the first.
if (app.requestSingleInstanceLock({ files })) start();
else app.quit();

function start(): void {
  const shell = new Shell();
  registerPageScheme();
  if (process.platform === 'linux') enableWebGpu();

  app.on('second-instance', (_event, _argv, _folder, data) => {
    void shell.bringForward((data as { files?: string[] } | null)?.files ?? []);
  });
  app.on('open-file', (event, file) => {
    event.preventDefault();
    void shell.openPath(file);
  });

  // A top-level await would hang here: Electron is ready only after this module has run.
  app
    .whenReady()
    .then(() => shell.start(files))
    .catch((error: unknown) => {
      dialog.showErrorBox('Nearmiss could not start', messageOf(error));
      app.exit(2);
    });
}

/** On Linux, Chromium finds no adapter without these. A switch replaces an earlier one, so the user's features are kept. */
function enableWebGpu(): void {
  const { commandLine } = app;
  if (commandLine.hasSwitch('disable-gpu')) return;
  commandLine.appendSwitch('enable-unsafe-webgpu');
  commandLine.appendSwitch(
    'enable-features',
    [commandLine.getSwitchValue('enable-features'), 'Vulkan'].filter(Boolean).join(),
  );
}
