// Takes the manual's picture of the window, after a build: npm run screenshot
import { chromium } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { findChromium } from './chromium.js';

const server = spawn(process.execPath, ['dist/cli.js', 'serve']);
const browser = await chromium.launch({ executablePath: findChromium() });
try {
  const [url] = /http\S+/.exec((await once(server.stdout, 'data'))[0]);
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await page.goto(url);
  await page.getByRole('listbox').focus();
  await page.waitForTimeout(500);
  await page.screenshot({ path: 'docs/window.png' });
} finally {
  await browser.close();
  server.kill();
}
