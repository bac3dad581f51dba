import { unzipSync } from 'fflate';
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { LEGEND } from '../cli/lsp/colours.ts';
import { CLI, folderWith } from './support/cli.ts';
import { editorIn } from './support/editor.ts';
import { edited, pythonModule } from './support/long-texts.ts';

const SUMS = 'sums = (sum ";")*\nsum = NAME ("+" NAME)* | "let" NAME\nNAME = /[a-z]+/\n';
const PROJECT = { 'sums.nmg': SUMS, 'nearmiss.json': '{"grammars": {"*.sum": "sums.nmg"}}' };
const containing = (text) => expect.stringContaining(text);

describe('a text', () => {
  test('gets a diagnostic in UTF-16 units, and a sure repair that is preferred', async () => {
    const { open, connection, server } = await editorIn(folderWith({}));
    const file = open('a.json', '{\r\n  "🙂": [1, 2,]\r\n}');
    await file.messages().toEqual(['Unexpected ]\nExpected: STRING NUMBER true false null { [']);
    expect(file.diagnostics()[0].range.start).toEqual({ line: 1, character: 14 });
    const actions = await file.actions('[1', ['quickfix']);
    expect(actions.map(({ isPreferred }) => isPreferred)).toEqual([true, false, false, false, false]);
    expect(file.after(actions[0].edit)).toBe('{\r\n  "🙂": [1, 2]\r\n}');
    expect(await file.actions('{', ['quickfix'])).toEqual([]);
    file.replace('2,', '2');
    await file.messages().toEqual([]);

    await connection.sendRequest('shutdown');
    void connection.sendNotification('exit');
    expect(await once(server, 'exit')).toEqual([0, null]);
  });

  test('that is long has each region, and fix-all makes only the sure repairs', async () => {
    const module = pythonModule(60);
    const doubtful = edited(module, 'total_50(', 'sum(rows)', 'left right');
    const file = (await editorIn(folderWith({}))).open('a.py', edited(doubtful, 'total_3(', '):', ')'));
    await file.messages().toEqual(['Unexpected line end\nExpected: : ->', containing('Unexpected right\n')]);
    const [fixAll, ...others] = await file.actions('import', ['source.fixAll']);
    expect([file.after(fixAll.edit), others]).toEqual([doubtful, []]);
    expect((await file.actions('left')).map(({ title }) => title)).toContain(
      'Make all 2 repairs, of which 1 is a guess',
    );
    const labels = (await file.ask('completion', 'limit=55):\n    """Adds up the first 55 rows."""\n    sizes ')).map(
      ({ label }) => label,
    );
    expect([labels.includes('+='), labels.includes('def')]).toEqual([true, false]);
  });

  test('that is typed quickly is answered for its last version, and never for an earlier one after that', async () => {
    const file = (await editorIn(folderWith({}))).open('a.py', pythonModule(60));
    for (let key = 0; key < 30; key++) file.replace('import', key < 29 ? 'import' : 'import ,');
    await file.messages().toHaveLength(1);
    expect(file.versions().length).toBeLessThan(10);
    expect(file.versions()).toEqual(file.versions().toSorted((a, b) => a - b));
  });

  test('is completed from its grammar, with its own names', async () => {
    const file = (await editorIn(folderWith(PROJECT))).open('a.sum', 'one + two;\nl');
    const labelsAt = async (after) => (await file.ask('completion', after)).map(({ label }) => label).sort();
    expect([await labelsAt('\nl'), await labelsAt('one ')]).toEqual([
      ['let', 'one', 'two'],
      ['+', ';'],
    ]);
  });

  test('follows its grammar, on the disk and in the editor', async () => {
    const folder = folderWith(PROJECT);
    const { open } = await editorIn(folder);
    const file = open('a.sum', 'a - b;');
    await file.messages().toHaveLength(1);
    writeFileSync(path.join(folder, 'sums.nmg'), SUMS.replace('+', '-'));
    await file.messages().toEqual([]);
    const grammar = open('sums.nmg', SUMS.replace('+', '-'));
    grammar.replace('"let" NAME', '"let" NAM');
    await file
      .messages()
      .toEqual([expect.stringMatching(/^Not checked: its grammar has errors.*2:\d+: NAM is not defined/)]);
  });

  test.each([
    ['{"grammars": ', 'is not JSON'],
    ['{"grammars": {"*.sum": "gone.nmg"}}', 'there is no such file'],
    ['{"grammars": {"*.sum": {"grammar": "sums.nmg", "begin": "sum"}}}', '"begin" of "*.sum" is not one of'],
    ['{"grammars": ["sums.nmg"]}', 'must map file patterns'],
  ])('under the mapping %s says why it is not checked', async (mapping, reason) => {
    const { open } = await editorIn(folderWith({ ...PROJECT, 'nearmiss.json': mapping }));
    await open('a.sum', 'a;')
      .messages()
      .toEqual([containing(reason)]);
  });

  test("takes a grammar from the editor's settings or a flag, and is otherwise left alone", async () => {
    const folder = folderWith({ 'sums.nmg': SUMS });
    const { open } = await editorIn(folder, {
      settings: { grammars: { 'one/*': { grammar: 'sums.nmg', start: 'sum' } } },
    });
    await open('one/a', 'a + b;').messages().toEqual(['Unexpected ;\nExpected: +']);
    await open('notes.txt', '(').messages().toEqual([]);
    await open('tsconfig.json', '// note\n{}', 'jsonc').messages().toEqual([]);
    await (
      await editorIn(folder, { flags: ['-g', 'sums.nmg'] })
    )
      .open('notes.txt', 'a')
      .messages()
      .toEqual(['The text ends too soon\nExpected: ; +']);
  });
});

describe('a grammar', () => {
  test("has check's diagnostics, and their fixes", async () => {
    const file = (await editorIn(folderWith({}))).open('a.nmg', 'sum = term "+" trem\nterm = "x"');
    await file.messages().toEqual([containing('trem is not defined')]);
    expect(file.after((await file.actions('tre'))[0].edit)).toBe('sum = term "+" term\nterm = "x"');
    file.replace('term "+" trem', 'term | sum "+" sum');
    await file.messages().toContainEqual(containing('ambiguous'));
  });

  test('has its names followed and renamed across its files', async () => {
    const files = {
      'P.g4': 'parser grammar P;\noptions { tokenVocab = L; }\ns : A s | B A; // A',
      'L.g4': "lexer grammar L;\nA : 'A';\nB : 'b';",
    };
    const { open, uriOf } = await editorIn(folderWith(files));
    const [parser, lexer] = Object.entries(files).map(([name, text]) => open(name, text));
    expect(await parser.ask('definition', ': A')).toEqual([
      { uri: uriOf('L.g4'), range: { start: { line: 1, character: 0 }, end: { line: 1, character: 1 } } },
    ]);
    expect(await lexer.ask('references', '\nA', { context: { includeDeclaration: false } })).toHaveLength(2);
    const edit = await lexer.ask('rename', '\nA', { newName: 'Ay' });
    expect([parser.after(edit), lexer.after(edit)]).toEqual([
      files['P.g4'].replace('A s | B A', 'Ay s | B Ay'),
      files['L.g4'].replace('A :', 'Ay :'),
    ]);
    await expect(lexer.ask('rename', '\nA', { newName: 'B' })).rejects.toThrow('already has a B');
    for (const newName of ['a', 'X Y', ''])
      await expect(lexer.ask('rename', '\nA', { newName })).rejects.toThrow('cannot take the place');
  });
});

test('a text and its grammar get colours, and a file on another computer harms no other', async () => {
  const { open, connection } = await editorIn(folderWith(PROJECT));
  const textDocument = { uri: 'file://server/share/a.json', languageId: 'json', version: 1, text: '[1,]' };
  await connection.sendNotification('textDocument/didOpen', { textDocument });
  const text = open('a.sum', 'a + b;\nc + ;');
  await text.messages().toEqual(['Unexpected ;\nExpected: NAME']);
  const coloursOf = async (document) => (await document.ask('semanticTokens/full', '')).data;
  const [operator, definition] = ['operator', 'function'].map((type) => LEGEND.tokenTypes.indexOf(type));
  expect((await coloursOf(text)).slice(0, 15)).toEqual([
    0,
    2,
    1,
    operator,
    0,
    0,
    3,
    1,
    operator,
    0,
    1,
    2,
    1,
    operator,
    0,
  ]);
  expect((await coloursOf(open('b.nmg', 'top = "x"'))).slice(0, 5)).toEqual([0, 0, 3, definition, 0]);
});

const NEOVIM_SCRIPT = `
  local id = vim.lsp.start_client({ cmd = { vim.env.NODE, vim.env.CLI, 'lsp', '--stdio' }, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, id)
  local function count() return #vim.diagnostic.get(0) end
  assert(vim.wait(30000, function() return count() == 1 end), 'no diagnostic')
  local found = vim.diagnostic.get(0)[1]
  local place = { line = found.lnum, character = 0 }
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, range = { start = place, ['end'] = place }, context = { diagnostics = {} } }
  vim.lsp.util.apply_workspace_edit(vim.lsp.buf_request_sync(0, 'textDocument/codeAction', params, 30000)[id].result[1].edit, 'utf-16')
  assert(vim.wait(30000, function() return count() == 0 end), 'the diagnostic stayed')
  vim.cmd('write')
  io.stdout:write(found.message)`;

test.skipIf(spawnSync('nvim', ['--version']).error)('Neovim shows an error, and makes its repair', () => {
  const folder = folderWith({ ...PROJECT, 'a.sum': 'a + b;\nc + + d;\n', 'script.lua': NEOVIM_SCRIPT });
  const env = { ...process.env, NODE: process.execPath, CLI, XDG_CACHE_HOME: folder, XDG_STATE_HOME: folder };
  const args = ['--headless', '--clean', '-n', 'a.sum', '-c', 'luafile script.lua', '-c', 'quitall!'];
  const { stdout, stderr } = spawnSync('nvim', args, { cwd: folder, env, encoding: 'utf8' });
  expect([stdout, readFileSync(path.join(folder, 'a.sum'), 'utf8')], stderr).toEqual([
    'Unexpected +\nExpected: NAME',
    'a + b;\nc + d;\n',
  ]);
});

test('the VS Code extension packs, with all that it needs but VS Code', () => {
  const folder = folderWith({});
  execFileSync(process.execPath, ['scripts/vsix.js', folder]);
  const files = unzipSync(readFileSync(path.join(folder, 'nearmiss.vsix')));
  const textOf = (name) => Buffer.from(files[`extension/${name}`]).toString();
  const required = textOf(JSON.parse(textOf('package.json')).main).matchAll(/\brequire\("([^"]+)"\)/g);
  expect([...new Set(Array.from(required, ([, name]) => name))].filter((name) => !isBuiltin(name))).toEqual(['vscode']);
});
