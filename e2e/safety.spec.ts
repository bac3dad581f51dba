// Work is not lost, and input does no harm.
import { expect } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { startServer } from '../test/support/cli.ts';
import { dropFiles, partsOf } from './support/window.ts';
import { hostOf, IN_BROWSER, openWorkbench, SERVED, test } from './support/workbench.ts';

let ui, server;

openWorkbench((opened) => ({ ui, server } = opened));

/** Runs in the page. Gives the values of a store, after putting one there if it is given. */
async function inDatabase([name, value]) {
  const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const store = (await done(indexedDB.open('nearmiss'))).transaction(name, 'readwrite').objectStore(name);
  if (value) store.put(value, 'a closed tab');
  return done(store.getAll());
}
const storedText = (page) => page.evaluate(inDatabase, ['work']).then(String);

async function openTab(context, url = server.url) {
  const tab = await context.newPage();
  await tab.goto(url);
  return Object.assign(tab, { ui: partsOf(tab) });
}

test('the last keystroke survives a reload, until the language is reset', async ({ page }) => {
  await ui.snippet.fill('kept = (');
  await page.reload();
  await ui.snippet.toRead('kept = (');
  await hostOf(page).answer('Discard');
  await page.getByRole('button', { name: 'Reset' }).click();
  await ui.offersFirst('insert : )');
  await page.reload();
  await ui.offersFirst('insert : )');
});

test(
  'two tabs do not overwrite each other, and the next one gets the work of both',
  IN_BROWSER,
  async ({ page, context }) => {
    const second = await openTab(context);
    await second.ui.offersFirst('insert : )');
    await ui.snippet.fill('first = 1');
    await second.ui.snippet.fill('second = 2');
    await expect.poll(() => storedText(page)).toMatch(/(?=.*first = 1)(?=.*second = 2)/);
    await Promise.all([page.close(), second.close()]);

    const third = await openTab(context);
    const texts = [];
    for (const title of ['Python', 'python.nmg']) {
      await third.ui.chooseLanguage(title);
      texts.push(await third.ui.snippet.textContent());
    }
    expect(texts.sort()).toEqual(['first = 1', 'second = 2']);
    await expect.poll(() => third.evaluate(inDatabase, ['work'])).toHaveLength(1);
  },
);

test('work survives a crash of the page and a new run of the server', SERVED, async ({ context }) => {
  const first = await startServer();
  const tab = await openTab(context, first.url);
  await tab.ui.chooseFrom('New grammar', 'Plain (.tidy)');
  await tab.ui.grammar.fill('START -> mine');
  await expect.poll(() => storedText(tab)).toContain('START -> mine');
  const session = await context.newCDPSession(tab);
  session.send('Page.crash').catch(() => undefined);
  await Promise.all([tab.waitForEvent('crash'), first.stop()]);

  const next = await startServer(['--port', new URL(first.url).port]);
  try {
    await (await openTab(context, next.url)).ui.grammar.toRead('START -> mine');
  } finally {
    await next.stop();
  }
});

test('work from a newer release is set aside, and one of format 1 opens', IN_BROWSER, async ({ page }) => {
  const newer = '{"format":2,"everything":"else"}';
  await page.evaluate(inDatabase, ['work', newer]);
  const [download] = await Promise.all([page.waitForEvent('download'), page.reload()]);
  await expect(page.getByRole('alert')).toContainText('has format 2, which needs a newer Nearmiss. It was set aside');
  expect(readFileSync(await download.path(), 'utf8')).toBe(newer);
  expect(await page.evaluate(inDatabase, ['set-aside'])).toEqual([newer]);
  await expect.poll(() => storedText(page)).not.toContain('everything');

  await page.evaluate(inDatabase, ['work', readFileSync('test/fixtures/workspace-1.json', 'utf8')]);
  await page.reload();
  await expect(page).toHaveTitle('pair.tidy – Nearmiss');
  await ui.grammar.toRead('START -> < é >\nOther -> y\n');
  await ui.offersFirst('insert >');
  const [saved] = await Promise.all([page.waitForEvent('download'), page.getByLabel('Save grammar').click()]);
  expect(readFileSync(await saved.path())).toEqual(Buffer.from('\uFEFFSTART -> < é >\r\nOther -> y\n', 'utf16le'));
  await ui.chooseLanguage('JSON');
  await ui.snippet.toRead('[1, 2');
});

test('a workspace that release 8512887 wrote opens whole', IN_BROWSER, async ({ page }) => {
  const written = readFileSync('test/fixtures/workspace-8512887.json', 'utf8');
  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  await page.evaluate(inDatabase, ['work', written]);
  await page.reload();
  await expect(page).toHaveTitle('sum.nmg – Nearmiss');
  // Without its learned model, the first is `insert +`.
  await ui.offersFirst('insert -');
  await expect(page.locator('html')).toHaveClass('dark');
  await expect.poll(() => page.evaluate(inDatabase, ['work'])).toHaveLength(1);
  expect(JSON.parse(await storedText(page))).toMatchObject(JSON.parse(written));

  await ui.chooseLanguage('P.g4');
  await ui.snippet.toRead('a 7');
  await expect(ui.status).toContainText('Valid');
  await expect(page.getByRole('combobox', { name: 'Start rule' })).toHaveValue('pair');
  await ui.chooseLanguage('untitled.nmt');
  await expect(ui.automaton).toContainText('p -> p: a b c');
  await expect(page.getByRole('region', { name: 'Intersection' })).toContainText('Infinite');
  await ui.chooseLanguage('Dyck brackets');
  await expect(page.getByRole('region', { name: 'Intersection' })).toContainText('1 sentence');
  await ui.chooseLanguage('Excel');
  await expect(ui.status).toContainText('Valid');
  await ui.chooseLanguage('Python');
  const { name, bytes } = await hostOf(page).download(() => click('Save snippet'));
  expect([name, bytes.toString('latin1')]).toEqual(['legacy.py', '# café\r\na = f(1\r\n']);
});

test('where nothing can be stored, the window says so and asks before it closes', IN_BROWSER, async ({ page }) => {
  await page.addInitScript(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('The disk is full.', 'QuotaExceededError');
    };
  });
  await page.reload();
  await ui.grammar.fill('file = "x"');
  await expect(page.getByRole('alert')).toContainText(
    'not being stored, so save it before you leave. The disk is full',
  );
  const [dialog] = await Promise.all([page.waitForEvent('dialog'), page.close({ runBeforeUnload: true })]);
  expect(dialog.type()).toBe('beforeunload');
  await dialog.dismiss();
});

test('a request whose engine is killed is repeated on a new one', SERVED, async ({ page }) => {
  test.skip(process.platform === 'win32', 'It needs pgrep and SIGSTOP');
  const engine = Number(execFileSync('pgrep', ['-P', String(server.pid)]));
  process.kill(engine, 'SIGSTOP');
  await ui.snippet.fill('x = [1, 2');
  await expect(ui.results.locator('[aria-busy="true"]')).toBeVisible();
  process.kill(engine, 'SIGKILL');
  await ui.offersFirst('insert ]');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('a runaway pattern, deep nesting and a huge file end in messages, and the window goes on', async ({ page }) => {
  await ui.snippet.fill('['.repeat(100_000));
  await expect(ui.results).toContainText('tokens to repair or complete: the limit is 1,000');
  await ui.snippet.evaluate((element) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(60_000_000)], 'huge.txt'));
    element.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  });
  await expect(page.getByRole('alert')).toContainText('60,000,000 bytes in a file: the limit is 50,000,000');

  await dropFiles(ui.grammar, { 'runaway.nmg': 's = A+\nA = /(a+)+b\\1/', 'a.txt': 'a'.repeat(60) });
  await expect(ui.results).toContainText(
    test.info().project.name.startsWith('site')
      ? 'A pattern backtracks too much'
      : 'The pattern /(a+)+b\\1/ backtracks too much',
  );
  await ui.grammar.fill('s = A+\nA = /a+b?/');
  await expect(ui.status).toHaveText('Valid · 1 tree');
});

test('markup in a grammar, a snippet or a file name stays text in every view', async ({ page }) => {
  const markup = '<img/src=x/onerror=alert(1)>';
  await page.evaluate(() => {
    const made = (window.made = []);
    const note = () => made.push(...[...document.querySelectorAll('img[src^="x"], script:not([src])')].map(String));
    new MutationObserver(note).observe(document, { childList: true, subtree: true });
  });
  await dropFiles(ui.grammar, {
    [`${markup}.tidy`]: `START -> START START | ${markup} <script>alert(1)</script>`,
    [`${markup}.txt`]: markup,
  });
  await expect(ui.rows.first()).toContainText('<script>alert(1)</script>');
  const tabs = await page.getByRole('region', { name: 'Stages' }).getByRole('tab').all();
  expect(tabs.length).toBeGreaterThan(5);
  for (const tab of tabs) {
    await tab.click();
    await expect(page.locator('[aria-busy="true"]')).toHaveCount(0);
  }
  expect(await page.evaluate(() => window.made)).toEqual([]);
});
