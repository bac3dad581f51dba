import { expect, test } from '@playwright/test';
import { findChromium } from '../scripts/chromium.js';
import { swiftShaderEnvironment } from '../scripts/swiftshader.js';
import { nearmiss } from '../test/support/cli.ts';
import { launch } from './support/electron.ts';
import { partsOf, watchErrors } from './support/window.ts';

test.use({
  launchOptions: {
    executablePath: findChromium(),
    args: ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader', '--enable-features=Vulkan'],
  },
});

let shell, ui, errors, workings;
const hiddenWindows = () => shell.windows.filter(({ options }) => options.show === false);

test.beforeEach(async ({ page }) => {
  Object.assign(process.env, swiftShaderEnvironment());
  errors = watchErrors(page);
  ui = partsOf(page);
  workings = page.locator('[data-workings]');
  shell = await launch(page);
  await ui.offersFirst('insert : )');
  expect(hiddenWindows()).toEqual([]);
  await page.getByRole('combobox', { name: 'Engine' }).selectOption('GPU');
  await page.getByText('Why this order?').click();
  await expect(workings).toContainText(/on the GPU \(.*swiftshader/i, { timeout: 40_000 });
});
test.afterEach(() => {
  shell.quit();
  expect(errors).toEqual([]);
});

test("Chromium's WebGPU gives Dawn's answers, through the hidden window and its port", async () => {
  expect(hiddenWindows().map(({ options }) => options.webPreferences)).toMatchObject([
    { sandbox: true, backgroundThrottling: false },
  ]);
  const cases = [
    ['Python', 'repair', ['v = df.iloc(5:, 2:)', 'def f(a b:\n    retrun a', 'print "total", sum(x for x in y']],
    ['JSON', 'repair', ['{"a": [1, 2,, "b" 3}']],
    ['JSON', 'complete', ['{"a": _ _ _ }']],
  ];
  for (const [language, command, texts] of cases) {
    await ui.chooseLanguage(language);
    const lines = texts.map((text) => JSON.stringify({ text })).join('\n');
    const { stdout } = nearmiss([command, '-g', language.toLowerCase(), '--batch', '--backend', 'gpu'], lines);
    for (const [index, text] of texts.entries()) {
      const { repairs, completions, backend } = JSON.parse(stdout.split('\n')[index]);
      const expected = (repairs ?? completions).map((each) => [each.text, expect.closeTo(each.score, 3)]);
      expect([backend, expected.length > 2]).toEqual(['gpu', true]);
      await ui.snippet.fill(text);
      const latest = () => shell.replies.findLast(({ result }) => result?.suggestions)?.result;
      await expect.poll(() => latest().suggestions.map((each) => [each.text, each.score])).toEqual(expected);
      expect(latest().backend).toBe('gpu');
    }
  }
});

test('a hidden window that dies is replaced, and does not keep the app from quitting', async () => {
  await hiddenWindows()[0].page.close();
  await ui.snippet.fill('x = [1, 2');
  await expect(ui.rows.first()).toHaveAccessibleName('insert ]', { timeout: 40_000 });
  await expect(workings).toContainText('on the GPU');
  expect(hiddenWindows().map((window) => window.isDestroyed())).toEqual([true, false]);

  shell.windows[0].emit('closed');
  await expect.poll(() => hiddenWindows()[1].isDestroyed()).toBe(true);
});
