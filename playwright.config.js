import { defineConfig } from '@playwright/test';
import { findChromium } from './scripts/chromium.js';
import { findElectron } from './scripts/electron.js';

// A test of the window runs in every host, unless its tag says that it needs one.
const NEEDS_A_HOST = /@desktop|@browser|@served|@site/;
const hasElectron = findElectron() !== undefined;

export default defineConfig({
  testDir: 'e2e',
  forbidOnly: true,
  fullyParallel: true,
  workers: 2,
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: Number(process.env.PATIENCE_MS ?? 30_000) },
  projects: [
    ...(hasElectron ? [{ name: 'electron', grepInvert: /@browser|@served|@site/ }] : []),
    { name: 'served', grep: hasElectron ? /@browser|@served/ : /./, grepInvert: /@desktop|@site/ },
    { name: 'site', grep: /@site/ },
    // `npm run test:slow` adds this one.
    { name: 'site-in-full', grep: [/@browser/, new RegExp(`^(?!.*(${NEEDS_A_HOST.source}|@slow))`)] },
  ],
  use: { viewport: { width: 1280, height: 800 }, launchOptions: { executablePath: findChromium() } },
});
