// What is exported for LaTeX compiles, stays on its pages, and reads as it was written.
import { expect, test } from '@playwright/test';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { folderWith } from '../test/support/cli.ts';
import { dropFiles } from './support/window.ts';
import { exportFigure, hostOf, openWorkbench, test as inWindow } from './support/workbench.ts';

test.skip(Boolean(spawnSync('pdflatex', ['--version']).error), 'It needs pdflatex');

const SIGNS = ['∧', 'α', 'é', '%', '#', '$', '&', '\\', '{', '}', '~', '^', '<', '|', '"', '--', '中', 'Ω'];
const GRAMMAR = `if_stmt = sign_2 | if_stmt sign_2\nsign_2 = ${SIGNS.map((sign) => JSON.stringify(sign)).join(' | ')}\n`;

let page, ui;
openWorkbench((opened) => ({ page, ui } = opened));

/** Gives the text of the pages. */
function typeset(body) {
  const preamble = '\\documentclass{article}\\usepackage{amsmath,tikz}\\usetikzlibrary{automata}';
  const cwd = folderWith({ 'a.tex': `${preamble}\n\\begin{document}\n\\noindent\n${body}\n\\end{document}\n` });
  const { status, stdout } = spawnSync('pdflatex', ['-interaction=nonstopmode', '-halt-on-error', 'a.tex'], {
    cwd,
    encoding: 'utf8',
  });
  expect(status, stdout.slice(-1_500)).toBe(0);
  const log = readFileSync(path.join(cwd, 'a.log'), 'latin1');
  // A page has a margin of over an inch.
  expect(log.match(/Missing character.*|Overfull .[hv]box \((?:[5-9]\d|\d{3,})\..*/g)).toBeNull();
  return execFileSync('pdftotext', ['a.pdf', '-'], { cwd, encoding: 'utf8' });
}

inWindow('derivations, tables and automata compile with pdflatex', { tag: '@slow' }, async () => {
  const button = (name) => page.getByRole('button', { name, exact: true });
  const exported = async (format) => typeset(String((await exportFigure(page, { format })).bytes));
  await dropFiles(ui.grammar, { 'signs.nmg': GRAMMAR });
  await expect(page).toHaveTitle('signs.nmg – Nearmiss');
  await ui.snippet.fill([...SIGNS, ...SIGNS].join(' '));
  await expect(ui.status).toContainText('Valid');
  await expect(page.getByRole('application', { name: 'Lattice' })).toBeVisible();
  expect(await exported('TikZ')).toContain('∧');

  await page.getByRole('tab', { name: 'Derivation' }).click();
  await button('Copy as LaTeX').click();
  await expect(page.getByText('The derivation is copied')).toBeVisible();
  const derivation = typeset(await hostOf(page).clipboard()).replace(/\s/g, '');
  for (const text of ['if_stmt', '∧α', '%#$&\\{}~^<|"--[U+4E2D]']) expect(derivation).toContain(text);

  await page.getByRole('tab', { name: 'Sets and tables' }).click();
  await expect(page.getByRole('table', { name: 'Sets' })).toContainText('if_stmt');
  expect(await exported('LaTeX')).toContain('FOLLOW');
  await button('Table').click();
  await expect(page.getByRole('table', { name: 'Parse table' })).toBeVisible();
  expect(await exported('LaTeX')).toMatch(/Part 1 of \d[^]*r20: sign_2 →/);
  await button('Parse').click();
  await expect(page.getByRole('table', { name: 'Steps of the parse' })).toContainText('accept');
  expect(await exported('LaTeX')).toContain('accept');
  await button('Items').click();
  await expect(page.getByRole('application', { name: 'Item automaton' })).toBeVisible();
  expect(await exported('TikZ')).toContain('if_stmt');
});
