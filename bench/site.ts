// The static page, from a cold load to its first repair. A new browser profile is used each time.
import { chromium } from '@playwright/test';
import { findChromium } from '../scripts/chromium.js';
import { hostSite } from '../scripts/static-host.ts';
import { median, tablePrinter } from './table.ts';

const LOADS = 5;

export async function benchmarkSite(): Promise<void> {
  const host = await hostSite({ isCompressed: true });
  const browser = await chromium.launch({ executablePath: findChromium() });
  const times: number[] = [];
  const sizes: number[] = [];
  for (let load = 0; load < LOADS; load++) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    host.requests.length = 0;
    await page.goto(host.url, { waitUntil: 'commit' });
    const shown = await page.waitForFunction(() => document.querySelector('[role="option"]') && performance.now());
    times.push(Number(await shown.jsonValue()));
    // The engine asks for the networks only once it has sent its first list, and the page for the views once it has that.
    const later = host.requests.findIndex(({ file }) => /onnx|neural|CurrentView|service-worker/.test(file));
    sizes.push(host.requests.slice(0, later < 0 ? undefined : later).reduce((sum, { bytes }) => sum + bytes, 0));
    await page.close();
  }
  await browser.close();
  await host.stop();
  const print = tablePrinter(['first repair, median ms', 'slowest ms', 'kB before it, in gzip']);
  print([median(times), Math.max(...times), Math.max(...sizes) / 1_000].map((value) => value.toFixed(0)));
}
