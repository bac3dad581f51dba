// How long the window's main thread is held while a person types and scrubs, on Python at radius 3.
import type { Page } from '@playwright/test';
import { settled, withServedPage } from '../scripts/served-page.ts';

const VIEWS = ['Lattice', 'Matrices', 'Chart', 'Expression', 'Automaton', 'Tree', 'Transform', 'Bar-Hillel'];
const KEY_MS = 130;
const LONG_TASK_MS = 50;

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  dur?: number;
  args?: { name?: string };
}

/** The length of each task on the page's main thread during an action, in milliseconds, from Chromium's trace. */
async function tasksDuring(page: Page, action: () => Promise<void>): Promise<number[]> {
  const browser = page.context().browser();
  await browser?.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] });
  await action();
  const { traceEvents } = JSON.parse(String(await browser?.stopTracing())) as { traceEvents: TraceEvent[] };
  const mains = traceEvents.filter(({ name, args }) => name === 'thread_name' && args?.name === 'CrRendererMain');
  const tasks = traceEvents.filter(
    ({ name, pid, tid }) => name === 'RunTask' && mains.some((main) => main.pid === pid && main.tid === tid),
  );
  if (tasks.length === 0) throw new Error('The trace has no tasks');
  return tasks.map(({ dur = 0 }) => dur / 1_000);
}

/** Changes a name and changes it back. It pauses in between, so that the view is drawn for both texts. */
async function type(page: Page): Promise<void> {
  await page.getByRole('textbox', { name: 'Snippet text' }).press('ControlOrMeta+Home');
  await page.keyboard.type('grand_', { delay: KEY_MS });
  await settled(page);
  for (let key = 0; key < 6; key++) await page.keyboard.press('Backspace', { delay: KEY_MS });
  await settled(page);
}

async function scrub(page: Page): Promise<void> {
  const { x, y, width, height } = (await page.getByRole('slider').boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
  await page.mouse.move(x + width - 4, y + height / 2);
  await page.mouse.down();
  for (let step = -40; step <= 40; step++) {
    await page.mouse.move(x + (width * Math.abs(step)) / 40, y + height / 2);
    await page.waitForTimeout(30);
  }
  await page.mouse.up();
  await settled(page);
}

export async function benchmarkWindow(text: string): Promise<void> {
  await withServedPage({ viewport: { width: 1280, height: 800 } }, async (page) => {
    await page.getByRole('combobox', { name: 'Radius' }).selectOption('3');
    await page.getByRole('textbox', { name: 'Snippet text' }).press('ControlOrMeta+a');
    await page.keyboard.insertText(text);
    await settled(page);
    const states = await page.getByRole('definition').first().innerText();
    console.log(`\nThe window, on ${states} states. The longest main-thread task, in milliseconds.\n`);
    console.log(
      `| View        | Typing | Scrubbing | Tasks over ${LONG_TASK_MS} ms |\n| ----------- | -----: | --------: | ---------------: |`,
    );
    for (const view of VIEWS) {
      await page.getByRole('tab', { name: view }).click();
      await settled(page);
      const typing = await tasksDuring(page, () => type(page));
      const scrubbing = (await page.getByRole('slider').count()) > 0 ? await tasksDuring(page, () => scrub(page)) : [];
      const longest = (tasks: number[]) => (tasks.length > 0 ? Math.max(...tasks).toFixed(0) : '');
      const over = [...typing, ...scrubbing].filter((task) => task > LONG_TASK_MS).length;
      console.log(
        `| ${view.padEnd(11)} | ${longest(typing).padStart(6)} | ${longest(scrubbing).padStart(9)} | ${String(over).padStart(16)} |`,
      );
    }
  });
}
