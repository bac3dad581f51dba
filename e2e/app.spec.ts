// The desktop app as a user meets it.
import { expect } from '@playwright/test';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { folderWith } from '../test/support/cli.ts';
import { ON_DESKTOP, test } from './support/app.ts';

let folder;
const inFolder = (name) => path.join(folder, name);
const contentOf = (name) => readFileSync(inFolder(name), 'latin1');
const comeBackTo = (page) => page.evaluate(() => window.dispatchEvent(new Event('focus')));

test.beforeEach(() => {
  folder = folderWith({
    'pair.tidy': 'START -> < x >\r\n',
    'broken.txt': '< x\n',
    'legacy.py': Buffer.from('# caf\xe9 \x80\r\na = 1\nb = f(a\r\nc = 2\r', 'latin1'),
  });
});

test(
  'it repairs with the neural ranker, and repeats a request whose engine was killed',
  ON_DESKTOP,
  async ({ start }) => {
    const { page, ui, enginePid } = await start();
    await ui.offersFirst('insert : )');
    await expect(ui.results).toContainText('neural order');
    expect(await page.evaluate(() => [typeof require, typeof process])).toEqual(['undefined', 'undefined']);

    // Once stopped, it takes the request and cannot answer. Windows has no such signal.
    const pid = await enginePid();
    if (process.platform !== 'win32') process.kill(pid, 'SIGSTOP');
    await ui.snippet.fill('x = [1, 2');
    process.kill(pid, 'SIGKILL');
    await ui.offersFirst('insert ]');
    expect(await enginePid()).not.toBe(pid);
  },
);

test('the menus open, repair and save', ON_DESKTOP, async ({ start }) => {
  const { page, ui, click, choose } = await start();
  await choose(inFolder('pair.tidy'));
  await click('&File', 'Open Grammar…');
  await expect(ui.grammar).toContainText('< x >');
  await choose(inFolder('broken.txt'));
  await click('&File', 'Open Snippet…');
  await ui.offersFirst('insert >');
  await click('&Repair', 'Apply Selected Repair');
  await expect(ui.status).toHaveText('Valid · 1 tree');
  await choose(undefined);
  await click('&File', 'Save');
  await expect.poll(() => contentOf('broken.txt')).toBe('< x >\n');

  await ui.grammar.fill('START -> y\n');
  await choose(inFolder('no-folder/copy.tidy'));
  await click('&File', 'Save As…');
  await expect(page.getByRole('alert')).toContainText('Cannot write');
  await expect(page.getByText('pair.tidy · edited')).toBeVisible();
  await choose(inFolder('copy.tidy'));
  await click('&File', 'Save As…');
  await expect(page).toHaveTitle('copy.tidy – Nearmiss');
  expect([contentOf('pair.tidy'), contentOf('copy.tidy')]).toEqual(['START -> < x >\r\n', 'START -> y\r\n']);
  expect(readdirSync(folder).sort()).toEqual(['broken.txt', 'copy.tidy', 'legacy.py', 'pair.tidy']);
});

test(
  'a save keeps the encoding and mixed line ends, and asks before it changes the encoding',
  ON_DESKTOP,
  async ({ start }) => {
    const { page, ui, click, answer, questions } = await start(inFolder('legacy.py'));
    await ui.offersFirst('insert )');
    await click('&Repair', 'Apply Selected Repair');
    await expect(page.getByText('legacy.py · edited')).toBeVisible();
    await Promise.all([click('&File', 'Save'), click('&File', 'Save')]);
    const repaired = '# caf\xe9 \x80\r\na = 1\nb = f(a)\r\nc = 2\r';
    await expect.poll(() => contentOf('legacy.py')).toBe(repaired);

    await ui.snippet.fill('# é →');
    await answer('Cancel');
    await click('&File', 'Save');
    await expect(page.getByRole('alert')).toContainText(
      'legacy.py:1:5: → (U+2192) cannot be written in a Windows-1252',
    );
    expect(contentOf('legacy.py')).toBe(repaired);
    await answer('Save as UTF-8');
    await click('&File', 'Save');
    await expect.poll(() => readFileSync(inFolder('legacy.py'), 'utf8')).toBe('# é →');
    expect(await questions()).toEqual(Array(2).fill(expect.stringContaining('UTF-8')));
  },
);

test(
  'a file that changed on the disk is read again, or if edited is overwritten only on request',
  ON_DESKTOP,
  async ({ start }) => {
    const { page, ui, click, answer, questions } = await start(inFolder('broken.txt'));
    await ui.snippet.toRead('< x\n');
    writeFileSync(inFolder('broken.txt'), 'second');
    await comeBackTo(page);
    await ui.snippet.toRead('second');

    await ui.snippet.fill('mine');
    writeFileSync(inFolder('broken.txt'), 'third');
    await comeBackTo(page);
    await expect(page.getByRole('alert')).toContainText('broken.txt has changed on the disk, and here too');
    await answer('Cancel');
    await click('&File', 'Save');
    await expect.poll(questions).toEqual([expect.stringContaining('broken.txt changed on the disk')]);
    await expect(page.getByText('broken.txt · edited')).toBeVisible();
    expect(contentOf('broken.txt')).toBe('third');
    await answer('Overwrite');
    await click('&File', 'Save');
    await expect.poll(() => contentOf('broken.txt')).toBe('mine');
  },
);

test(
  'unsaved work survives a quit and a crash, and can still be saved to its file',
  ON_DESKTOP,
  async ({ start, userData }) => {
    let app = await start(inFolder('pair.tidy'));
    await app.ui.grammar.toRead('START -> < x >\n');
    await app.ui.grammar.fill('START -> < y >\n');
    await app.quit();

    app = await start();
    await app.ui.grammar.toRead('START -> < y >\n');
    await app.ui.snippet.fill('< y y');
    await expect.poll(() => readFileSync(path.join(userData, 'workspace.json'), 'utf8')).toContain('< y y');
    await app.kill();

    app = await start(inFolder('pair.tidy'));
    await app.ui.snippet.toRead('< y y');
    await app.page.getByRole('button', { name: 'Save grammar' }).click();
    await expect.poll(() => contentOf('pair.tidy')).toBe('START -> < y >\r\n');
    await expect(app.page.getByRole('option', { name: 'pair.tidy' })).toHaveCount(1);
  },
);

test('a damaged workspace is set aside whole', ON_DESKTOP, async ({ start, userData }) => {
  const damaged = Buffer.from('{"format":1,"workspaces":[{"gram\xff', 'latin1');
  writeFileSync(path.join(userData, 'workspace.json'), damaged);
  const { page, ui } = await start();
  await expect(page.getByRole('alert')).toContainText(
    'The stored work is damaged: it is not JSON. It was set aside as',
  );
  await ui.snippet.fill('new = 1');
  const [aside] = readdirSync(userData).filter((name) => name.startsWith('workspace.set-aside'));
  await expect(() => expect(readFileSync(path.join(userData, 'workspace.json'), 'utf8')).toContain('new = 1')).toPass();
  expect(readFileSync(path.join(userData, aside))).toEqual(damaged);
});
