import { expect } from '@playwright/test';
import { pythonModule, withThreeErrors } from '../test/support/long-texts.ts';
import { expectAccessible } from './support/accessibility.ts';
import { dropFiles } from './support/window.ts';
import { hostOf, openWorkbench, test } from './support/workbench.ts';

let ui;
openWorkbench((opened) => ({ ui } = opened));

test('each region of a long file has its own list and squiggle, and all can be applied as one step', async ({
  page,
}) => {
  await dropFiles(ui.snippet, { 'totals.py': withThreeErrors(pythonModule(30)) });
  await expect(ui.status).toContainText('3 broken regions');
  await expectAccessible(page);

  const second = ui.results.getByRole('group', { name: /^Line 179: / });
  await second.getByRole('option').first().click();
  await page.keyboard.press('Escape');
  await expect(ui.snippet.locator('.cm-line', { has: page.locator('.edit-insert') })).toContainText(
    'if len(row > limit:',
  );
  await hostOf(page).applyRepair();
  await expect(ui.status).toContainText('2 broken regions');
  await expect(second).toHaveCount(0);

  await page.getByRole('button', { name: /^Apply all \((no guesses|1 guess|2 guesses)\)$/ }).click();
  await expect(ui.status).toContainText('Valid');
  await page.keyboard.press('Control+z');
  await expect(ui.status).toContainText('2 broken regions');
});

test('a guess says what it costs, in its row and once it is applied', async ({ page }) => {
  await ui.chooseLanguage('JSON');
  await ui.snippet.fill(`[\n  // a note\n${'  [1, 2, 3],\n'.repeat(30)}  0\n]`);
  await expect(ui.rows.first()).toContainText('drops // a note');
  await page.getByRole('button', { name: 'Apply all (1 guess)' }).click();
  await expect(page.getByRole('region', { name: 'Applied repairs' })).toContainText(/guess Line 2 .*drops \/\/ a note/);
});
