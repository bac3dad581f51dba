import { chromium, type BrowserContextOptions, type Page } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { findChromium } from './chromium.js';

/** Opens the built workbench in Chromium, for as long as `use` takes. */
export async function withServedPage(
  options: BrowserContextOptions,
  use: (page: Page) => Promise<void>,
): Promise<void> {
  const browser = await chromium.launch({ executablePath: findChromium() });
  const server = spawn(process.execPath, ['dist/cli.js', 'serve', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const page = await browser.newPage(options);
    await page.goto(/http\S+/.exec(String(await once(server.stdout, 'data')))?.[0] ?? '');
    await page.getByRole('listbox').waitFor();
    await use(page);
  } finally {
    await browser.close();
    server.kill();
  }
}

/** Waits until the list and the view are of the present text, and have been drawn. */
export async function settled(page: Page): Promise<void> {
  for (let pass = 0; pass < 3; pass++) {
    await page.waitForTimeout(250);
    await page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'), null, { timeout: 120_000 });
  }
}
