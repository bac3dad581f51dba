// Takes the manual's pictures in the desktop app, after a build: npm run screenshot
import { _electron } from '@playwright/test';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { findElectron } from './electron.js';
import { openScreen } from './screen.ts';
import { settled } from './served-page.ts';

const electron = findElectron();
if (!electron) throw new Error('There is no Electron. npm test installs one');
const screen = await openScreen();
const userData = mkdtempSync(path.join(tmpdir(), 'nearmiss-'));
const args = [`--user-data-dir=${userData}`, '--force-device-scale-factor=1.25', '.'];
const app = await _electron.launch({ executablePath: electron.executable, args, env: screen.env });
try {
  const page = await app.firstWindow();
  await (await app.browserWindow(page)).evaluate((window: Electron.BrowserWindow) => window.setContentSize(1280, 800));
  await page.getByRole('listbox').focus();
  await settled(page);
  await page.screenshot({ path: 'docs/window.png' });

  await page.getByRole('combobox', { name: 'Language' }).selectOption('Dyck brackets');
  await page.getByRole('combobox', { name: 'Radius' }).selectOption('1');
  await page.getByRole('tab', { name: 'Chart' }).click();
  await settled(page);
  await page.getByRole('listbox').focus();
  for (let step = 0; step < 7; step++) await page.getByRole('application').press('ArrowRight');
  await page.getByRole('button', { name: /START START/ }).click();
  await settled(page);
  await page.getByRole('region', { name: 'Stages' }).screenshot({ path: 'docs/chart.png' });
} finally {
  await app.close();
  screen.close();
  rmSync(userData, { recursive: true });
}
