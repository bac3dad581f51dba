// The language server in real editors: the packed extension in code-server, and the manual's own lines in Neovim and Helix.
import { expect, test } from '@playwright/test';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { CLI, folderWith } from '../test/support/cli.ts';

const SLOW = { tag: ['@served', '@slow'] };
const EDITORS = path.resolve('node_modules/.cache/nearmiss/editors');
const GRAMMAR = 'sums = (sum ";")*\nsum = NAME ("+" NAME)*\nNAME = /[a-z]+/\n';
const PROJECT = {
  'sums.nmg': GRAMMAR,
  'nearmiss.json': '{ "grammars": { "*.sum": "sums.nmg" } }',
  'a.sum': 'c + + d;\n',
};

test.describe.configure({ mode: 'default', timeout: 600_000 });
test.beforeAll(() => {
  test.setTimeout(600_000);
  const install = [
    'create',
    '--yes',
    '--quiet',
    '--prefix',
    EDITORS,
    '-c',
    'conda-forge',
    'code-server',
    'helix',
    'nvim',
  ];
  if (!existsSync(`${EDITORS}/bin/hx`)) spawnSync('micromamba', install);
  test.skip(!existsSync(`${EDITORS}/bin/hx`), 'The editors come from conda-forge, which needs micromamba');
});

const inManual = (kind) => new RegExp(`\`\`\`${kind}\n([^]*?)\`\`\``).exec(readFileSync('docs/editors.md', 'utf8'))[1];

/** A home folder with these files, in which `nearmiss` is on the PATH. */
function environmentWith(files) {
  const home = folderWith({ ...files, 'bin/nearmiss': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` });
  chmodSync(`${home}/bin/nearmiss`, 0o755);
  return { HOME: home, PATH: `${home}/bin:${EDITORS}/bin:/usr/bin:/bin`, TERM: 'xterm-256color', LANG: 'C.UTF-8' };
}

test('Neovim, set up as the manual says, marks an error, colours the text and repairs it', SLOW, () => {
  const script = `
    assert(vim.wait(30000, function() return #vim.diagnostic.get(0) == 1 end), 'no diagnostic')
    io.stdout:write(vim.diagnostic.get(0)[1].message)
    assert(vim.wait(30000, function() return #(vim.lsp.semantic_tokens.get_at_pos(0, 0, 2) or {}) > 0 end), 'no colour')
    io.stdout:write(', ' .. vim.lsp.semantic_tokens.get_at_pos(0, 0, 2)[1].type)
    vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.title:match('^Delete %+ %(') end })
    assert(vim.wait(30000, function() return #vim.diagnostic.get(0) == 0 end), 'the diagnostic stayed')
    vim.cmd('write')`;
  const cwd = folderWith({ ...PROJECT, 'script.lua': script });
  const env = environmentWith({ '.config/nvim/init.lua': inManual('lua') });
  const args = ['--headless', '-n', 'a.sum', '-c', 'luafile script.lua', '-c', 'quitall!'];
  const { stdout, stderr } = spawnSync('nvim', args, { cwd, env, encoding: 'utf8', timeout: 120_000 });
  expect([stdout, readFileSync(`${cwd}/a.sum`, 'utf8')], stderr).toEqual([
    'Unexpected +\nExpected: NAME, operator',
    'c + d;\n',
  ]);
});

test('Helix, set up as the manual says, marks an error and repairs it', SLOW, async () => {
  const cwd = folderWith(PROJECT);
  const env = environmentWith({ '.config/helix/languages.toml': inManual('toml') });
  // `script` gives it a terminal.
  const helix = spawn('script', ['-qec', 'stty rows 30 cols 120; hx a.sum', '/dev/null'], { cwd, env });
  let screen = '';
  helix.stdout.on('data', (chunk) => (screen += chunk));
  const typeUntil = (keys, shown) =>
    expect(async () => {
      helix.stdin.write(keys);
      await expect.poll(() => screen, { timeout: 2_000 }).toMatch(shown);
    }).toPass({ timeout: 60_000 });
  try {
    await typeUntil('', /●/);
    await typeUntil(']d', /Unexpected/);
    await typeUntil(' a', /Delete|Insert/);
    await typeUntil('\r:w\r', /written/);
    expect(readFileSync(`${cwd}/a.sum`, 'utf8')).toMatch(/^c \+ (\w+ \+ )?d;\n$/);
  } finally {
    helix.kill();
  }
});

test(
  'VS Code needs only the extension, starts on a grammar alone, and leaves CSS its renaming',
  SLOW,
  async ({ page }) => {
    const release = folderWith({});
    execFileSync(process.execPath, ['scripts/vsix.js', release]);
    const settings = {
      'security.workspace.trust.enabled': false,
      'workbench.startupEditor': 'none',
      'files.autoSave': 'afterDelay',
      'chat.disableAIFeatures': true,
      'extensions.autoCheckUpdates': false,
    };
    const home = folderWith({ '.local/share/code-server/User/settings.json': JSON.stringify(settings) });
    const env = { HOME: home, PATH: `${EDITORS}/bin:/usr/bin:/bin`, EXTENSIONS_GALLERY: '{}' };
    execFileSync('code-server', ['--install-extension', `${release}/nearmiss.vsix`], { env });
    const flags = ['--auth', 'none', '--bind-addr', '127.0.0.1:0', '--disable-telemetry', '--disable-update-check'];
    const server = spawn('code-server', flags, { env, detached: true });
    let output = '';
    server.stdout.on('data', (chunk) => (output += chunk));
    const editor = page.locator('.editor-instance .view-lines');
    const open = (name) => page.getByRole('treeitem', { name, exact: true }).click();
    const enter = (folder) => page.goto(`${/http:\S+/.exec(output)[0]}?folder=${folder}`);
    try {
      await expect.poll(() => output).toMatch(/listening on http:/);
      await enter(
        folderWith({
          'sums.nmg': GRAMMAR.replace('NAME (', 'NAEM ('),
          'a.css': 'a { --size: 1px; width: var(--size); }\n',
        }),
      );
      await open('sums.nmg');
      await expect(page.locator('.squiggly-error')).toHaveCount(1, { timeout: 120_000 });
      await expect
        .poll(
          async () =>
            new Set(await editor.locator('span > span').evaluateAll((all) => all.map((each) => each.className))).size,
        )
        .toBeGreaterThan(2);
      await open('a.css');
      await expect(async () => {
        await editor.getByText('--size').first().click();
        await page.keyboard.press('F2');
        await expect(page.locator('.rename-box input')).toBeFocused({ timeout: 3_000 });
      }).toPass({ timeout: 60_000 });
      await page.keyboard.type('--gap\n');
      await expect(editor).toContainText('var(--gap)');

      const python = folderWith({ 'a.py': 'v = df.iloc(5:, 2:)\n' });
      await enter(python);
      await open('a.py');
      await expect(page.locator('.squiggly-error')).toHaveCount(1, { timeout: 120_000 });
      await editor.getByText('iloc').click();
      await page.keyboard.press('Control+.');
      await expect(page.locator('.action-widget').getByText(/%/).first()).toBeVisible();
      await page.keyboard.press('Enter');
      await expect.poll(() => readFileSync(`${python}/a.py`, 'utf8')).toBe('v = df.iloc[5:, 2:]\n');
    } finally {
      process.kill(-server.pid);
    }
  },
);
