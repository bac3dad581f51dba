// Whole tasks, each from an empty window, as three kinds of user would do them.
import { expect } from '@playwright/test';
import { unzipSync } from 'fflate';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { settled } from '../scripts/served-page.ts';
import { drawnIn, dropFiles } from './support/window.ts';
import { exportFigure, hostOf, openWorkbench, test } from './support/workbench.ts';

const FOLDER = process.env.SCREENSHOTS;

let page, ui, stages, details;
openWorkbench((ready) => {
  ({ page, ui } = ready);
  stages = page.getByRole('region', { name: 'Stages' });
  details = stages.getByRole('complementary', { name: 'Details' });
});

const button = (name) => page.getByRole('button', { name, exact: true });
const show = (name) => page.getByRole('tab', { name }).click();
const choose = (name, option) => page.getByRole('combobox', { name }).selectOption(option);
const clipboard = () => expect.poll(hostOf(page).clipboard);

async function scene(name) {
  if (!FOLDER) return;
  test.slow();
  for (const [width, height] of [
    [1920, 1080],
    [1280, 800],
  ])
    for (const colorScheme of ['dark', 'light']) {
      await page.setViewportSize({ width, height });
      await page.emulateMedia({ colorScheme });
      await settled(page);
      await page.screenshot({ path: join(FOLDER, `${name}-${width}-${colorScheme}.png`) });
    }
}

async function write(grammar) {
  await ui.chooseFrom('New grammar', 'Textbook (.nmt)');
  await ui.snippet.toRead('aabb');
  await ui.grammar.fill(grammar);
}

test('a student checks a text, copies its derivation, and removes left recursion', async () => {
  await write('1. E -> E+T | T\n2. T -> T*F\n3.    | F\n4. F -> (E) | id');
  const reading = page.getByRole('region', { name: 'Read as' });
  await expect(reading).toContainText(/Start E.*TF.*Terminals\s*\+\*\(\)id/s);
  await expect(page.getByRole('region', { name: 'Grammar' })).not.toContainText(/lost|ambiguous/i);
  await ui.snippet.fill('id+*id');
  await expect(ui.status).toHaveText(/^\s*Invalid/);
  await ui.snippet.fill('id+id');
  await expect(ui.status).toHaveText('Valid · 1 tree');

  await show('Derivation');
  await button('Rightmost').click();
  const forms = ['E', 'E + T', 'E + F', 'E + id', 'T + id', 'F + id', 'id + id'];
  await expect(stages.getByRole('list', { name: 'Derivation' }).getByRole('listitem')).toHaveText(
    forms.map((form, step) => (step === 0 ? form : `⇒ ${form}`)),
  );
  await button('Copy as text').click();
  await clipboard().toMatch(/^E\s+⇒ E \+ T\s+⇒ E \+ F/);
  await button('Copy as LaTeX').click();
  await clipboard().toContain('\\Rightarrow');
  await scene('student-derivation');

  await show('Chart');
  await button('CYK triangle').click();
  await expect(stages).toContainText('The text is valid if E is at the top');
  await scene('student-cyk');

  await show('Transform');
  await choose('Transformation', 'Remove left recursion');
  await expect(stages.getByRole('list', { name: 'Rules' })).toContainText("E' → + T E'");
  await scene('student-transform');
  await button('Adopt grammar').click();
  await ui.grammar.toRead("E → T E'\nE' → + T E' | ε\nT → F T'\nT' → * F T' | ε\nF → ( E ) | id\n");
  await expect(ui.status).toHaveText('Valid · 1 tree');

  await reading.getByRole('button', { name: /^id is/ }).click();
  await expect(reading).toContainText(/Terminals.*\)id/s);
  await expect(ui.grammar).toContainText('@cut id');
  await show('Tokens');
  await expect(stages.getByRole('row')).toHaveCount(6);
});

test('a lecturer draws an automaton, and exports every round of its chart as slides', async () => {
  await write('S → aSb | λ');
  await button('Regex').click();
  await ui.regex.fill('a{0,2}b*');
  const result = page.getByRole('region', { name: 'Intersection' });
  await expect(result.getByRole('status')).toHaveText(/Finite · 3 sentences/);

  await button('Automaton').click();
  await ui.automaton.fill('start p\np -> p: a\nat p 0 0');
  await expect(result.getByRole('status')).toHaveText('Graph');
  const canvas = stages.getByRole('application', { name: 'Your automaton' });
  await button('Add state').click();
  const { width, height } = await canvas.boundingBox();
  const place = { x: width - 150, y: height / 2 };
  await canvas.click({ position: place });
  await expect(ui.automaton).toContainText('at q');
  await button('Move').click();
  await canvas.click({ position: place });
  await details.getByLabel('Final').check();
  await button('Add arc').click();
  await details.getByLabel('It reads').fill('b');
  await canvas.click({ position: place });
  await canvas.click({ position: place });
  await expect(ui.automaton).toContainText(/(q\d) -> \1: b/);
  const [drawn] = /q\d/.exec(await ui.automaton.innerText());
  await ui.automaton.press('ControlOrMeta+End');
  await page.keyboard.insertText(`p -> ${drawn}: ε`);
  await expect(result.getByRole('status')).toHaveText(/Infinite/);
  await expect(result.getByRole('group', { name: 'Shortest sentences' })).toContainText(/ε\s*a b\s*a a b b/);
  await scene('lecturer-automaton');

  await show('Chart');
  await button('Enlarge').click();
  await expect(ui.grammar).toBeHidden();
  await expect(stages.getByText(/round \d\/\d/)).toBeVisible();
  await scene('lecturer-chart');
  const slides = await exportFigure(page, { format: 'PNG', colours: 'Dark', all: true });
  const files = Object.entries(unzipSync(slides.bytes));
  expect(files.length).toBeGreaterThan(1);
  for (const [round, [name, bytes]] of files.entries()) {
    expect(name).toBe(`chart-round-${round}.png`);
    expect([16, 20].map((at) => Buffer.from(bytes).readUInt32BE(at))).toEqual([1920, 1080]);
    if (FOLDER) writeFileSync(join(FOLDER, `lecturer-${name}`), bytes);
  }

  await button('First round').click();
  const figure = await exportFigure(page, { format: 'SVG', selection: false });
  expect(figure.name).toBe('chart-round-0.svg');
  expect((await drawnIn(page, figure.bytes)).join(' ')).toMatch(/Round 0/);

  await choose('Theme', 'Dark');
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await page.waitForTimeout(500);
  await page.reload();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await page.getByRole('button', { name: 'Restore' }).click();
  await expect(result.getByRole('status')).toHaveText(/Infinite/);
});

test('an engineer opens a grammar, finds why a file is refused, and mends the rule', async () => {
  const grammar = (list) =>
    `grammar Conf;\nfile : pair* EOF ;\npair : KEY '=' value ';' ;\nvalue : INT | KEY | '[' ${list} ']' ;\nKEY : [a-z]+ ;\nINT : [0-9]+ ;\nWS : [ \\n]+ -> skip ;\n`;
  const text = 'name = web;\nports = [80, 443];\nusers = [];\nretries = 3;\nmode = fast;\nlevel = 2;\ndebug = no;';
  await dropFiles(page.locator('main'), { 'Conf.g4': grammar("value (',' value)*"), 'web.conf': text });
  await expect(ui.status).toHaveText(/^\s*Invalid/);
  await expect(ui.snippet.getByText('debug')).toBeInViewport({ ratio: 1 });
  await button('Why not?').click();
  await expect(details).toContainText('INT');
  await scene('engineer-refused');

  await show('Tokens');
  await expect(stages.getByRole('row', { name: /443/ })).toContainText('INT');
  await scene('engineer-tokens');

  await ui.grammar.fill(grammar("(value (',' value)*)?"));
  await expect(ui.status).toHaveText('Valid · 1 tree');
  await expect(page.getByRole('region', { name: 'Grammar' })).toContainText(/gained.*\[ ?\]/is);
  await show('Sets');
  await expect(stages.getByRole('row', { name: /^value/ })).toContainText('INT');
  await scene('engineer-mended');
});
