import { defineConfig } from '@playwright/test';
import { existsSync } from 'node:fs';
import { findChromium } from './scripts/chromium.js';

// Asking the package itself would start a download.
const hasElectron = existsSync('node_modules/electron/path.txt');
const hasScreen = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** These are of the stand-in, of the served window, or of no window. */
const WITHOUT_ELECTRON = ['desktop', 'gpu', 'install', 'package', 'ranking'].map((name) => `${name}.spec.ts`);

export default defineConfig({
  testDir: 'e2e',
  forbidOnly: true,
  workers: 2,
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  projects: [
    { name: 'chromium' },
    ...(hasElectron && hasScreen ? [{ name: 'electron', testIgnore: WITHOUT_ELECTRON, grepInvert: /@browser/ }] : []),
  ],
  use: { viewport: { width: 1280, height: 800 }, launchOptions: { executablePath: findChromium() } },
});
