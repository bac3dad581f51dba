// One way to drive the desktop app, whether in Electron itself or on the stand-in. The Playwright project says which.
import { _electron, test as base } from '@playwright/test';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { folderWith } from '../../test/support/cli.ts';
import { launch } from './electron.ts';
import { partsOf, watchErrors } from './window.ts';

async function onStandIn(context, { userData, args }) {
  const page = await context.newPage();
  const errors = watchErrors(page);
  const shell = await launch(page, { userData, args });
  return {
    page,
    errors,
    click: async (...labels) => shell.menuItem(...labels).click(),
    choose: async (path) => (shell.chosenPath = path),
    answer: async (button) => (shell.answer = button),
    questions: async () => shell.questions,
    enginePid: async () => shell.engines.at(-1).pid,
    async quit() {
      await Promise.all([page.waitForEvent('close'), page.close({ runBeforeUnload: true })]);
      await shell.quit();
    },
    kill: () => page.close().then(shell.quit),
  };
}

export async function inElectron(_, { userData, args }) {
  const app = await _electron.launch({ args: ['.', `--user-data-dir=${userData}`, ...args] });
  const page = await app.firstWindow();
  const errors = watchErrors(page);
  // Nothing can click a native dialog.
  await app.evaluate(({ dialog }) => {
    const user = (globalThis.user = { questions: [] });
    dialog.showOpenDialog = async () => ({ canceled: !user.path, filePaths: [user.path] });
    dialog.showSaveDialog = async () => ({ canceled: !user.path, filePath: user.path ?? '' });
    dialog.showMessageBox = async (_window, { message, buttons }) => {
      user.questions.push(message);
      return { response: buttons.indexOf(user.answer) };
    };
  });
  return {
    page,
    errors,
    /** Playwright does not see Electron's downloads. */
    async download(action) {
      const folder = folderWith({});
      await app.evaluate(({ session }, into) => {
        globalThis.user.download = new Promise((resolve) =>
          session.defaultSession.once('will-download', (_event, item) => {
            item.setSavePath(`${into}/${item.getFilename()}`);
            item.once('done', () => resolve(item.getFilename()));
          }),
        );
      }, folder);
      await action();
      const name = await app.evaluate(() => globalThis.user.download);
      return { name, bytes: readFileSync(`${folder}/${name}`) };
    },
    click: (...labels) =>
      app.evaluate(({ Menu }, path) => {
        const itemIn = ({ submenu }, label) => submenu.items.find((item) => item.label === label);
        path.reduce(itemIn, { submenu: Menu.getApplicationMenu() }).click();
      }, labels),
    choose: (path) => app.evaluate((_electron, chosen) => (globalThis.user.path = chosen), path),
    answer: (button) => app.evaluate((_electron, chosen) => (globalThis.user.answer = chosen), button),
    questions: () => app.evaluate(() => globalThis.user.questions),
    enginePid: () => app.evaluate(({ app }) => app.getAppMetrics().find(({ name }) => name === 'Nearmiss engine').pid),
    quit: () => app.close(),
    async kill() {
      // On Windows the process that was started is a shell.
      const pid = await app.evaluate(() => process.pid);
      const exited = once(app.process(), 'exit');
      process.kill(pid, 'SIGKILL');
      await exited;
    },
  };
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads what a fixture needs from its pattern.
  userData: ({}, use) => use(folderWith({})),
  /** Starts the app, with the same data folder each time. */
  start: async ({ context, userData }, use, { project }) => {
    const started = [];
    await use(async (...args) => {
      const app = await (project.name === 'electron' ? inElectron : onStandIn)(context, { userData, args });
      started.push(app);
      return { ...app, ui: partsOf(app.page) };
    });
    for (const app of started) if (!app.page.isClosed()) await app.kill();
    base.expect(started.flatMap(({ errors }) => errors)).toEqual([]);
  },
});
