import { expect } from '@playwright/test';
import { expectAccessible } from './support/accessibility.ts';
import { dropFiles } from './support/window.ts';
import { exportFigure, openWorkbench, test } from './support/workbench.ts';

let ui;
openWorkbench((opened) => ({ ui } = opened));

const shoot = (page, name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
const DANGLING = 'S → if c then S | if c then S else S | x\n';

test('a text that is right patches the grammar, with a test, in one undo', async ({ page }) => {
  const grammar = '# Lists\nlist = "[" NAME ("," NAME)* "]"\nNAME = /\\w+/\n@valid "[a, b]"\n';
  await dropFiles(ui.grammar, { 'list.nmg': grammar });
  await ui.snippet.toRead('[a, b]');
  await ui.snippet.fill('[a, b,]');
  await page.getByRole('button', { name: 'This text is right' }).click();
  const patches = page.getByRole('dialog', { name: 'Changes that accept this text' });
  const apply = patches.getByRole('button', { name: 'Apply: In list, allow "," after ("," NAME)*' });
  await expect(patches.getByRole('listitem').filter({ hasText: 'allow "," after ("," NAME)*' })).toContainText(
    'Gains: [ NAME , ]',
  );
  await expectAccessible(page);
  await shoot(page, 'patches');
  await apply.click();
  await ui.grammar.toRead(`${grammar.replace('* "]"', '* ","? "]"')}@valid "[a, b,]"\n`);
  await expect(ui.status).toContainText('Valid');
  await ui.grammar.press('ControlOrMeta+z');
  await ui.grammar.toRead(grammar);
});

test('a conflict is explained, drawn, stepped through, exported and removed', async ({ page }) => {
  const button = (name) => page.getByRole('button', { name, exact: true });
  const details = page.getByRole('complementary', { name: 'Details' });
  await dropFiles(ui.grammar, { 'if.nmt': `${DANGLING}---\nif c then x else x\n` });
  await expect(ui.status).toContainText('Valid');
  await page.getByRole('tab', { name: 'Sets and tables' }).click();
  await button('Table').click();
  await expect(details).toContainText('The grammar is ambiguous');
  await expect(page.locator('td.conflict.chosen')).toHaveText('s7 / r1');
  await expectAccessible(page);
  await shoot(page, 'table');
  expect(String((await exportFigure(page, { format: 'CSV' })).bytes)).toContain('\r\n6,,,,s7 / r1,,r1,\r\n');

  await button('Items').click();
  await expect(page.getByRole('application', { name: 'Item automaton' })).toBeVisible();
  await shoot(page, 'items');
  expect(String((await exportFigure(page, { format: 'DOT' })).bytes)).toContain('S → if c then S • else S\\l');

  await button('Parse').click();
  const last = page.getByRole('table', { name: 'Steps of the parse' }).locator('[aria-current="true"]');
  await expect(last).toContainText('accept');
  await button('Previous step').click();
  await expect(last).toContainText('reduce S → if c then S else S');
  await shoot(page, 'parse');

  await page.getByRole('tab', { name: 'Ambiguity' }).click();
  await button('Remove it…').click();
  await page.getByRole('button', { name: 'Apply: Give each else to the nearest if' }).click();
  await expect(page.getByRole('tabpanel')).toContainText('No sentence of up to');
});
