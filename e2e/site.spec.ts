// What only the static page has. The window's own tests run against it too, in the project site-in-full.
import { expect } from '@playwright/test';
import { hostSite } from '../scripts/static-host.ts';
import { dropFiles, partsOf, watchErrors } from './support/window.ts';
import { hostOf, test } from './support/workbench.ts';

const ON_SITE = { tag: '@site' };
const NETWORKS = /onnx|wasm/;

let host, ui, errors;
test.beforeEach(async ({ page }) => {
  host = await hostSite();
  ui = partsOf(page);
  errors = watchErrors(page);
});
test.afterEach(async () => {
  await host.stop();
  expect(errors.filter((error) => !/Failed to load resource/.test(error))).toEqual([]);
});

test('after one visit it works with no host, in every language', ON_SITE, async ({ page, context }) => {
  await page.goto(host.url);
  await ui.offersFirst('insert : )');
  await expect(ui.results).toContainText('neural order');
  await page.evaluate(() => navigator.serviceWorker.ready);
  expect(host.requests.filter(({ bytes }) => bytes === 0)).toEqual([]);
  await Promise.all([page.close(), host.stop()]);

  const later = await context.newPage();
  errors = watchErrors(later);
  ui = partsOf(later);
  await later.goto(host.url);
  await ui.offersFirst('insert : )');
  await expect(ui.results).toContainText('neural order');
  for (const [language, text, repair] of [
    ['C', 'int main() { return 0 }', 'insert ;'],
    ['JavaScript', 'let a = [1, 2;', 'insert ]'],
    ['SQL', 'SELECT count(* FROM t', 'insert )'],
    ['Dyck brackets', '( ( )', 'insert )'],
  ]) {
    await ui.chooseLanguage(language);
    await ui.snippet.fill(text);
    await ui.offersFirst(repair);
  }
  await later.getByRole('tab', { name: 'Expression' }).click();
  await expect(later.getByRole('application', { name: 'Expression' })).toBeVisible();
});

test('a link goes to no server, and a visit by one loads no network', ON_SITE, async ({ page, browser }) => {
  await page.goto(host.url);
  await ui.offersFirst('insert : )');
  await dropFiles(ui.grammar, { 'secret.nmt': 'S → aSb | ε\n---\naab' });
  await ui.offersFirst('insert b');
  await page.getByRole('button', { name: 'Copy link' }).click();
  await expect(page.getByText('The link is copied')).toBeVisible();
  const link = await hostOf(page).clipboard();
  expect(link).toContain(`${host.url}#`);
  await page.evaluate(() => navigator.serviceWorker.ready);
  await expect.poll(() => host.requests.filter(({ file }) => /\.(onnx|wasm)$/.test(file))).toHaveLength(3);

  host.requests.length = 0;
  const student = await browser.newPage();
  await student.goto(link);
  await partsOf(student).offersFirst('insert b');
  await student.evaluate(() => navigator.serviceWorker.ready);
  expect(student.url()).toBe(host.url);
  expect(host.requests.filter(({ file, bytes }) => bytes === 0 || NETWORKS.test(file.split('.').at(-1)))).toEqual([]);
  await student.close();
});

test('a runaway pattern is ended, and the window goes on', ON_SITE, async ({ page }) => {
  await page.goto(host.url);
  await ui.offersFirst('insert : )');
  await dropFiles(ui.grammar, { 'runaway.nmg': 's = A+\nA = /(a+)+b\\1/', 'a.txt': 'a'.repeat(60) });
  await expect(ui.results).toContainText('A pattern backtracks too much');
  await ui.grammar.fill('s = A+\nA = /a+b?/');
  await expect(ui.status).toHaveText('Valid · 1 tree');
});

test('on a host without HTTPS it still repairs, and keeps the work', ON_SITE, async ({ page }) => {
  const plain = 'http://lecturer.test';
  await page.context().route(`${plain}/**`, async (route) => {
    const url = route.request().url().replace(plain, new URL(host.url).origin);
    await route.fulfill({ response: await route.fetch({ url }) });
  });
  await page.goto(plain + new URL(host.url).pathname);
  await ui.offersFirst('insert : )');
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  await ui.snippet.fill('kept = [1');
  await page.reload();
  await ui.offersFirst('insert ]');
  await expect(page.getByRole('alert')).toHaveCount(0);
});
