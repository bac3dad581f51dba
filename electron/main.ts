import { app, dialog } from 'electron';
import { messageOf } from '../core/base/errors.ts';
import { thingsToOpen, webGpuSwitches } from './launch.ts';
import { registerPageScheme } from './page-protocol.ts';
import { Shell } from './shell.ts';

const files = thingsToOpen(process.argv, app.isPackaged);

// Two instances would write over each other's stored work, so a second one hands its files to the first.
if (app.requestSingleInstanceLock({ files })) start();
else app.quit();

function start(): void {
  const shell = new Shell();
  registerPageScheme();
  if (process.platform === 'linux')
    for (const [name, value] of Object.entries(webGpuSwitches(app.commandLine, process.env)))
      app.commandLine.appendSwitch(name, value);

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
