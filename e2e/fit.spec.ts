// Nothing is clipped or out of reach, from the smallest window up.
import { expect } from '@playwright/test';
import { unzipSync } from 'fflate';
import { drawnIn, dropFiles } from './support/window.ts';
import { exportFigure, openWorkbench, test } from './support/workbench.ts';

const SIZES = [
  { width: 900, height: 600 },
  { width: 1280, height: 720 },
];

let page, ui;
openWorkbench((opened) => ({ page, ui } = opened));

/** Runs in the page. Gives each control or status that is cut off, and that no scrolling would bring into sight. */
function clippedParts() {
  const scrolls = (element) => /auto|scroll/.test(getComputedStyle(element).overflowY);
  const isClipped = (element) => {
    const own = element.getBoundingClientRect();
    if (element.scrollWidth > element.clientWidth + 1 && !element.matches('select, input')) return true;
    for (let above = element.parentElement; above && !scrolls(above); above = above.parentElement) {
      const { left, top, right, bottom } = above.getBoundingClientRect();
      const sticksOut = own.left < left - 1 || own.top < top - 1 || own.right > right + 1 || own.bottom > bottom + 1;
      if (sticksOut && getComputedStyle(above).overflowY === 'hidden') return true;
    }
    return false;
  };
  const parts = [...document.querySelectorAll('button, select, input, h2, [role="status"], .caption')];
  return parts
    .filter((each) => each.checkVisibility() && isClipped(each))
    .map((each) => each.ariaLabel ?? each.textContent);
}

async function expectItFits(...wholeInSight) {
  for (const size of SIZES) {
    await page.setViewportSize(size);
    await expect.poll(() => page.evaluate(clippedParts), JSON.stringify(size)).toEqual([]);
    for (const part of wholeInSight) await expect(part).toBeInViewport({ ratio: 0.99 });
  }
}

test('every control and a whole first row are in sight, whatever the panes hold', async () => {
  await expectItFits(ui.rows.first(), page.getByRole('tab', { name: 'Bar-Hillel' }));
  await ui.snippet.fill(
    `def f(a, b)\n${'    x = g(a, b)\n'.repeat(7)}    y = (1\n${'    x = g(a, b)\n'.repeat(6)}    return [x`,
  );
  await ui.offersFirst(/^insert : /);
  await expectItFits(ui.rows.first());
  await page.getByText('Why this order?').click();
  await expect(ui.rows.first()).toBeInViewport({ ratio: 0.99 });

  await ui.chooseFrom('Lessons', 'Parsing as matrix squaring');
  await expect(ui.status).toContainText('Valid');
  await expectItFits(ui.grammar.locator('.cm-line').last(), page.getByRole('button', { name: 'Next', exact: true }));
  for (const tab of await page.getByRole('tab').all()) {
    await tab.click();
    await expect(page.locator('[aria-busy="true"]')).toHaveCount(0);
    await expectItFits();
  }
});

test("a long grammar of one's own gets the window's height", async () => {
  await page.setViewportSize(SIZES[1]);
  const rules = Array.from({ length: 60 }, (_, at) => `r${at} = "a${at}" r${at + 1}?`);
  await dropFiles(ui.grammar, { 'long.nmg': `${rules.join('\n')}\nr60 = "z"\nunused = "u"\n` });
  await expect(ui.problems).toBeVisible();
  await expect(ui.grammar.getByText('"a20"')).toBeInViewport({ ratio: 1 });
});

test('a table and a trace are exported whole, or in parts that say so', async () => {
  const words = Array.from({ length: 40 }, (_, at) => `w${at}`);
  await dropFiles(ui.grammar, {
    'wide.nmg': `list = item | list item\nitem = ${words.map((word) => `"${word}"`).join(' | ')}\n`,
  });
  await expect(page).toHaveTitle('wide.nmg – Nearmiss');
  await ui.snippet.fill(words.join(' '));
  await expect(ui.status).toContainText('Valid');
  await page.getByRole('tab', { name: 'Sets and tables' }).click();
  await page.getByRole('button', { name: 'Table', exact: true }).click();
  await expect(page.getByText(/table, with 4\d states/)).toBeVisible();
  const drawn = await drawnIn(page, (await exportFigure(page, { format: 'SVG' })).bytes);
  expect(drawn).toEqual(expect.arrayContaining(['Action', 'Goto', '43', 'r42', 'item → w39']));
  const { name, bytes } = await exportFigure(page, { format: 'PNG' });
  expect([name, Object.keys(unzipSync(bytes))[0]]).toEqual([
    'lalr1-table-parts.zip',
    expect.stringMatching(/part-0?1\.png/),
  ]);
  expect((await exportFigure(page, { format: 'CSV' })).bytes.subarray(0, 8).toString()).toBe('\uFEFFState');

  await page.getByRole('button', { name: 'Parse', exact: true }).click();
  const current = page.getByRole('table', { name: 'Steps of the parse' }).locator('[aria-current="true"]');
  await expect(current).toContainText('accept');
  await expect(current.getByRole('cell').first()).toBeInViewport();
  await page.getByRole('button', { name: 'First step' }).click();
  await expect(current.getByRole('cell').first()).toBeInViewport();
  const lines = String((await exportFigure(page, { format: 'Text' })).bytes)
    .trim()
    .split('\n');
  expect(lines).toHaveLength(1 + 3 * words.length + 1);
});
