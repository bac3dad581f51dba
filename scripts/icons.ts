// Draws the packaged app's icon from assets/icon.svg. electron-builder makes each system's own format from it.
import { chromium } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { findChromium } from './chromium.js';

const SIDE = 1_024;
/** macOS leaves this much clear around an icon. */
const MARGIN = 100;

const browser = await chromium.launch({ executablePath: findChromium() });
const page = await browser.newPage({ viewport: { width: SIDE, height: SIDE } });
await page.setContent(
  `<style>body { margin: ${MARGIN}px } svg { display: block }</style>${readFileSync('assets/icon.svg', 'utf8')}`,
);
await page.screenshot({ path: 'assets/icons/icon.png', omitBackground: true });
await browser.close();
