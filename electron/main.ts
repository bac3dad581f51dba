import { app, dialog } from 'electron';
import { messageOf } from '../core/base/errors.ts';
import { registerPageScheme } from './page-protocol.ts';
import { Shell } from './shell.ts';

const shell = new Shell();
registerPageScheme();

app.on('open-file', (event, file) => {
  event.preventDefault();
  void shell.openPath(file);
});

// A top-level await would hang here: Electron is ready only after this module has run.
app
  .whenReady()
  .then(() => shell.start(process.argv.slice(app.isPackaged ? 1 : 2).filter((argument) => !argument.startsWith('-'))))
  .catch((error: unknown) => {
    dialog.showErrorBox('Nearmiss could not start', messageOf(error));
    app.exit(2);
  });
