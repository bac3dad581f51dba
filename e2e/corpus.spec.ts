// A language engineer's way: from a grammar and a folder of files, by a patch, to another tool.
import { expect } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { folderWith, nearmiss } from '../test/support/cli.ts';
import { expectAccessible } from './support/accessibility.ts';
import { chooseFiles } from './support/learning.ts';
import { drawnIn, dropFiles } from './support/window.ts';
import { exportFigure, hostOf, openWorkbench, test } from './support/workbench.ts';

const GRAMMAR = `grammar Conf;
file : pair* EOF ;
pair : KEY '=' value ';' ;
value
  : INT
  | KEY
  | STRING
  | '[' value (',' value)* ']'
  ;
KEY : [a-z]+ ;
INT : [0-9]+ ;
STRING : '"' ~'"'* '"' ;
WS : [ \\n]+ -> skip ;
`;
const TEXTS = {
  'a.conf': 'name = web;\nports = [80, 443,];\n',
  'b.conf': 'users = [ann, [1, 2], bob,];\nretries = 3;\n',
  'c.conf': 'mode = fast;\n',
  'd.conf': 'offset = -1;\n',
};

let page, ui;
openWorkbench((opened) => ({ page, ui } = opened));

const button = (name) => page.getByRole('button', { name, exact: true });

test('a grammar is opened with a folder of files, its commonest failure is mended, and the result is exported', async () => {
  await dropFiles(ui.grammar, { 'Conf.g4': GRAMMAR });
  await expect(page).toHaveTitle('Conf.g4 – Nearmiss');
  await page.getByRole('tab', { name: 'Corpus' }).click();
  await chooseFiles(page, () => button('Valid files…').click(), folderWith(TEXTS));
  const causes = page.getByRole('list', { name: 'Causes' }).getByRole('listitem');
  await expect(causes).toHaveText([/2 failures\s*Unexpected \]/, /1 failure\s*- is not a token/]);
  const unusedLines = page.getByTitle('The corpus uses no alternative of this line');
  await expect(unusedLines).toHaveCount(3);
  await expectAccessible(page);

  await causes.first().getByRole('button', { name: 'Mend the grammar…' }).click();
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^Apply/ })
    .first()
    .click();
  await expect(causes).toHaveText([/1 failure\s*- is not a token/]);
  await expect(unusedLines).toHaveCount(1);
  await causes.getByRole('button', { name: /d\.conf:1:10/ }).click();
  await ui.snippet.toRead(TEXTS['d.conf']);

  const exported = (item) => hostOf(page).download(() => ui.chooseFrom('Tools', item));
  const { name, bytes } = await exported('Export for Lark');
  const folder = folderWith({ ...TEXTS, [name]: bytes });
  const { stdout } = nearmiss(['test', name, '--valid', ...Object.keys(TEXTS), '--json'], '', folder);
  expect([name, JSON.parse(stdout).failures.map(({ file }) => file)]).toEqual(['Conf.lark', ['d.conf']]);
  const bison = unzipSync((await exported('Export for Bison and flex')).bytes);
  expect(Object.keys(bison)).toEqual(['Conf.y', 'Conf.l']);
  expect(strFromU8((await exported('Export the railroad diagrams')).bytes)).toContain('<h2>value</h2>');
});

test('a conflict opens as two drawn trees, in the spellings of their tokens', async () => {
  await dropFiles(ui.grammar, {
    'if.y': "%token IF ELSE\n%%\ns : IF s | IF s ELSE s | ';' ;\n",
    'if.l': '%%\n"if" return IF;\n"else" return ELSE;\n";" return \';\';\n" " ;\n',
  });
  await ui.problems.getByRole('button', { name: /conflict on ELSE/ }).click();
  await expect(page.getByText('The two trees that the parser cannot choose between')).toBeVisible();
  await expect(page.getByText('if if ; else ; has two trees.', { exact: true })).toBeVisible();
  const drawn = await drawnIn(page, (await exportFigure(page, { format: 'SVG' })).bytes);
  expect(drawn.filter((text) => text === 'else')).toHaveLength(2);
  expect(drawn).toContain('where the trees differ');
});
