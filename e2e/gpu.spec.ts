// WebGPU on a software adapter: in the static page's worker, and in the desktop app's hidden window.
import { expect } from '@playwright/test';
import { findChromium } from '../scripts/chromium.js';
import { swiftShaderEnvironment } from '../scripts/swiftshader.js';
import { nearmiss } from '../test/support/cli.ts';
import { partsOf } from './support/window.ts';
import { test } from './support/workbench.ts';

const SOFTWARE_GPU = ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader', '--enable-features=Vulkan'];

test.use({ launchOptions: { executablePath: findChromium(), args: SOFTWARE_GPU } });

async function chooseGpu(page) {
  await partsOf(page).offersFirst('insert : )');
  await page.getByRole('combobox', { name: 'Engine' }).selectOption('GPU');
}

test("the browser's WebGPU gives Dawn's answers", { tag: '@site' }, async ({ page, server }) => {
  Object.assign(process.env, swiftShaderEnvironment());
  const ui = partsOf(page);
  await page.goto(server.url);
  await chooseGpu(page);
  await page.getByText('Why this order?').click();
  const cases = [
    ['Python', 'repair', ['v = df.iloc(5:, 2:)', 'def f(a b:\n    retrun a']],
    ['JSON', 'repair', ['{"a": [1, 2,, "b" 3}']],
    ['JSON', 'complete', ['{"a": _ _ _ }']],
  ];
  for (const [language, command, texts] of cases) {
    await ui.chooseLanguage(language);
    const lines = texts.map((text) => JSON.stringify({ text })).join('\n');
    const { stdout } = nearmiss([command, '-g', language.toLowerCase(), '--batch', '--backend', 'gpu'], lines);
    for (const [index, text] of texts.entries()) {
      const { repairs, completions, backend } = JSON.parse(stdout.split('\n')[index]);
      const expected = (repairs ?? completions).map(({ summary }) => summary);
      expect([backend, expected.length > 2]).toEqual(['gpu', true]);
      await ui.snippet.fill(text);
      await expect.poll(() => ui.rows.evaluateAll((rows) => rows.map((row) => row.ariaLabel))).toEqual(expected);
      await expect(page.locator('[data-workings]')).toContainText(/on the GPU \(.*swiftshader/i);
    }
  }
});

test(
  'the hidden window answers for the GPU, is replaced if it dies, and does not keep the app from quitting',
  { tag: '@desktop' },
  async ({ start }) => {
    const { electron, page, ui } = await start('--use-angle=swiftshader', ...SOFTWARE_GPU);
    const hidden = () =>
      electron.evaluate(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows().flatMap((each) => (each.isVisible() ? [] : each.id)),
      );
    // A runtime that cannot start its GPU process has no adapter to lend, and says so through the same window.
    const answer = /on the GPU \(|WebGPU found no adapter/;
    expect(await hidden()).toEqual([]);
    await chooseGpu(page);
    await expect(ui.results).toContainText(answer, { timeout: 60_000 });
    const [first] = await hidden();
    const hasAdapter = (await ui.rows.count()) > 0;
    if (hasAdapter) {
      await electron.evaluate(({ BrowserWindow }, id) => BrowserWindow.fromId(id).destroy(), first);
      await ui.snippet.fill('x = [1, 2');
      await expect(ui.rows.first()).toHaveAccessibleName('insert ]', { timeout: 60_000 });
      expect(await hidden()).not.toContain(first);
    }
    expect(await hidden()).toHaveLength(1);
    const closed = electron.waitForEvent('close');
    await electron.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()
        .find((each) => each.isVisible())
        .close(),
    );
    await closed;
  },
);
