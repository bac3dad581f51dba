// The window keeps its place: over a reload, in a link, and among a grammar's files.
import { expect } from '@playwright/test';
import { settled } from '../scripts/served-page.ts';
import { dropFiles, paste } from './support/window.ts';
import { hostOf, openWorkbench, test } from './support/workbench.ts';

const PARSER =
  'parser grammar P;\noptions { tokenVocab = L; }\ntop : pair pair? EOF ;\npair returns [int n] : NAME NUMBER ;\n';
const LEXER = "lexer grammar L;\nNAME : [a-z]+ ;\nNUMBER : [0-9]+ ;\nBLANK : ' ' -> skip ;\n";

let page, ui;
openWorkbench((opened) => ({ page, ui } = opened));

const button = (name) => page.getByRole('button', { name, exact: true });
const fileTab = (name) => page.getByRole('navigation', { name: 'Files of the grammar' }).getByRole('button', { name });
const ownGrammars = () => page.locator('optgroup[label="Yours"] option');

async function stepIntoTheChart() {
  await ui.chooseLanguage('Dyck brackets');
  await ui.snippet.fill('( ( ) (');
  await page.getByRole('combobox', { name: 'Radius' }).selectOption('2');
  // A row of the last list would lose its selection to the new one.
  await settled(page);
  await ui.rows.nth(2).click();
  await page.getByRole('tab', { name: 'Chart' }).click();
  await button('Bit vectors').click();
  await page.getByRole('slider').fill('1');
}

async function expectThatChart() {
  await ui.snippet.toRead('( ( ) (');
  await expect(page.getByText(/round 1\/\d/)).toBeVisible();
  await expect(button('Bit vectors')).toHaveAttribute('aria-pressed', 'true');
  await expect(ui.rows.nth(2)).toHaveAttribute('aria-selected', 'true');
}

test('the snippet has the focus at first, and the keys are named', async () => {
  await expect(ui.snippet).toBeFocused();
  await expect(ui.results.getByText('to the list')).toBeInViewport({ ratio: 1 });
});

test('a reload keeps the view, its step, the file tab and the place in it', async () => {
  await stepIntoTheChart();
  await page.reload();
  await expectThatChart();

  await dropFiles(ui.grammar, { 'P.g4': PARSER, 'L.g4': `${LEXER}${'\n'.repeat(200)}LAST : '!' ;\n` });
  await fileTab('L.g4').click();
  await ui.grammar.press('ControlOrMeta+End');
  await expect(ui.grammar.getByText('LAST')).toBeInViewport();
  await page.reload();
  await expect(fileTab('L.g4')).toHaveAttribute('aria-pressed', 'true');
  await expect(ui.grammar.getByText('LAST')).toBeInViewport();
});

test('a pasted link opens beside the work, at its view and step, and only once', async () => {
  await stepIntoTheChart();
  await button('Copy link').click();
  await expect(page.getByText('The link is copied')).toBeVisible();
  const link = await hostOf(page).clipboard();
  await ui.snippet.fill('( mine');
  await page.getByRole('tab', { name: 'Tokens' }).click();

  for (let times = 0; times < 2; times++) {
    await paste(ui.snippet, link);
    await expect(page).toHaveTitle('dyck.tidy – Nearmiss');
    await expectThatChart();
    await expect(ownGrammars()).toHaveCount(1);
    await ui.chooseLanguage('Dyck brackets');
    await ui.snippet.toRead('( mine');
  }
  await paste(ui.snippet, link.slice(0, -20));
  await expect(page.getByRole('alert')).toContainText('This link is cut short');
  await ui.snippet.toRead('( mine');
});

test('a lexer that was opened first joins its parser, and a name is followed and renamed in both', async () => {
  await dropFiles(ui.grammar, { 'L.g4': LEXER });
  await expect(page).toHaveTitle('L.g4 – Nearmiss');
  await dropFiles(ui.grammar, { 'P.g4': PARSER });
  await expect(ownGrammars()).toHaveText(['P.g4']);
  await ui.snippet.fill('a 7');
  await expect(ui.status).toContainText('Valid');
  await ui.grammar.getByText('pair').first().click();
  await page.keyboard.press('F12');
  await expect(ui.grammar.locator('.cm-activeLine')).toContainText('returns');

  await fileTab('L.g4').click();
  await ui.grammar.getByText('NUMBER').hover();
  await expect(page.locator('.name-card')).toContainText('used once');
  await ui.grammar.getByText('NUMBER').click();
  await page.keyboard.press('F2');
  await page.getByLabel('Rename NUMBER in every file to').fill('DIGITS');
  await page.keyboard.press('Enter');
  await ui.grammar.toRead(LEXER.replace('NUMBER', 'DIGITS'));
  await expect(fileTab('P.g4 · edited')).toBeVisible();
  await expect(ui.status).toContainText('Valid');
  await ui.grammar.press('ControlOrMeta+z');
  await expect(fileTab(/edited/)).toHaveCount(0);
});

test("changes are a grammar's own, and its tests keep their verdicts under another start", async () => {
  const changes = page.getByRole('region', { name: 'Changes' });
  await dropFiles(ui.grammar, { 'a.nmg': 'list = item+\nitem = "x"\n@valid "x x"\n' });
  await expect(page.getByTitle('This example passes')).toHaveCount(1);
  await page.getByRole('combobox', { name: 'Start rule' }).selectOption('item');
  await expect(ui.status).toContainText('Invalid');
  await ui.grammar.fill('list = item+\nitem = "x" | "y"\n@valid "x x"\n');
  await expect(changes).toContainText('gained y');
  await expect(page.getByTitle('This example passes')).toHaveCount(1);

  await dropFiles(ui.grammar, { 'b.nmg': 'top = "z"\n@valid "z"\n' });
  await ui.snippet.toRead('z');
  await ui.grammar.fill('top = (');
  await page.getByRole('combobox', { name: 'Language' }).selectOption('a.nmg');
  await expect(changes).toContainText('gained y');
  await page.getByRole('combobox', { name: 'Language' }).selectOption('b.nmg');
  await expect(ui.problems).toContainText('error');
  await expect(changes).toBeHidden();
});
