// Gives a test the workbench: in Electron, served to Chromium, or as the static page. The Playwright project says which.
import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { hostSite } from '../../scripts/static-host.ts';
import { startServer } from '../../test/support/cli.ts';
import { launch, test as base } from './app.ts';
import { partsOf, watchErrors } from './window.ts';

/** For a test of what only a browser has, such as tabs. */
export const IN_BROWSER = { tag: '@browser' };
/** For one that needs the server of `nearmiss serve`, or listens to its socket. */
export const SERVED = { tag: '@served' };

const hosts = new WeakMap();

function inBrowser(page) {
  return {
    answer: async (button) =>
      page.once('dialog', (dialog) => (button === 'Cancel' ? dialog.dismiss() : dialog.accept())),
    applyRepair: () => page.keyboard.press('ControlOrMeta+Enter'),
    async clipboard() {
      await page.context().grantPermissions(['clipboard-read']);
      return page.evaluate(() => navigator.clipboard.readText());
    },
    async download(action) {
      const [download] = await Promise.all([page.waitForEvent('download'), action()]);
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
    },
  };
}

export const test = base.extend({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads what a fixture needs from its pattern.
    async ({}, use, { project: { name } }) => {
      const server = name === 'electron' ? undefined : await (name === 'served' ? startServer() : hostSite());
      await use(server);
      await server?.stop();
    },
    { scope: 'worker' },
  ],
  app: [
    async ({ display }, use) => {
      const app = display && (await launch(display));
      await use(app);
      await app?.kill();
    },
    { scope: 'worker' },
  ],
  page: async ({ app, context, viewport }, use) => {
    if (!app) return use(await context.newPage());
    hosts.set(app.page, app);
    await app.page.setViewportSize(viewport);
    await app.page.emulateMedia({ colorScheme: 'light' });
    await app.reset();
    await use(app.page);
    await app.page.removeAllListeners('dialog');
  },
});

/** It can `answer` the next question, `applyRepair` by its key, read the `clipboard`, and take the `download` of an action. */
export function hostOf(page) {
  return hosts.get(page) ?? inBrowser(page);
}

/** Gives each test of a file a window that is ready, and fails it if the page logs an error. */
export function openWorkbench(onReady) {
  let errors;
  test.beforeEach(async ({ page, server }) => {
    errors = watchErrors(page);
    const ui = partsOf(page);
    if (!hosts.has(page)) await page.goto(server.url);
    await ui.offersFirst('insert : )');
    await onReady({ page, ui, server });
  });
  test.afterEach(() => expect(errors).toEqual([]));
}

export async function exportFigure(page, { format, colours = 'Light', caption = true, selection = true, all = false }) {
  await page.getByRole('button', { name: 'Export…' }).click();
  const panel = page.getByRole('dialog', { name: 'Export' });
  await panel.getByRole('button', { name: format }).click();
  if (format === 'PNG' || format === 'SVG') {
    await panel.getByRole('button', { name: colours }).click();
    await panel.getByLabel('With caption').setChecked(caption);
    await panel.getByLabel('With the selection').setChecked(selection);
    for (const box of await panel.getByLabel('Every').all()) await box.setChecked(all);
  }
  return hostOf(page).download(() => panel.getByRole('button', { name: 'Save the figure' }).click());
}
