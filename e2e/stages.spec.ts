import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { drawnIn } from './support/window.ts';
import { exportFigure, openWorkbench, SERVED, test } from './support/workbench.ts';

const VIEWS = 'Lattice Matrices Chart Expression Automaton Bar-Hillel Tokens Tree Derivation Sets Transform'.split(' ');

let ui, page, stages, details;
const button = (name) => page.getByRole('button', { name, exact: true });
const total = (name) => details.locator(`dt:text-is("${name}") + dd`);
const figure = (name) => stages.getByRole('application', { name, exact: true });

async function show(view) {
  await page.getByRole('tab', { name: view }).click();
  await expect(stages.locator('[aria-busy="false"]').locator('canvas, li, p, td').first()).toBeVisible();
}

async function press(target, ...keys) {
  for (const key of keys) await target.press(key);
}

const exported = async (format) => (await exportFigure(page, { format })).bytes;
const drawnTexts = async () => drawnIn(page, (await exportFigure(page, { format: 'SVG', caption: false })).bytes);
const timesDrawn = (text) => expect.poll(async () => (await drawnTexts()).filter((drawn) => drawn === text).length);

openWorkbench(async (opened) => {
  ({ page, ui } = opened);
  stages = page.getByRole('region', { name: 'Stages' });
  details = stages.getByRole('complementary', { name: 'Details' });
  await ui.chooseLanguage('Dyck brackets');
  await page.getByRole('combobox', { name: 'Radius' }).selectOption('1');
  await expect(total('States')).toHaveText('8');
  await ui.results.getByRole('option', { name: 'delete )' }).click();
  await ui.results.getByRole('listbox').blur();
});

test('the lattice follows the selected repair, explains a state, and greys out what is pruned', async () => {
  await expect(details).toContainText('It has 2 alignments');
  await expect(ui.grammar.locator('.used-rule')).toHaveText(['( )']);
  await ui.rows.first().click();
  await expect(details).toContainText('It has 1 alignment');
  await expect(ui.grammar.locator('.used-rule')).toHaveText(['( )', 'START START']);

  await press(figure('Lattice'), 'ArrowRight', 'ArrowRight');
  await expect(details.getByRole('listitem')).toHaveText([
    'match ) to 2,0',
    'insert ≠) to 1,1',
    'substitute ≠) to 2,1',
    'skip ) to 3,1',
  ]);
  await expect(ui.snippet.locator('.pointed')).toHaveText(')');

  await timesDrawn('Σ').toBe(1);
  await details.getByRole('checkbox').check();
  await expect(details).toContainText('1 state can go');
  await timesDrawn('Σ').toBe(0);
});

test('the matrices step to their closure, and a cell shows its paths', async () => {
  await show('Matrices');
  await expect(total('Pairs joined')).toHaveText('22');
  await press(figure('Matrices'), ...Array(7).fill('ArrowRight'));
  await expect(details).toContainText('9 paths of at most 4 arcs');
  await button('First squaring').click();
  await expect(total('Pairs joined')).toHaveText('15');
  await expect(details).toContainText('0 paths of at most 1 arc');
  await button('Next squaring').click();
  await expect(details).toContainText('2 paths of at most 2 arcs');
});

test('the chart plays, scrubs, and explains a cell', async () => {
  await show('Chart');
  await timesDrawn('START').toBe(6);
  await stages.getByRole('slider').fill('0');
  await expect(total('Entries')).toHaveText('16');
  await timesDrawn('START').toBe(0);
  await button('Play').click();
  await expect(stages.getByText('round 2/2')).toBeVisible();
  await expect(button('Play')).toBeVisible();

  const { width, height } = await figure('Chart').boundingBox();
  await figure('Chart').click({ position: { x: width / 2, y: height / 2 } });
  await expect(details).toContainText(/From \d,\d to \d,\d/);
  await press(figure('Chart'), ...Array(7).fill('ArrowUp'), ...Array(7).fill('ArrowRight'));
  await expect(details).toContainText('From 0,0 to 3,1');
  const reasons = details.getByRole('list', { name: 'Reasons' }).getByRole('button');
  await expect(reasons).toHaveText([
    /START → T_\( T_\) Round 1: cells 0,0→1,0 and 1,0→3,1/,
    /START → START START Round 2/,
  ]);
  await expect(ui.grammar.locator('.pointed')).toHaveText('( )');
  await reasons.filter({ hasText: 'START START' }).click();
  await expect(ui.grammar.locator('.pointed')).toHaveText('START START');
  await button('Previous round').click();
  await expect(reasons).toHaveCount(1);
});

test('the chart has three forms, and marks unused and impossible entries', async () => {
  await show('Chart');
  await button('One symbol').click();
  await details.getByRole('combobox').selectOption('START₁');
  await timesDrawn('START₁').toBe(3);
  await timesDrawn('T_(').toBe(0);
  await button('Bit vectors').click();
  await expect(details).toContainText('Bits: START START₁ T_( T_)');
  await timesDrawn('START₁').toBe(0);

  await button('Sets').click();
  await figure('Chart').press('ArrowRight');
  await details.getByRole('checkbox', { name: /Parikh/ }).check();
  await expect(details.locator('.excluded')).toHaveText(['START', 'START₁', 'T_)']);
  await details.getByRole('button', { name: 'START', exact: true }).click();
  await expect(details).toContainText('START is ruled out: its words and these paths never have the same number of )');
  await details.getByRole('checkbox', { name: /Dim/ }).check();
  await expect(details.locator('.unused')).toHaveCount(0);
  await figure('Chart').press('ArrowRight');
  await expect(details.locator('.unused')).toHaveText(['T_)']);
});

test('the expression shrinks by derivatives to a repair, and gives a tree by its number', async () => {
  await show('Expression');
  await expect(total('Trees')).toHaveText('4');
  const follow = details.getByRole('group', { name: 'Tokens that may follow' }).getByRole('button');
  for (const [choices, pick] of [
    [['('], 0],
    [['(', ')'], 0],
    [[')'], 0],
  ]) {
    await expect(follow).toHaveText(choices);
    await follow.nth(pick).click();
  }
  await expect(details.getByRole('math')).toHaveText(')');
  await follow.click();
  await expect(details).toContainText('That is a whole sentence: ( ( ) )');

  await button('Start again').click();
  await details.getByLabel('Tree number').fill('3');
  await expect(details.getByRole('group', { name: /sentence/ })).toHaveText('( ) ( )');
  await timesDrawn('(').toBe(2);
  await press(figure('Expression'), 'ArrowRight', 'ArrowRight');
  await button('Fold').click();
  await timesDrawn('(').toBe(0);
  await figure('Expression').press('Enter');
  await timesDrawn('(').toBe(2);
  await details.getByLabel('Tree number').fill('4');
  await expect(details).toContainText('numbered from 0 to 3');
});

test('the automata count sentences beside trees, and a seed sets the sample', async () => {
  await show('Automaton');
  await expect(details.locator('dd')).toHaveText(['3', '4', '6']);
  await expect(details.getByRole('table', { name: 'Sentences by length' }).getByRole('row')).toHaveText([
    /k = 2\s*1/,
    /k = 4\s*2/,
  ]);
  const stateCount = async () => (await exported('DOT')).toString().match(/circle/g).length;
  await expect.poll(stateCount).toBe(6);
  expect((await exported('TikZ')).toString().match(/\\node\[state.*accepting/g)).toHaveLength(2);
  await button('NFA').click();
  await expect.poll(stateCount).toBeGreaterThan(6);

  const sample = () => details.getByRole('list', { name: 'Sample' }).getByRole('listitem').allInnerTexts();
  const first = await sample();
  await details.getByLabel('Seed').fill('4');
  await expect.poll(sample).not.toEqual(first);
  expect((await sample()).sort()).toEqual(first.toSorted());
  await details.getByLabel('Seed').fill('1');
  await expect.poll(sample).toEqual(first);
});

test('trees page, link to the text both ways, and fall back to fragments', async () => {
  await show('Tree');
  await button('Snippet').click();
  await expect(details).toContainText('1 fragment, and 1 token left over');

  await ui.chooseLanguage('Ambiguous arithmetic');
  await ui.snippet.fill('1 + 2 * 3');
  await expect(stages.getByText('tree 1/2')).toBeVisible();
  await press(figure('Tree'), 'ArrowUp', 'ArrowDown', 'ArrowDown');
  await expect(ui.snippet.locator('.pointed')).toHaveText('1');
  await button('Next tree').click();
  await expect(ui.snippet.locator('.pointed')).toHaveCount(0);
  await press(figure('Tree'), 'ArrowUp', 'ArrowDown', 'ArrowDown');
  await expect(ui.snippet.locator('.pointed')).toHaveText('1 + 2');
  await expect(ui.grammar.locator('.pointed')).toHaveText('E + E');

  await press(ui.snippet, 'End', 'ArrowLeft');
  await expect(details.locator('code')).toHaveText('3');
  await button('Normal form').click();
  await timesDrawn('T_+').toBe(1);
});

test('the normal form steps, and the intersection grammar gives both its sizes', async () => {
  await show('Transform');
  const rules = stages.getByRole('list', { name: 'Rules' }).getByRole('button');
  await details.getByRole('button', { name: /Two symbols/ }).click();
  await expect(rules).toHaveText([
    '−START → ( START )',
    'START → ( )',
    '+START → ( START₁',
    'START → START START',
    '+START₁ → START )',
  ]);
  await rules.last().click();
  await expect(ui.grammar.locator('.pointed')).toHaveText('( START )');

  await show('Bar-Hillel');
  await expect(total('Rules')).toHaveText(['2,067', '16']);
  await expect(rules).toHaveCount(16);
  await expect(rules.filter({ hasText: '•' })).toHaveCount(4);
});

test('tokens that no repair touches are marked', async () => {
  await expect(ui.snippet.locator('.untouched')).toHaveText(['(']);
});

test('every view draws and exports in repair, completion and parse modes', async () => {
  for (const [text, states] of [
    ['( ) )', '8'],
    ['( _ _ )', '5'],
    ['( )', '3'],
  ]) {
    await show('Lattice');
    await ui.snippet.fill(text);
    await expect(total('States')).toHaveText(states);
    for (const view of VIEWS) {
      await show(view);
      await expect.poll(async () => (await drawnTexts()).length, view).toBeGreaterThan(view === 'Sets' ? 1 : 2);
      if (text === '( )') expect((await exported('PNG')).subarray(1, 4).toString()).toBe('PNG');
      // Chromium drops downloads that come faster than ten a second.
      await page.waitForTimeout(200);
    }
  }
});

test('a view past its limit says so, and offers a smaller radius', async () => {
  await page.getByRole('combobox', { name: 'Radius' }).selectOption('4');
  await ui.snippet.fill('('.repeat(44) + ')'.repeat(43));
  await show('Chart');
  await expect(stages).toContainText('440 automaton states for the reference engine: the limit is 400');
  await button('Use radius 3').click();
  await expect(total('Entries')).toBeVisible({ timeout: 40_000 });
});

test('a long computation shows progress, and stops when its view is closed', SERVED, async () => {
  const sent = [];
  page.on('websocket', (socket) => socket.on('framesent', ({ payload }) => sent.push(JSON.parse(payload))));
  await page.reload();
  await ui.chooseLanguage('Python');
  await ui.snippet.fill('f(a, b)\n'.repeat(13) + 'g(a');
  await ui.offersFirst('insert )');
  expect(sent.filter(({ params }) => params?.name === 'chart')).toEqual([]);
  await page.getByRole('tab', { name: 'Chart' }).click();
  await expect(stages).toContainText(/Filling the chart: round \d/);
  await button('Stop').click();
  await expect.poll(() => sent.at(-1).method).toBe('cancel');
  expect(sent).toContainEqual({ id: sent.find(({ params }) => params?.name === 'chart').id, method: 'cancel' });
});

test('a lesson sets the scene, asks, and shows the answer', async () => {
  await ui.chooseFrom('Lessons', 'Filling holes');
  const lesson = page.getByRole('region', { name: 'Lesson', exact: true });
  await ui.snippet.toRead('1 _ _');
  await expect(total('States')).toHaveText('4');
  await button('Next').click();
  await expect(details).toContainText('The cell is empty in this round');
  await lesson.getByRole('button', { name: 'nothing' }).click();
  await expect(lesson).toContainText('Not quite: it is START₁');
  await expect(details).toContainText('START₁ → O N');
  await button('Next').click();
  await lesson.getByRole('button', { name: '8' }).click();
  await expect(lesson).toContainText('Right.');
  await expect(total('Trees')).toHaveText('8');
  await button('Finish').click();
  await expect(lesson).toBeHidden();
});

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds nothing serious in the ${colorScheme} theme`, async () => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    const audit = async (where) => {
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(
        serious.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`)),
        where,
      ).toEqual([]);
    };
    for (const view of VIEWS) {
      await show(view);
      if (view === 'Chart') await press(figure('Chart'), ...Array(7).fill('ArrowRight'));
      await audit(view);
    }
    await ui.chooseFrom('Lessons', 'Derivatives');
    await page.getByRole('group', { name: 'Answers' }).getByRole('button').first().click();
    await expect(total('Trees')).toHaveText('4');
    await audit('a lesson');
    await ui.chooseLanguage('Python');
    await ui.offersFirst('insert : )');
    await show('Lattice');
    await audit('Python');
  });
}
