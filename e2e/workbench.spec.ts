import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { dropFiles } from './support/window.ts';
import { hostOf, IN_BROWSER, openWorkbench, SERVED, test } from './support/workbench.ts';

let ui, server;

openWorkbench((opened) => ({ ui, server } = opened));

test('edit a grammar, break a snippet, apply the first repair, and see it parse', async ({ page }) => {
  await ui.chooseLanguage('Dyck brackets');
  await expect(ui.grammar).toContainText('START START');
  await ui.grammar.locator('.cm-line', { hasText: '->' }).click();
  await page.keyboard.press('End');
  await page.keyboard.type(' | begin START end');
  await ui.snippet.fill('begin ( ) end');
  await expect(ui.status).toHaveText('Valid · 1 tree');

  await ui.snippet.fill('begin ( ) edn');
  await ui.offersFirst('edn → end');
  await page.keyboard.press('Escape');
  await page.keyboard.press('Enter');
  await ui.snippet.toRead('begin ( ) end');
  await expect(ui.status).toHaveText('Valid · 1 tree');

  await page.keyboard.press('ControlOrMeta+z');
  await ui.snippet.toRead('begin ( ) edn');
  await ui.offersFirst('edn → end');
});

test(
  'it opens on a worked example, coloured and marked, with nothing fetched from elsewhere',
  IN_BROWSER,
  async ({ page }) => {
    const requested = [];
    page.on('request', (request) => requested.push(request.url()));
    await page.reload();
    await expect(ui.snippet.locator('.role-keyword').first()).toHaveText('def');
    await expect(ui.grammar.locator('.role-definition').first()).toHaveText('file');
    await expect(ui.snippet.locator('.cm-lintRange.edit-insert')).toHaveCount(2);
    expect(requested.some((url) => url.endsWith('.woff2'))).toBe(true);
    expect(requested.filter((url) => !url.startsWith(server.url))).toEqual([]);
  },
);

test('arrow keys preview each repair in place, and leave the text as it is', async ({ page }) => {
  await ui.chooseLanguage('Ambiguous arithmetic');
  await ui.snippet.fill('(1');
  await page.getByRole('combobox', { name: 'Radius' }).selectOption('1');
  await expect(ui.status).toContainText('2 within 1 edit');
  await ui.offersFirst('insert )');
  await ui.snippet.press('Escape');
  await expect(ui.snippet.locator('ins')).toHaveText(')');
  await page.keyboard.press('ArrowDown');
  await expect(ui.rows.nth(1)).toHaveAttribute('aria-selected', 'true');
  await expect(ui.snippet.locator('del')).toHaveText('(');
  await page.keyboard.press('Escape');
  await expect(ui.snippet).toBeFocused();
  await ui.snippet.toRead('(1');
});

test('inserted names are placeholders to tab through', async ({ page }) => {
  await dropFiles(ui.grammar, { 'move.nmg': 'move = "from" CITY "to" CITY\nCITY = /[A-Z]\\w*/' });
  await expect(ui.grammar).toContainText('CITY');
  await ui.snippet.fill('from to');
  await ui.offersFirst('insert CITY CITY');
  await hostOf(page).applyRepair();
  await page.keyboard.type('Oslo');
  await page.keyboard.press('Tab');
  await page.keyboard.type('Rome');
  await ui.snippet.toRead('from Oslo to Rome');
});

test('an error in the grammar is shown with its place and a hint, until it is fixed', async ({ page }) => {
  await ui.chooseFrom('New grammar', 'Native (.nmg)');
  await ui.offersFirst('insert ,');
  await ui.grammar.fill('list = "[" itme* "]"\nitem = "x"');
  await expect(ui.problems).toContainText('error 1:12 itme is not defined. Did you mean item?');
  await expect(ui.grammar.locator('.cm-lintRange-error')).toHaveText('itme');
  await expect(ui.results).toContainText('The grammar has errors');
  await ui.problems.getByRole('button').first().click();
  await page.keyboard.type('item');
  await expect(ui.problems).toBeHidden();
  await ui.snippet.fill('[x');
  await ui.offersFirst('insert ]');
});

test('a grammar with no START says so, and a start can be chosen', async ({ page }) => {
  await dropFiles(ui.snippet, { 'sum.txt': '1', 'sum.tidy': 'Sum -> N + N\nN -> 1' });
  await expect(ui.problems).toContainText('every nonterminal is a start');
  await expect(ui.status).toHaveText('Valid · 1 tree');
  await page.getByRole('combobox', { name: 'Start rule' }).selectOption('Sum');
  await ui.offersFirst('insert + 1');

  await ui.grammar.fill('Total -> N + N\nN -> 1');
  await expect(ui.problems).toContainText('every nonterminal is a start');
  await expect(ui.status).toHaveText('Valid · 1 tree');
});

test('holes are completed, and a longer list can be had', async ({ page }) => {
  await ui.chooseLanguage('Ambiguous arithmetic');
  await ui.chooseFrom('Examples', '1 _ _');
  await expect(ui.status).toContainText('Best 10 found');
  await page.getByRole('button', { name: 'Show more' }).click();
  await expect(ui.status).toContainText('40 in all');
});

test('typing cancels a slow search', SERVED, async ({ page }) => {
  const seen = [];
  page.on('websocket', (socket) => {
    for (const event of ['framesent', 'framereceived'])
      socket.on(event, ({ payload }) => seen.push(JSON.parse(payload)));
  });
  await page.reload();
  await ui.offersFirst('insert : )');
  await page.getByRole('combobox', { name: 'Engine' }).selectOption('Reference');
  const slowCall = () => seen.find(({ params }) => params?.options?.backend === 'reference');
  await expect.poll(() => seen.some(({ id, progress }) => id === slowCall()?.id && progress)).toBe(true);
  await ui.snippet.fill('pass');
  await expect(ui.status).toHaveText('Valid · 1 tree');
  expect(
    seen.filter(({ id }) => id === slowCall().id).map((message) => message.method ?? Object.keys(message)[1]),
  ).toEqual(['analyze', 'progress', 'cancel']);
});

test('a limit is named in the window', async () => {
  await ui.snippet.fill('('.repeat(1_200));
  await expect(ui.results).toContainText('the limit is 1,000');
});

test('each language keeps its edits and its history', async ({ page }) => {
  await ui.snippet.fill('kept = (');
  await ui.chooseLanguage('JSON');
  await expect(ui.snippet).toContainText('nearmiss');
  await ui.chooseLanguage('Python');
  await ui.snippet.toRead('kept = (');
  await ui.snippet.focus();
  await page.keyboard.press('ControlOrMeta+z');
  await ui.offersFirst('insert : )');
});

test('a file is opened, repaired and saved with its own line ends', IN_BROWSER, async ({ page }) => {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Open snippet' }).click(),
  ]);
  await chooser.setFiles({ name: 'a.py', mimeType: 'text/plain', buffer: Buffer.from('\uFEFFa = 1\r\nb = f(a\r\n') });
  await ui.offersFirst('insert )');
  await ui.rows.first().getByText('Apply').click();
  await expect(page.getByText('a.py · edited')).toBeVisible();
  const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('ControlOrMeta+s')]);
  expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual([
    'a.py',
    '\uFEFFa = 1\r\nb = f(a)\r\n',
  ]);
});

test('an edited snippet is replaced only if the user agrees', IN_BROWSER, async ({ page }) => {
  await ui.snippet.fill('mine = (');
  const [refused] = await Promise.all([
    page.waitForEvent('dialog').then(async (dialog) => (await dialog.dismiss(), dialog.message())),
    dropFiles(ui.snippet, { 'a.py': 'theirs' }),
  ]);
  expect(refused).toBe('Discard the changes to the snippet?');
  await ui.snippet.toRead('mine = (');
  page.once('dialog', (dialog) => dialog.accept());
  await dropFiles(ui.snippet, { 'a.py': 'theirs' });
  await ui.snippet.toRead('theirs');
});

test('a file that is not text is refused, and the snippet stays', async ({ page }) => {
  await dropFiles(ui.snippet, { 'picture.png': 'PNG\0\0' });
  await expect(page.getByRole('alert')).toContainText('picture.png has NUL bytes');
  await expect(ui.snippet).toContainText('def mean');
});

test('panes resize by pointer and by key, and colours follow the system', async ({ page }) => {
  const handle = page.getByRole('separator', { name: 'Width of the grammar' });
  await handle.hover();
  await page.mouse.down();
  await page.mouse.move(325, 400);
  await page.mouse.up();
  await expect(handle).toHaveAttribute('aria-valuenow', '25');
  await handle.press('ArrowRight');
  await expect(handle).toHaveAttribute('aria-valuenow', '27');

  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(244, 243, 239)');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(21, 23, 28)');
});

test('a row has its chance, and its score and the suspected place are a click away', async ({ page }) => {
  await ui.snippet.fill('improt os\nos.getcwd()');
  await ui.offersFirst('improt → import');
  await expect(page.locator('.suspect')).toHaveCount(0);
  await expect(ui.status).toContainText('· sure');
  await expect(ui.rows.first()).toContainText(/\b[89]\d%/);
  await page.getByText('Why this order?').click();
  await expect(ui.snippet.getByTitle(/likely that this is wrong/).first()).toHaveText('improt');
  const score = page.getByRole('group', { name: 'Score of the selected row' });
  await expect(score).toHaveText(/How much likelier this text is.*spelling.*How likely the slip is/s);
  await ui.snippet.fill('v = df.iloc(5:, 2:)');
  await expect(score).toHaveText(/order of tokens.*localizer.*reranker/s);
  await ui.snippet.fill('pass');
  await expect(page.locator('.suspect')).toHaveCount(0);
});
