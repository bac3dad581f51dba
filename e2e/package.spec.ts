// electron-builder checks its configuration against its schema and packs the app for real, around an empty file in
// the place of Electron's binary. What it packed then runs on the stand-in.
import { extractAll, listPackage } from '@electron/asar';
import { expect, test } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { folderWith } from '../test/support/cli.ts';
import { launch } from './support/electron.ts';
import { partsOf } from './support/window.ts';

test.skip(process.platform !== 'linux', "Elsewhere electron-builder edits Electron's binary");

let archive;

test.beforeAll(() => {
  const electron = folderWith({ electron: '' });
  const output = folderWith({});
  mkdirSync(path.join(electron, 'resources'));
  const flags = ['--dir', `-c.electronDist=${electron}`, `-c.directories.output=${output}`];
  execFileSync(process.execPath, ['node_modules/electron-builder/cli.js', ...flags]);
  const unpacked = readdirSync(output).find((name) => name.endsWith('unpacked'));
  archive = path.join(output, unpacked, 'resources', 'app.asar');
});

test('it holds the built app, the models and ONNX Runtime for one system, and no more', () => {
  const packed = listPackage(archive).map((name) => name.slice(1));
  const below = (folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`);
  expect(packed.filter((name) => !name.startsWith('node_modules')).sort()).toEqual(
    ['LICENSE', 'package.json', 'out', ...below('out'), 'assets', 'assets/models', ...below('assets/models')].sort(),
  );
  expect(packed.filter((name) => /^node_modules\/[^/]+$/.test(name)).sort()).toEqual(
    ['common', 'node', 'web'].map((name) => `node_modules/onnxruntime-${name}`),
  );
  const binaries = packed.filter((name) => /\.(node|dll|dylib|so[.\d]*)$/.test(name));
  expect(binaries.map((name) => name.split('/').slice(-3, -1).join('-'))).toEqual(
    Array(2).fill(`linux-${process.arch}`),
  );
  expect(binaries.filter((name) => !existsSync(`${archive}.unpacked/${name}`))).toEqual([]);
});

for (const [kept, removed] of [
  ['node', 'web'],
  ['web', 'node'],
]) {
  test(`it ranks by its networks, on onnxruntime-${kept} alone`, async ({ page }) => {
    const appFolder = folderWith({});
    extractAll(archive, appFolder);
    rmSync(path.join(appFolder, 'node_modules', `onnxruntime-${removed}`), { recursive: true });
    const shell = await launch(page, { appFolder });
    await partsOf(page).offersFirst('insert : )');
    await expect(partsOf(page).results).toContainText('neural order');
    await shell.quit();
  });
}
