import { expect } from '@playwright/test';
import { expectAccessible } from './support/accessibility.ts';
import { dropFiles } from './support/window.ts';
import { openWorkbench, test } from './support/workbench.ts';

let ui;
openWorkbench((opened) => ({ ui } = opened));

test('a repair of a formula is explained in words', async ({ page }) => {
  await ui.chooseLanguage('Power Fx');
  await ui.snippet.fill('If(IsBlank(LunchSeminar, "Lunch", "Seminar")');
  await expect(ui.rows.first().getByText('IsBlank takes one argument: added ) after LunchSeminar')).toBeVisible();
  await expectAccessible(page);
});

test('a setting changes the language, and outlives a reload', async ({ page }) => {
  await ui.chooseLanguage('Excel');
  await ui.snippet.fill('=ROUND(1,5;0)');
  await expect(ui.status).not.toContainText('Valid');
  await page.getByRole('combobox', { name: 'Setting separators' }).selectOption('semicolons');
  await expect(ui.status).toContainText('Valid');
  await page.reload();
  await ui.snippet.toRead('=ROUND(1,5;0)');
  await expect(ui.status).toContainText('Valid');
});

test('a table is dropped with its grammar, or after it', async () => {
  const grammar = '@table "f.table" call\ncall = NAME "(" (NAME ("," NAME)*)? ")"\nNAME = /\\w+/\n@valid "One(a)"';
  await dropFiles(ui.grammar, { 'f.table': 'One (any) -> any', 'f.nmg': grammar });
  await expect(ui.status).toContainText('Valid');
  await dropFiles(ui.grammar, { 'f.table': 'One (any, any) -> any' });
  await expect(ui.rows.first()).toContainText('One takes two arguments');
});

test('names that exist are preferred, and a repair that drops a value says so', async ({ page }) => {
  await ui.chooseLanguage('Power Fx');
  await page.getByRole('button', { name: 'Names…' }).click();
  await page.getByLabel('The names that exist').fill('Orders\nTextInput1');
  await ui.snippet.fill('Len(Text Input1.Text)');
  await expect(ui.rows.first()).toContainText('There is a name TextInput1');
  await ui.snippet.fill('Today(1)');
  await expect(ui.results).toContainText('drops 1');
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/names.png` });
});
