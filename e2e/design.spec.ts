import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { expectAccessible } from './support/accessibility.ts';
import { dropFiles } from './support/window.ts';
import { openWorkbench, SERVED, test } from './support/workbench.ts';

const SUMS = 'sum = sum "+" sum | term\nterm = NUMBER | "(" sum ")"\nNUMBER = /\\d+/\n@valid "1 + 2"\n';

let ui, details;
const lineOf = (text) => ui.grammar.locator('.cm-line', { hasText: text });

openWorkbench(async (opened) => {
  ({ ui } = opened);
  details = opened.page.getByRole('complementary', { name: 'Details' });
  await dropFiles(ui.grammar, { 'sums.nmg': SUMS });
  await expect(ui.status).toHaveText('Valid · 1 tree');
});

test('an ambiguity leads to its two trees, and an edit says what it changed', async ({ page }) => {
  await ui.problems.getByRole('button', { name: /sum is ambiguous: NUMBER \+ NUMBER \+ NUMBER/ }).click();
  await expect(details).toContainText('sum → sum "+" sum');
  await ui.grammar.fill(SUMS.replace('"+" sum', '"+" term').replace(' | "(" sum ")"', ' | "x"'));
  await expect(page.getByText(/No sentence of up to \d+ tokens has two trees/)).toBeVisible();
  await expect(page.getByRole('region', { name: 'Changes' })).toContainText(/gained x\s*lost \( NUMBER \)/);
});

test('quick fixes mend a name and the syntax', async () => {
  for (const [broken, fix] of [
    [SUMS.replace('| term', '| trem'), 'Change to term'],
    [SUMS.replace('term =', 'term :'), ': → ='],
  ]) {
    await ui.grammar.fill(broken);
    await ui.problems.getByRole('button', { name: fix, exact: true }).click();
    await expect(ui.status).toHaveText('Valid · 1 tree');
  }
});

test('a snippet becomes a test, which is marked in the gutter and run again', async ({ page }) => {
  await expect(page.getByTitle('This example passes')).toHaveCount(1);
  await ui.snippet.fill('1 2');
  await ui.offersFirst('insert +');
  await ui.chooseFrom('Add test', 'The selected repair must come first');
  await expect(ui.grammar).toContainText('@repair "1 2" -> "1 + 2"');
  await expect(page.getByTitle('This example passes')).toHaveCount(2);
  await ui.grammar.fill(SUMS.replace('"+"', '"-"'));
  await expect(page.getByTitle('This example fails')).toHaveCount(1);
  await expect(ui.problems).toContainText('This should parse, but stops at 1:3');
});

test('names are completed, followed, renamed and described', async ({ page }) => {
  await lineOf('sum =').click();
  await page.keyboard.press('End');
  await page.keyboard.press('F12');
  await page.keyboard.press('F2');
  await page.keyboard.type('atom');
  await ui.grammar.toRead(SUMS.replaceAll('term', 'atom'));

  await lineOf('sum =').click();
  await page.keyboard.press('End');
  await page.keyboard.type(' | "-" NU');
  await page.getByRole('option', { name: 'NUMBER' }).click();
  await expect(lineOf('sum =')).toContainText('"-" NUMBER');
  await lineOf('atom =').getByText('atom').first().hover();
  await expect(page.locator('.name-card')).toContainText(/used once.*Shortest: 1.*First: NUMBER \(/);
});

test('colours stay while the engine is slow, and a rename waits for what was just typed', SERVED, async ({ page }) => {
  let held;
  await page.routeWebSocket(/engine$/, (window) => {
    const engine = window.connectToServer();
    engine.onMessage((message) => (held ? held.push(() => window.send(message)) : window.send(message)));
  });
  await page.reload();
  const definitions = ui.grammar.locator('.role-definition');
  await expect(definitions).toHaveText(['sum', 'term']);
  held = [];
  await lineOf('sum =').click();
  await page.keyboard.press('End');
  await page.keyboard.type(' | "-" term');
  await page.keyboard.press('F2');
  await expect(definitions).toHaveText(['sum', 'term']);
  const replies = held;
  held = undefined;
  for (const deliver of replies) deliver();
  await expect.poll(() => page.evaluate(() => getSelection().toString())).toBe('term');
  await page.keyboard.type('atom');
  await ui.grammar.toRead(SUMS.replace('| term', '| term | "-" term').replaceAll('term', 'atom'));
});

test('the snippet says why it does not parse, and offers what may come next', async ({ page }) => {
  await ui.snippet.fill('(1 2');
  await page.getByRole('button', { name: 'Why not?' }).click();
  await expect(details).toContainText('It parses for 2 of its 3 tokens');
  await expect(page.getByRole('list', { name: 'Expected tokens' }).getByRole('listitem')).toHaveText([
    '+ from sum',
    ') from term',
  ]);
  await ui.snippet.fill('(1 ');
  await page.keyboard.press('Control+Space');
  await page.locator('.cm-tooltip-autocomplete').getByRole('option', { name: ')' }).click();
  await ui.snippet.toRead('(1 )');
});

test('a rule has its facts, counts and sentences, and the views are accessible', async ({ page }) => {
  for (const [tab, shown] of [
    ['Ambiguity', 'NUMBER + NUMBER + NUMBER'],
    ['Rules', /First\s*NUMBER \(\s*Follow\s*\+ \) \$/],
    ['Sentences', '(1)'],
  ]) {
    await page.getByRole('tab', { name: tab }).click();
    await expect(details).toContainText(shown);
    await expectAccessible(page);
  }
  await expect(details.getByRole('row', { name: '5 5 6', exact: true })).toBeVisible();
  await details.getByRole('button', { name: '(1)', exact: true }).click();
  await ui.snippet.toRead('(1)');
});

test("another tool's grammar opens with its lexer, and converts", async ({ page }) => {
  const files = ['OrdersLexer.g4', 'Orders.g4'].map((name) => [name, readFileSync(`test/foreign/${name}`, 'utf8')]);
  await dropFiles(ui.grammar, Object.fromEntries(files));
  await expect(ui.problems).toContainText('This predicate of');
  await ui.snippet.fill('order a { 1 tea;');
  await ui.offersFirst('insert }');
  await ui.chooseFrom('Tools', 'Convert to the native notation');
  await expect(page).toHaveTitle('Orders.nmg – Nearmiss');
  await expect(ui.grammar).toContainText('@start file');
});

test('a grammar of two files opens at its first rule, and is edited across them', async ({ page }) => {
  const licence = '// Licence\n'.repeat(80);
  const parser = `${licence}parser grammar P;\noptions { tokenVocab = L; }\ntop : NAME ({isNew()}? NUMBER)? EOF ;\n`;
  const lexer = (digits) =>
    `lexer grammar L;\nNAME : [a-z]+ ;\nNUMBER : ${digits}+ ;\nBLANK : ' ' -> skip ;\nANY : . ;\n`;
  await dropFiles(ui.grammar, { 'P.g4': parser });
  await expect(ui.problems).toContainText('L.g4 was not found');
  await expect(ui.grammar.getByText('top', { exact: true })).toBeInViewport();
  await dropFiles(ui.grammar, { 'L.g4': lexer('[0-1]') });
  const tab = (name) => page.getByRole('navigation', { name: 'Files of the grammar' }).getByRole('button', { name });
  await tab('P.g4').click();
  await ui.grammar.getByText('NUMBER').click({ modifiers: ['ControlOrMeta'] });
  await expect(tab('L.g4')).toHaveAttribute('aria-pressed', 'true');
  await expect.poll(() => page.evaluate(() => getSelection().toString())).toBe('NUMBER');

  await ui.snippet.fill('a 7');
  await expect(ui.status).toContainText('Invalid');
  await ui.grammar.fill(lexer('[0-9]'));
  await expect(ui.status).toContainText('Valid, but not sure');
  await expect(ui.results).toContainText('the predicate isNew');
  await page.getByRole('tab', { name: 'Tokens' }).click();
  await expect(page.getByRole('row', { name: /NUMBER/ })).toContainText('ANY');
  await page.getByRole('button', { name: 'Stand-ins…' }).click();
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/two-files.png` });
  await page.getByRole('combobox', { name: 'Setting isNew' }).selectOption('true');
  await expect(page.getByText('Valid · 1 tree')).toBeAttached();
});
