// The desktop shell: its sandbox, its keys, and the ways in which files reach it.
import { expect } from '@playwright/test';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { findElectron } from '../scripts/electron.js';
import { folderWith } from '../test/support/cli.ts';
import { ON_DESKTOP, test } from './support/app.ts';
import { learnFrom, SUMS, SUM_TEXTS } from './support/learning.ts';

let folder;
const inFolder = (name) => path.join(folder, name);
const contentOf = (name) => readFileSync(inFolder(name), 'utf8');

test.beforeEach(() => {
  folder = folderWith({ 'pair.tidy': 'START -> < x >\r\n', 'broken.txt': '< x\n', 'sum.nmg': SUMS });
});

test(
  'the page reaches no server and no file that the user did not choose, and outlives a crash',
  ON_DESKTOP,
  async ({ start, userData }) => {
    const { electron, page, ui, choose } = await start();
    await ui.offersFirst('insert : )');
    const handle = inFolder('broken.txt');
    const refusal = { error: 'broken.txt was not opened here. Use Save As.' };
    expect(
      await page.evaluate((own) => window.desktop.save('snippet', { name: 'a', text: '', handle: own }), handle),
    ).toEqual(refusal);
    expect(await page.evaluate((own) => window.desktop.reread(own), handle)).toEqual(refusal);
    expect(contentOf('broken.txt')).toBe('< x\n');

    let requests = 0;
    const server = createServer((_, response) => response.end(String(++requests)));
    await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
    await choose(handle);
    const found = await electron.evaluate(async ({ BrowserWindow, app }, url) => {
      const [{ webContents }] = BrowserWindow.getAllWindows();
      const { sandbox, contextIsolation, nodeIntegration } = webContents.getLastWebPreferences();
      const other = new BrowserWindow({
        show: false,
        webPreferences: { preload: `${app.getAppPath()}/out/preload/index.cjs` },
      });
      const load = await other.loadURL(url).catch(({ code }) => code);
      await other.loadURL('data:text/html,another page');
      const opened = await other.webContents.executeJavaScript('window.desktop.open("snippet")');
      other.destroy();
      return { sandbox, contextIsolation, nodeIntegration, load, opened };
    }, `http://127.0.0.1:${server.address().port}/`);
    server.close();
    expect([requests, found]).toEqual([
      0,
      {
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        load: 'ERR_BLOCKED_BY_CLIENT',
        opened: { error: 'Refused' },
      },
    ]);

    await ui.snippet.fill('x = [1, 2');
    await expect(() =>
      expect(readFileSync(path.join(userData, 'workspace.json'), 'utf8')).toContain('x = [1, 2'),
    ).toPass();
    // Playwright lets go of a page that has crashed, so the shell reads it.
    await electron.evaluate(async ({ BrowserWindow }) => {
      const [{ webContents }] = BrowserWindow.getAllWindows();
      const loaded = new Promise((resolve) => webContents.once('did-finish-load', resolve));
      process.kill(webContents.getOSProcessId(), 'SIGKILL');
      await loaded;
    });
    const firstRow = ({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(
        'document.querySelector("[role=option]")?.ariaLabel',
      );
    await expect.poll(() => electron.evaluate(firstRow)).toBe('insert ]');
  },
);

test(
  'files come from a launcher and from a second instance, and are recent in the next run',
  ON_DESKTOP,
  async ({ start, display, userData }) => {
    let app = await start(pathToFileURL(inFolder('pair.tidy')).href);
    await expect(app.page).toHaveTitle('pair.tidy – Nearmiss');
    await expect(app.page.getByRole('alert')).toHaveCount(0);
    const second = ['--no-sandbox', `--user-data-dir=${userData}`, '.', inFolder('broken.txt')];
    expect(spawnSync(findElectron().executable, second, { env: display.env }).status).toBe(0);
    await app.ui.offersFirst('insert >');
    await app.click('&File', 'Close Grammar');
    await app.ui.offersFirst('insert : )');
    await app.quit();

    app = await start();
    await app.ui.offersFirst('insert : )');
    expect((await app.itemsOf('&File', 'Open Recent')).slice(0, 2)).toEqual([
      inFolder('broken.txt'),
      inFolder('pair.tidy'),
    ]);
    await app.click('&File', 'Open Recent', inFolder('pair.tidy'));
    await expect(app.page).toHaveTitle('pair.tidy – Nearmiss');
  },
);

test("real keys reach the menus' accelerators, and each acts once", ON_DESKTOP, async ({ start, display }) => {
  test.skip(Boolean(spawnSync('xdotool', ['version']).error), 'It needs xdotool');
  const { electron, page, ui, choose } = await start();
  await ui.offersFirst('insert : )');
  const id = await electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].getNativeWindowHandle().readUInt32LE(),
  );
  const press = (keys) =>
    execFileSync('xdotool', ['windowfocus', '--sync', `${id}`, 'key', keys], { env: display.env });
  await choose(inFolder('pair.tidy'));
  press('ctrl+o');
  await expect(page).toHaveTitle('pair.tidy – Nearmiss');
  await choose(inFolder('broken.txt'));
  press('ctrl+shift+o');
  await ui.offersFirst('insert >');
  press('ctrl+Return');
  await ui.snippet.toRead('< x >\n');
  press('ctrl+z');
  await ui.snippet.toRead('< x\n');
  press('ctrl+shift+z');
  await ui.snippet.toRead('< x >\n');
  press('ctrl+s');
  await expect.poll(() => contentOf('broken.txt')).toBe('< x >\n');
  press('ctrl+n');
  await expect(page).toHaveTitle('untitled-2.nmt – Nearmiss');
});

test("dialogs return to the user's folder, and the shell asks every question", ON_DESKTOP, async ({ start }) => {
  const { page, ui, errors, choose, answer, questions, defaultPaths } = await start();
  page.on('dialog', (dialog) => errors.push(`The page asked: ${dialog.message()}`));
  await ui.offersFirst('insert : )');
  await ui.snippet.fill('mine = (');
  await choose(inFolder('broken.txt'));
  for (const [count, button, text] of [
    [1, 'Cancel', 'mine = ('],
    [2, 'Discard', '< x\n'],
  ]) {
    await answer(button);
    await page.getByLabel('Open snippet').click();
    await expect.poll(questions).toEqual(Array(count).fill('Discard the changes to the snippet?'));
    await ui.snippet.toRead(text);
  }
  await choose(undefined);
  await page.getByLabel('Save grammar').click();
  await expect.poll(async () => (await defaultPaths()).slice(1)).toEqual([folder, inFolder('python.nmg')]);
});

test('a learned model is stored beside the grammar, and opens with it', ON_DESKTOP, async ({ start }) => {
  const { page, ui, click, choose, answer, questions } = await start(inFolder('sum.nmg'));
  await ui.offersFirst(/^insert [+*]$/);
  await learnFrom(page, folderWith(SUM_TEXTS));
  await expect(page.getByText('stored as sum.nmg.model.json')).toBeVisible();
  await choose(inFolder('copy.nmg'));
  await ui.grammar.click();
  await click('&File', 'Save As…');
  await expect.poll(() => existsSync(inFolder('copy.nmg.model.json'))).toBe(true);

  const kept = contentOf('copy.nmg.model.json');
  await answer('Cancel');
  await learnFrom(page, folderWith({ 'a.txt': '1 * 2' }));
  await expect(page.getByText('copy.nmg.model.json is left as it was')).toBeVisible();
  expect(contentOf('copy.nmg.model.json')).toBe(kept);
  await click('&File', 'Close Grammar');
  await expect
    .poll(questions)
    .toEqual(['Replace the model in copy.nmg.model.json?', 'Discard the changes to the learned model?']);
  await click('&Edit', 'Undo');
  await ui.offersFirst('insert -');

  await choose(inFolder('sum.nmg'));
  await click('&File', 'Open Grammar…');
  await expect(page.getByText('sum.nmg · learned')).toBeVisible();
  await ui.offersFirst('insert -');
});
