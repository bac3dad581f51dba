// Whatever replaces or closes a person's work is one undo or asks first, and no action happens twice or unasked.
import { expect } from '@playwright/test';
import { expectAccessible } from './support/accessibility.ts';
import { dropFiles } from './support/window.ts';
import { hostOf, IN_BROWSER, openWorkbench, SERVED, test } from './support/workbench.ts';

const LIST = 'list = "[" NAME ("," NAME)* "]"\nNAME = /\\w+/\n@valid "[a, b]"\n';
/** Long enough to be repaired region by region. Each of its two errors has several repairs. */
const ROWS = Array.from({ length: 30 }, (_, row) => `[${row}, 1, 2, 3]`);
const jsonOf = (rows) => `[\n${rows.join(',\n')}\n]`;
const BROKEN = jsonOf(ROWS.with(1, '[1, 1 2, 3]').with(25, '[25, 1, 2 3]'));

let page, ui;
openWorkbench((opened) => ({ page, ui } = opened));

const button = (name) => page.getByRole('button', { name, exact: true });
const press = (key) => page.keyboard.press(key.replace('Mod', 'ControlOrMeta'));
const saved = async () => {
  const { name, bytes } = await hostOf(page).download(() => press('Mod+s'));
  return [name, String(bytes)];
};

/** Gives the question that `action` raises, once it is answered. */
async function asked(action, answer) {
  const answering = page.waitForEvent('dialog').then(async (dialog) => {
    await (answer === 'Cancel' ? dialog.dismiss() : dialog.accept());
    return dialog.message();
  });
  await action();
  return answering;
}

async function openList() {
  await dropFiles(ui.grammar, { 'list.nmg': LIST });
  await ui.snippet.toRead('[a, b]');
}

test('an example asks before it takes the place of an edited file, and is not saved as it', IN_BROWSER, async () => {
  await openList();
  await dropFiles(ui.snippet, { 'mine.txt': '[x]' });
  await ui.snippet.toRead('[x]');
  await ui.snippet.fill('[x, y]');
  const showExample = () => ui.chooseFrom('Examples', '[a, b]');
  expect(await asked(showExample, 'Cancel')).toBe('Discard the changes to mine.txt?');
  await ui.snippet.toRead('[x, y]');
  await asked(showExample, 'Discard');
  await ui.snippet.toRead('[a, b]');
  await ui.grammar.press('ControlOrMeta+z');
  await expect(page.getByText('mine.txt')).toBeHidden();
  await ui.snippet.press('ControlOrMeta+z');
  await expect(page.getByText('mine.txt · edited')).toBeVisible();
  await ui.snippet.toRead('[x, y]');
  await press('Mod+Shift+z');
  expect(await saved()).toEqual(['snippet.txt', '[a, b]']);
});

test('a sentence or a step of a lesson that replaces typed text is one undo', async () => {
  await ui.chooseLanguage('Dyck brackets');
  await ui.snippet.fill('( typed');
  for (const view of ['Sentences', 'Ambiguity']) {
    await page.getByRole('tab', { name: view }).click();
    await page.getByTitle('Put it in the snippet').first().click();
    await expect(ui.snippet).not.toContainText('typed');
    await press('Mod+z');
    await ui.snippet.toRead('( typed');
  }
  await ui.chooseFrom('Lessons', 'Filling holes');
  await ui.snippet.toRead('1 _ _');
  await ui.snippet.fill('1 + _');
  await button('Next').click();
  await ui.snippet.toRead('1 _ _');
  await press('Mod+z');
  await ui.snippet.toRead('1 + _');
  await ui.chooseFrom('Lessons', 'Filling holes');
  await expect(page.getByRole('option', { name: 'Filling holes' })).toHaveCount(2);
});

test('a menu acts only when an item is chosen', async () => {
  await openList();
  for (const name of ['New grammar', 'Lessons', 'Tools', 'Examples', 'Add test']) {
    const menu = page.getByRole('menu', { name });
    await button(name).press('ArrowDown');
    await expect(menu.getByRole('menuitem').first()).toBeFocused();
    await press('ArrowUp');
    await expect(menu.getByRole('menuitem').last()).toBeFocused();
    await expect(menu).toBeInViewport({ ratio: 1 });
    if (name === 'Lessons') await expectAccessible(page);
    await press('Escape');
    await expect(button(name)).toBeFocused();
  }
  await expect(page).toHaveTitle('list.nmg – Nearmiss');
  await ui.grammar.toRead(LIST);

  await ui.snippet.fill('[c]');
  await button('Add test').press('ArrowDown');
  await press('Enter');
  await ui.grammar.toRead(`${LIST}@valid "[c]"\n`);
  await press('Mod+z');
  await ui.grammar.toRead(LIST);
  await ui.snippet.toRead('[c]');
});

test('a drawing is undone stroke by stroke, and Reset and Close ask for it', IN_BROWSER, async () => {
  const draw = async () => {
    await button('Automaton').click();
    await button('Add state').click();
    for (const x of [120, 240]) await page.getByRole('application').click({ position: { x, y: 60 } });
    await expect(ui.automaton).toContainText('q2');
  };
  await ui.chooseLanguage('Dyck brackets');
  await draw();
  await press('Mod+z');
  await expect(ui.automaton).not.toContainText('q2');
  expect(await asked(() => button('Reset').click(), 'Cancel')).toBe('Discard the changes to the automaton?');
  await expect(ui.automaton).toContainText('q1');

  await button('Regex').click();
  expect(await asked(() => button('Edit as an automaton').click(), 'Cancel')).toContain('the automaton');

  await ui.chooseFrom('New grammar', 'Textbook (.nmt)');
  await ui.grammar.fill('S → a');
  await draw();
  expect(await asked(() => button('Close').click(), 'Discard')).toBe(
    'Discard the changes to untitled.nmt and the automaton?',
  );
  await expect(page).toHaveTitle('Python – Nearmiss');
  await press('Mod+z');
  await expect(ui.automaton).toContainText('q2');
});

test('a newer lexer asks before it takes the place of an edited one', IN_BROWSER, async () => {
  const parser = 'parser grammar P;\noptions { tokenVocab = L; }\ntop : NAME EOF ;\n';
  const lexer = (letters) => `lexer grammar L;\nNAME : [${letters}]+ ;\n`;
  await dropFiles(ui.grammar, { 'P.g4': parser, 'L.g4': lexer('a') });
  await button('L.g4').click();
  await ui.grammar.fill(lexer('mine'));
  for (const files of [{ 'L.g4': lexer('new') }, { 'P.g4': parser, 'L.g4': lexer('new') }])
    expect(await asked(() => dropFiles(ui.grammar, files), 'Cancel')).toBe('Discard the changes to L.g4?');
  await button('L.g4 · edited').click();
  await ui.grammar.toRead(lexer('mine'));
  await asked(() => dropFiles(ui.grammar, { 'L.g4': lexer('new') }), 'Discard');
  await ui.grammar.toRead(lexer('new'));
});

test('a double click or a held key acts once', async () => {
  await ui.chooseLanguage('JSON');
  await ui.snippet.fill(BROKEN);
  await expect(ui.status).toContainText('2 broken regions');
  // The second click comes once the next region's Apply is under the pointer.
  await ui.rows.first().getByText('Apply').click();
  await expect(ui.status).toContainText('1 broken region');
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await press('Mod+z');
  await expect(ui.status).toContainText('2 broken regions');

  await page.getByRole('listbox').focus();
  await page.keyboard.down('Enter');
  await expect(ui.status).toContainText('1 broken region');
  await page.keyboard.down('Enter');
  await page.keyboard.up('Enter');
  await press('Mod+z');
  await expect(ui.status).toContainText('2 broken regions');

  await ui.chooseLanguage('Dyck brackets');
  await page.getByRole('tab', { name: 'Transform' }).click();
  await expect(button('Adopt grammar')).toBeEnabled();
  await button('Adopt grammar').evaluate((adopt) => [adopt, adopt].forEach((each) => each.click()));
  await expect(page).toHaveTitle(/dyck-cnf/);
  await button('Adopt grammar').dblclick();
  await expect(page).toHaveTitle(/dyck-cnf-cnf/);
  await expect(button('Adopt grammar')).toBeEnabled();
  await expect(page.getByRole('option', { name: 'dyck-cnf' })).toHaveCount(2);
});

test('Apply all makes the chosen rows, and marks the changed lines and the guesses', IN_BROWSER, async () => {
  await ui.chooseLanguage('JSON');
  await ui.snippet.fill(BROKEN);
  await expect(ui.status).toContainText('2 broken regions');
  await expect(ui.results.locator('[aria-busy="false"]')).toBeVisible();
  const [first, second] = await page.getByRole('listbox').getByRole('group').all();
  const runnerUp = first.getByRole('option').nth(1);
  const summary = await runnerUp.getAttribute('aria-label');
  await runnerUp.click();
  await second.getByRole('option').first().click();
  await page.getByRole('button', { name: /^Apply all \((1 guess|2 guesses)\)$/ }).click();
  await expect(ui.status).toContainText('Valid');
  const report = page.getByRole('region', { name: 'Applied repairs' });
  await expect(report.getByRole('listitem')).toContainText([`guess Line 3 ${summary}`, 'Line 27']);
  await expect(ui.snippet.locator('.applied-guess').first()).toContainText('[1, ');
  await expectAccessible(page);
  const atOnce = await saved();
  await press('Mod+z');
  await expect(ui.status).toContainText('2 broken regions');
  await expect(report).toBeHidden();
  await expect(ui.snippet.locator('.applied-guess')).toHaveCount(0);

  await first.getByRole('option', { name: summary, exact: true }).dblclick();
  await expect(ui.status).toContainText('1 broken region');
  await ui.rows.first().getByText('Apply').click();
  expect(await saved()).toEqual(atOnce);
});

test('no key acts behind a dialog, and after a patch the keys act on the grammar', IN_BROWSER, async () => {
  await openList();
  await ui.snippet.fill('[a, b,]');
  await expect(ui.rows.first()).toBeVisible();
  await button('This text is right').click();
  const apply = page.getByRole('button', { name: 'Apply: In list, allow "," after ("," NAME)*' });
  await apply.waitFor();
  await page.getByRole('heading', { name: 'Changes that accept' }).click();
  for (const key of ['Mod+Enter', 'Mod+z']) await press(key);
  await apply.click();
  await expect(ui.status).toContainText('Valid');
  expect(await saved()).toEqual(['list.nmg', expect.stringContaining('","? "]"')]);
  await press('Mod+z');
  await ui.grammar.toRead(LIST);
  await ui.snippet.toRead('[a, b,]');
});

test('a search that stopped, failed or is still running does not read as a pass', SERVED, async () => {
  let isStalled = false;
  await page.routeWebSocket(/engine$/, (window) => {
    const engine = window.connectToServer();
    window.onMessage((message) => {
      const { id, method } = JSON.parse(message);
      const reply = (outcome) => window.send(JSON.stringify({ id, ...outcome }));
      const difference = { witness: null, gained: null, lost: null, checkedUpTo: -1, uncompared: ['NAME'] };
      if (method === 'review') {
        reply({ progress: { verdicts: [], diagnostics: [], difference } });
        reply({ error: 'Out of memory' });
      } else if (!isStalled) engine.send(message);
    });
  });
  await page.reload();
  await openList();
  await ui.grammar.fill(`${LIST}# Edited\n`);
  await expect(ui.problems).toContainText('did not finish: Out of memory');
  await expect(page.getByRole('region', { name: 'Changes' })).toHaveText(
    'Against the saved text: inconclusive: the search stopped at once changed, but not compared: NAME',
  );

  await expect(ui.status).toContainText('Valid');
  isStalled = true;
  await ui.snippet.fill('[broken');
  await expect(ui.status).toHaveText('Checking…');
});

test('a search for ambiguity that never reached a rule says so under the grammar', async () => {
  const doubling = Array.from({ length: 9 }, (_, level) => `r${level} = r${level + 1} r${level + 1}`).join('\n');
  const letters = [...'abcdefghijklmnop'];
  const palindromes = `p = ${letters.map((letter) => `"${letter}" p "${letter}"`).join(' | ')} | "-"`;
  await dropFiles(ui.grammar, { 'wide.nmg': `s = p | r0\n${palindromes}\n${doubling}\nr9 = "x"\n` });
  await ui.problems.getByRole('button', { name: 'Inconclusive' }).click();
  await expect(page.getByRole('tabpanel', { name: 'Ambiguity' })).toContainText('Inconclusive');
});
