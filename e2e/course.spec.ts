// A course's way: pushdown automata, graphs, an exercise and its grades.
import { expect } from '@playwright/test';
import { settled } from '../scripts/served-page.ts';
import { strFromU8, unzipSync } from 'fflate';
import { jflapPushdown } from '../test/support/pushdown.ts';
import { expectAccessible } from './support/accessibility.ts';
import { drawnIn, dropFiles, paste } from './support/window.ts';
import { exportFigure, hostOf, openWorkbench, test } from './support/workbench.ts';

const move = (from, to, read, pop, push) => ({ from, to, read, pop, push });
const ANBN = jflapPushdown({
  finals: [false, false, true],
  moves: [move(0, 0, 'a', '', 'A'), move(0, 1, '', '', ''), move(1, 1, 'b', 'A', ''), move(1, 2, '', 'Z', 'Z')],
});

let page, ui;
openWorkbench((opened) => ({ page, ui } = opened));

const button = (name) => page.getByRole('button', { name, exact: true });
const tab = (name) => page.getByRole('tab', { name, exact: true });
const currentRow = (table) => page.getByRole('table', { name: table }).locator('[aria-current="true"]');

test("JFLAP's pushdown automaton is run step by step, drawn on, and turned into a grammar and back", async () => {
  await dropFiles(ui.grammar, { 'anbn.jff': ANBN });
  await expect(page).toHaveTitle('anbn.pda – Nearmiss');
  await ui.snippet.fill('aabb');
  await expect(page.getByText('step 6/6')).toBeVisible();
  await page.getByRole('slider').fill('2');
  await expect(currentRow('Steps').getByRole('cell')).toHaveText(['a, ε → A', 'q0', 'b b', 'A A Z']);
  expect(await drawnIn(page, (await exportFigure(page, { format: 'SVG' })).bytes)).toEqual(
    expect.arrayContaining(['stack', 'b, A → ε']),
  );
  await expectAccessible(page);

  await button('Draw').click();
  await button('Add state').click();
  await settled(page);
  const canvas = page.locator('canvas');
  const { width, height } = await canvas.boundingBox();
  const position = { x: width - 120, y: height / 2 };
  await canvas.click({ position });
  await expect(ui.grammar).toContainText('at q3');
  await button('Add arc').click();
  await page.getByLabel('Its move').fill('c, Z → ε');
  await settled(page);
  for (let times = 0; times < 2; times++) await canvas.click({ position });
  await expect(ui.grammar).toContainText('q3 -> q3: c, Z → ε');
  await expect(ui.problems).toContainText('No accepting run makes this move');

  await button('Conversion').click();
  await button('Adopt grammar').click();
  await expect(ui.grammar).toContainText('⟨q1 A q1⟩ → b');
  await expect(ui.status).toContainText('Valid');
  await button('Adopt automaton').click();
  await expect(ui.grammar).toContainText('p1 -> p1: a, a → ε');
  await expect(ui.status).toContainText('Valid');
});

test('a graph has its pairs, and one of them opens in the chart', async () => {
  await ui.chooseLanguage('Dyck brackets');
  await button('Automaton').click();
  await ui.automaton.fill('u -> v: (\nv -> w: )\nv -> v: (\nw -> x: )');
  await button('Show them').click();
  await page.getByRole('table', { name: 'Pairs' }).getByRole('row', { name: 'u x' }).click();
  await expect(currentRow('Pairs').getByRole('cell')).toHaveText(['u', 'x', '( ( ) )']);
  await button('Show it in the chart').click();
  await expect(page.getByRole('complementary', { name: 'Details' })).toContainText(/From u to x[^]*START/);
});

test('a class is graded, and the same exercise is shared as a link', async () => {
  await ui.chooseFrom('New grammar', 'Textbook (.nmt)');
  await tab('Grade').click();
  await dropFiles(page.getByRole('tabpanel'), { 'ann.jff': ANBN, 'bob.txt': 'S -> aSb | ab', 'cy.txt': 'no idea' });
  const rows = page.getByRole('table', { name: 'Grades' }).getByRole('row');
  await expect(rows).toHaveText([
    /Verdict/,
    /ann.jff\s*equal up to 16/,
    /bob.txt\s*differs\s*88%\s*ε/,
    /cy.txt\s*unreadable/,
  ]);
  await page.getByLabel('LL(1)').check();
  await expect(rows.nth(2)).toContainText('ll1');
  await expectAccessible(page);
  const csv = await hostOf(page).download(() => button('Save CSV').click());
  expect(String(csv.bytes)).toContain('bob.txt,differs,0.8888,16,,“ε”,no,');
  const pages = unzipSync((await hostOf(page).download(() => button('Save feedback').click())).bytes);
  expect(strFromU8(pages['bob.txt.html'])).toContain('It should take this, and does not');

  await page.getByLabel('Task').fill('As many a as b, in that order.');
  await button('Link for a grammar').click();
  await expect(page.getByText('cannot keep that secret')).toBeVisible();
  await paste(ui.snippet, await hostOf(page).clipboard());
  const exercise = page.getByRole('region', { name: 'Exercise' });
  await expect(exercise).toContainText('As many a as b');
  await expect(ui.grammar).not.toContainText('aSb');
  await ui.grammar.fill('S → aSb | aS | ε');
  await expect(exercise).toContainText(/It takes this, and should not:\s*a\s*LL\(1\): not met/);
  await ui.grammar.fill('S → aSb | ε');
  await page.reload();
  await expect(exercise).toContainText(/Equal up to 16 tokens[^]*LL\(1\): met/);
});

test('a lone e is a guess that one click makes the empty word, and the lesson on derivations hides its answer', async () => {
  await ui.chooseFrom('New grammar', 'Textbook (.nmt)');
  await ui.grammar.fill('S -> aSb | e');
  await ui.snippet.fill('ε');
  await expect(ui.status).toContainText('Invalid');
  await page.getByRole('button', { name: /Did you mean ε/ }).click();
  await expect(ui.status).toHaveText(/^\s*Valid/);

  await ui.chooseFrom('Lessons', 'Derivations');
  await button('Next').click();
  await expect(page.getByRole('list', { name: 'Derivation' }).getByRole('listitem')).toHaveCount(2);
});
