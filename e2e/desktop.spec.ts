import { expect, test } from '@playwright/test';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { folderWith } from '../test/support/cli.ts';
import { launch } from './support/electron.ts';
import { dropFiles, partsOf, watchErrors } from './support/window.ts';

let shell, ui, errors, folder;
const inFolder = (name) => path.join(folder, name);
const contentOf = (name) => readFileSync(inFolder(name), 'utf8');

test.beforeEach(async ({ page }) => {
  errors = watchErrors(page);
  ui = partsOf(page);
  folder = folderWith({ 'pair.tidy': 'START -> < x >\r\n', 'broken.txt': '< x\n' });
});
test.afterEach(() => {
  shell.quit();
  expect(errors).toEqual([]);
});

test('the window is sandboxed, is kept from the network, and comes back with its work if it crashes', async ({
  page,
}) => {
  shell = await launch(page);
  const [{ options, webContents }] = shell.windows;
  expect(options.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  const decisions = [];
  for (const url of ['https://example.test/', 'ws://localhost/', 'app://nearmiss/', 'blob:app://nearmiss/1'])
    shell.onRequest({ url }, ({ cancel }) => decisions.push(cancel));
  expect(decisions).toEqual([true, true, false, false]);

  await ui.offersFirst('insert : )');
  await ui.snippet.fill('x = [1, 2');
  webContents.emit('render-process-gone', {}, { reason: 'crashed' });
  await page.waitForEvent('load');
  await ui.offersFirst('insert ]');
  expect(shell.engines).toHaveLength(1);
});

test('a second instance hands its files to the first', async ({ page }) => {
  shell = await launch(page);
  shell.app.emit('second-instance', {}, [], folder, { files: [inFolder('pair.tidy')] });
  await expect(page).toHaveTitle('pair.tidy – Nearmiss');
});

test('files open from the command line and by a drop, and are recent in the next run', async ({ page, context }) => {
  shell = await launch(page, { args: [inFolder('pair.tidy')] });
  await expect(page).toHaveTitle('pair.tidy – Nearmiss');
  await page.evaluate((file) => (window.pathsOfFiles = { 'broken.txt': file }), inFolder('broken.txt'));
  await dropFiles(ui.snippet, { 'broken.txt': '' });
  await ui.offersFirst('insert >');
  await expect.poll(() => readFileSync(path.join(shell.userData, 'recent-files.json'), 'utf8')).toContain('broken.txt');
  await page.close();
  await shell.quit();
  rmSync(path.join(shell.userData, 'workspace.json'), { force: true });

  const next = await context.newPage();
  shell = await launch(next, { userData: shell.userData });
  await partsOf(next).offersFirst('insert : )');
  expect(
    shell
      .menuItem('&File', 'Open Recent')
      .submenu.slice(0, 2)
      .map(({ label }) => label),
  ).toEqual([inFolder('broken.txt'), inFolder('pair.tidy')]);
  shell.menuItem('&File', 'Open Recent', inFolder('pair.tidy')).click();
  await expect(next).toHaveTitle('pair.tidy – Nearmiss');
});

test('the page cannot read or write a file that the user did not choose, and another page gets nothing', async ({
  page,
}) => {
  shell = await launch(page);
  await ui.offersFirst('insert : )');
  const saving = await page.evaluate(
    (handle) => window.desktop.save('snippet', { name: 'a', text: '', handle }),
    inFolder('broken.txt'),
  );
  expect([saving, contentOf('broken.txt')]).toEqual([
    { error: 'broken.txt was not opened here. Use Save As.' },
    '< x\n',
  ]);
  expect(await page.evaluate((handle) => window.desktop.reread(handle), inFolder('broken.txt'))).toEqual(saving);

  shell.senderUrl = 'https://example.test/';
  shell.chosenPath = inFolder('broken.txt');
  expect(await page.evaluate(() => window.desktop.open('snippet'))).toEqual({ error: 'Refused' });
});

test("dialogs return to the user's folder, and the shell asks every question", async ({ page }) => {
  page.on('dialog', (dialog) => errors.push(`The page asked: ${dialog.message()}`));
  shell = await launch(page);
  await ui.offersFirst('insert : )');
  await ui.snippet.fill('mine = (');
  shell.chosenPath = inFolder('broken.txt');
  for (const [answer, text] of [
    ['Cancel', 'mine = ('],
    ['Discard', '< x\n'],
  ]) {
    shell.answer = answer;
    shell.questions.length = 0;
    await page.getByLabel('Open snippet').click();
    await expect.poll(() => shell.questions).toEqual(['Discard the changes to the snippet?']);
    await ui.snippet.toRead(text);
  }
  shell.chosenPath = undefined;
  await page.getByLabel('Save grammar').click();
  await expect.poll(() => shell.defaultPaths).toEqual([shell.userData, folder, inFolder('python.nmg')]);
  if (process.platform === 'linux')
    expect(shell.switches).toEqual({ 'enable-features': 'Own,Vulkan', 'enable-unsafe-webgpu': '' });
});
