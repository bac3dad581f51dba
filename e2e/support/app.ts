// Drives the desktop app, in Electron itself.
import { _electron, test as base } from '@playwright/test';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { findElectron } from '../../scripts/electron.js';
import { openScreen } from '../../scripts/screen.ts';
import { folderWith } from '../../test/support/cli.ts';
import { partsOf, watchErrors } from './window.ts';

/** For a test of what only the desktop app has. */
export const ON_DESKTOP = { tag: '@desktop' };

/** Nothing can click a native dialog, so a test says what the user would. */
function answerDialogs({ dialog }) {
  const user = (globalThis.user = { questions: [], defaultPaths: [] });
  const choose = async (_window, { defaultPath }) => {
    user.defaultPaths.push(defaultPath);
    return { canceled: !user.path, filePaths: [user.path], filePath: user.path ?? '' };
  };
  dialog.showOpenDialog = dialog.showSaveDialog = choose;
  dialog.showMessageBox = async (_window, { message, buttons }) => {
    user.questions.push(message);
    return { response: buttons.indexOf(user.answer) };
  };
}

/** With no `executablePath`, it is the app in this folder. */
export async function launch({ env }, { userData = folderWith({}), args = [], executablePath = undefined } = {}) {
  const app = await _electron.launch({
    executablePath: executablePath ?? findElectron().executable,
    args: [`--user-data-dir=${userData}`, ...(executablePath ? [] : ['.']), ...args],
    env,
  });
  const page = await app.firstWindow();
  await page.waitForURL(/^app:/);
  await app.evaluate(answerDialogs);
  const menuAt = (labels, isClicked) =>
    app.evaluate(
      ({ Menu }, [path, clicks]) => {
        const itemIn = ({ submenu }, label) => submenu.items.find((item) => item.label === label);
        const item = path.reduce(itemIn, { submenu: Menu.getApplicationMenu() });
        return clicks ? void item.click() : item.submenu.items.map(({ label }) => label);
      },
      [labels, isClicked],
    );
  return {
    electron: app,
    page,
    ui: partsOf(page),
    errors: watchErrors(page),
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
    /** Playwright's keys do not reach a native menu. */
    applyRepair: () => menuAt(['&Repair', 'Apply Selected Repair'], true),
    clipboard: () => app.evaluate(({ clipboard }) => clipboard.readText()),
    click: (...labels) => menuAt(labels, true),
    itemsOf: (...labels) => menuAt(labels, false),
    choose: (path) => app.evaluate((_electron, chosen) => (globalThis.user.path = chosen), path),
    answer: (button) => app.evaluate((_electron, chosen) => (globalThis.user.answer = chosen), button),
    questions: () => app.evaluate(() => globalThis.user.questions),
    defaultPaths: () => app.evaluate(() => globalThis.user.defaultPaths),
    enginePid: () => app.evaluate(({ app }) => app.getAppMetrics().find(({ name }) => name === 'Nearmiss engine').pid),
    /** As on a first start, but with an engine that is warm. The app's other page can store work, and keeps none. */
    async reset() {
      const address = page.url();
      await page.goto(new URL('gpu.html', address).href);
      await page.evaluate(() => window.desktop.storeWork('{"format":1,"workspaces":[]}'));
      await app.evaluate(answerDialogs);
      await page.goto(new URL('.', address).href);
    },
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
  display: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads what a fixture needs from its pattern.
    async ({}, use, { project }) => {
      const display = project.name === 'electron' ? await openScreen() : undefined;
      await use(display);
      display?.close();
    },
    { scope: 'worker' },
  ],
  // eslint-disable-next-line no-empty-pattern -- As above.
  userData: ({}, use) => use(folderWith({})),
  /** Starts the app, with the same data folder each time. */
  start: async ({ display, userData }, use) => {
    const started = [];
    await use(async (...args) => started[started.push(await launch(display, { userData, args })) - 1]);
    for (const app of started) if (!app.page.isClosed()) await app.kill();
    base.expect(started.flatMap(({ errors }) => errors)).toEqual([]);
  },
});
