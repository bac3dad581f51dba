import { expect, test } from '@playwright/test';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { folderWith, startServer } from '../test/support/cli.ts';
import { launch } from './support/electron.ts';
import { dropFiles, partsOf, watchErrors } from './support/window.ts';

const GRAMMAR = 'sum = NUMBER (("+" | "*" | "-") NUMBER)*\nNUMBER = /\\d+/\n@invalid "7 8"\n';
const TEXTS = { 'a.txt': '1 - 2 - 3', 'b.txt': '4 - 5', 'c.txt': 'no sum' };

let server, ui, errors;
const namesOf = (rows) => rows.evaluateAll((all) => all.map((row) => row.ariaLabel));

async function learnFrom(page, folder) {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByLabel('Learn from a folder').click(),
  ]);
  await chooser.setFiles(folder);
}

test.beforeAll(async () => (server = await startServer()));
test.afterAll(() => server.stop());
test.beforeEach(({ page }) => {
  errors = watchErrors(page);
  ui = partsOf(page);
});
test.afterEach(() => expect(errors).toEqual([]));

test("the counts' list comes first, and the neural order leaves a selected row where it is", async ({ page }) => {
  let held;
  await page.routeWebSocket(/engine/, (socket) => {
    socket.connectToServer().onMessage((message) => {
      const { result } = JSON.parse(message);
      if (held && result?.ranker === 'neural') held.push({ result, release: () => socket.send(message) });
      else socket.send(message);
    });
  });
  await page.goto(server.url);
  await ui.offersFirst('insert : )');
  await page.getByText('Why this order?').click();
  const workings = page.locator('[data-workings]');

  for (const [text, isSelecting] of [
    ['f(a b c)\n', false],
    ['g(a b c)\n', true],
  ]) {
    held = [];
    await ui.snippet.fill(text);
    await expect.poll(() => held.length).toBe(1);
    await expect(workings).toContainText('reranking');
    const draft = await namesOf(ui.rows);
    const neural = held[0].result.suggestions.map(({ summary }) => summary);
    expect(draft[2]).not.toBe(neural[2]);
    if (isSelecting) await ui.rows.nth(2).click();
    held[0].release();
    await expect(workings).toContainText('neural order');
    const shown = await namesOf(ui.rows);
    const others = neural.toSpliced(neural.indexOf(draft[2]) >>> 0, 1);
    expect(shown.slice(0, 3)).toEqual(isSelecting ? [others[0], others[1], draft[2]] : neural.slice(0, 3));
    await expect(ui.rows.nth(isSelecting ? 2 : 0)).toHaveAttribute('aria-selected', 'true');
  }
});

test('in a browser, a learned model is downloaded, and can be dropped back in', async ({ page }) => {
  await page.goto(server.url);
  await ui.offersFirst('insert : )');
  await dropFiles(ui.grammar, { 'sum.nmg': GRAMMAR });
  await ui.offersFirst(/^insert [+*]$/);
  await learnFrom(page, folderWith({ 'c.txt': TEXTS['c.txt'] }));
  await expect(page.getByRole('alert')).toContainText('no file is valid');
  const [download] = await Promise.all([page.waitForEvent('download'), learnFrom(page, folderWith(TEXTS))]);
  await ui.offersFirst('insert -');
  await expect(page.getByText('Learned from 2 files. Skipped 1 file')).toBeVisible();

  await page.reload();
  await ui.offersFirst('insert -');
  await page.getByRole('button', { name: 'Close', exact: true }).click();
  await ui.offersFirst('insert : )');
  await dropFiles(ui.grammar, {
    [download.suggestedFilename()]: readFileSync(await download.path(), 'utf8'),
    'sum.nmg': GRAMMAR,
  });
  await ui.offersFirst('insert -');
});

test('in the app, a learned model is stored beside the grammar, and opens with it', async ({ page, context }) => {
  const grammar = path.join(folderWith({ 'sum.nmg': GRAMMAR }), 'sum.nmg');
  let shell = await launch(page, { args: [grammar] });
  await ui.offersFirst(/^insert [+*]$/);
  await learnFrom(page, folderWith(TEXTS));
  await expect(page.getByText('stored as sum.nmg.model.json')).toBeVisible();
  shell.chosenPath = grammar.replace('sum', 'copy');
  await ui.grammar.click();
  shell.menuItem('&File', 'Save As…').click();
  await expect.poll(() => existsSync(`${shell.chosenPath}.model.json`)).toBe(true);

  const kept = readFileSync(`${shell.chosenPath}.model.json`, 'utf8');
  shell.answer = 'Cancel';
  await learnFrom(page, folderWith({ 'a.txt': '1 * 2' }));
  await expect(page.getByText('copy.nmg.model.json is left as it was')).toBeVisible();
  expect(readFileSync(`${shell.chosenPath}.model.json`, 'utf8')).toBe(kept);
  shell.menuItem('&File', 'Close Grammar').click();
  await expect
    .poll(() => shell.questions)
    .toEqual(['Replace the model in copy.nmg.model.json?', 'Discard the changes to the learned model?']);
  shell.menuItem('&Edit', 'Undo').click();
  await ui.offersFirst('insert -');
  shell.quit();

  const next = await context.newPage();
  shell = await launch(next, { args: [grammar] });
  await partsOf(next).offersFirst('insert -');
  shell.quit();
});

test('with no ONNX runtime, the app says that the counts ranked', async ({ page }) => {
  const shell = await launch(page, { packages: [] });
  await ui.offersFirst('insert : )');
  await expect(ui.results).toContainText('Counts ranked instead');
  shell.quit();
});
