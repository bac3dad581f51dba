import { expect, test } from '@playwright/test';
import { readdirSync, readFileSync } from 'node:fs';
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

test('the window is sandboxed, and its engine is another process that is replaced when it dies', async ({ page }) => {
  shell = await launch(page);
  await ui.offersFirst('insert : )');
  expect(shell.windows[0].options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });

  shell.engines[0].kill('SIGKILL');
  await ui.snippet.fill('x = [1, 2');
  await ui.offersFirst('insert ]');
  expect(shell.engines).toHaveLength(2);

  await page.reload();
  await ui.offersFirst('insert : )');
  expect(shell.engines).toHaveLength(2);
});

test('the menus open, repair and save', async ({ page }) => {
  shell = await launch(page);
  shell.chosenPath = inFolder('pair.tidy');
  shell.menuItem('&File', 'Open Grammar…').click();
  await expect(ui.grammar).toContainText('< x >');
  shell.chosenPath = inFolder('broken.txt');
  shell.menuItem('&File', 'Open Snippet…').click();
  await ui.offersFirst('insert >');
  shell.menuItem('&Repair', 'Apply Selected Repair').click();
  await expect(ui.status).toHaveText('Valid · 1 tree');
  shell.chosenPath = undefined;
  shell.menuItem('&File', 'Save').click();
  await expect.poll(() => contentOf('broken.txt')).toBe('< x >\n');

  await ui.grammar.fill('START -> y\n');
  shell.chosenPath = inFolder('no-folder/copy.tidy');
  shell.menuItem('&File', 'Save As…').click();
  await expect(page.getByRole('alert')).toContainText('Cannot write');
  await expect(page.getByText('pair.tidy · edited')).toBeVisible();
  shell.chosenPath = inFolder('copy.tidy');
  shell.menuItem('&File', 'Save As…').click();
  await expect(page).toHaveTitle('copy.tidy – Nearmiss');
  expect([contentOf('pair.tidy'), contentOf('copy.tidy')]).toEqual(['START -> < x >\r\n', 'START -> y\r\n']);
  expect(readdirSync(folder).sort()).toEqual(['broken.txt', 'copy.tidy', 'pair.tidy']);
});

test('files open from the command line and by a drop, and are recent in the next run', async ({ page, context }) => {
  shell = await launch(page, { args: [inFolder('pair.tidy')] });
  await expect(page).toHaveTitle('pair.tidy – Nearmiss');
  await page.evaluate((file) => (window.pathsOfFiles = { 'broken.txt': file }), inFolder('broken.txt'));
  await dropFiles(ui.snippet, { 'broken.txt': '' });
  await ui.offersFirst('insert >');
  await expect.poll(() => readFileSync(path.join(shell.userData, 'recent-files.json'), 'utf8')).toContain('broken.txt');
  shell.quit();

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

test('the page cannot write a file that the user did not choose, and another page gets nothing', async ({ page }) => {
  shell = await launch(page);
  await ui.offersFirst('insert : )');
  const saving = await page.evaluate(
    (handle) => window.desktop.save('snippet', { name: 'a', text: '', handle }),
    inFolder('broken.txt'),
  );
  expect([saving, contentOf('broken.txt')]).toEqual([{ error: 'a was not opened here. Use Save As.' }, '< x\n']);

  shell.senderUrl = 'https://example.test/';
  shell.chosenPath = inFolder('broken.txt');
  expect(await page.evaluate(() => window.desktop.open('snippet'))).toEqual({ error: 'Refused' });
});
