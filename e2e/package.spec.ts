// electron-builder packs the app for Linux, and what it packed is run.
import { listPackage } from '@electron/asar';
import { expect } from '@playwright/test';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { findElectron } from '../scripts/electron.js';
import { folderWith } from '../test/support/cli.ts';
import { launch, test } from './support/app.ts';

test.skip(process.platform !== 'linux', "Elsewhere electron-builder edits Electron's binary");
test.describe.configure({ timeout: 600_000 });

/** Gives the path of what it made. */
function build(target, ending) {
  const { folder, version } = findElectron();
  const output = folderWith({});
  const settings = [`electronDist=${folder}`, `electronVersion=${version}`, `directories.output=${output}`];
  const flags = ['--linux', target, ...settings.map((setting) => `-c.${setting}`)];
  // Without the system's 7-Zip, electron-builder downloads one.
  const sevenZip = spawnSync('which', ['7za'], { encoding: 'utf8' }).stdout.trim();
  const env = { ...process.env, ELECTRON_BUILDER_7ZIP_PATH: sevenZip || undefined };
  execFileSync(process.execPath, ['node_modules/electron-builder/cli.js', ...flags], { env });
  return path.join(
    output,
    readdirSync(output).find((name) => name.endsWith(ending)),
  );
}

async function expectItShows(display, folder, words) {
  const app = await launch(display, { executablePath: path.join(folder, 'nearmiss') });
  await app.ui.offersFirst('insert : )');
  await expect(app.ui.results).toContainText(words);
  await app.quit();
  expect(app.errors).toEqual([]);
}

test(
  'the packaged app holds only what it needs, and ranks on either runtime or says that it cannot',
  { tag: '@desktop' },
  async ({ display }) => {
    const folder = build('dir', 'unpacked');
    const archive = path.join(folder, 'resources', 'app.asar');
    const packed = listPackage(archive).map((name) => name.slice(1));
    const from = (own) => [own, ...readdirSync(own, { recursive: true }).map((name) => `${own}/${name}`)];
    expect(packed.filter((name) => !name.startsWith('node_modules')).sort()).toEqual(
      [
        'LICENSE',
        'package.json',
        'out',
        'assets',
        ...['out/main', 'out/preload', 'out/renderer', 'assets/models'].flatMap(from),
      ].sort(),
    );
    expect(packed.filter((name) => /^node_modules\/[^/]+$/.test(name)).sort()).toEqual(
      ['common', 'node'].map((name) => `node_modules/onnxruntime-${name}`),
    );
    const binaries = packed.filter((name) => /\.(node|dll|dylib|so[.\d]*)$/.test(name));
    expect(binaries.map((name) => name.split('/').slice(-3, -1).join('-'))).toEqual(
      Array(2).fill(`linux-${process.arch}`),
    );
    expect(binaries.filter((name) => !existsSync(`${archive}.unpacked/${name}`))).toEqual([]);

    const wasm = path.join(`${archive}.unpacked`, 'out', 'main', 'ort-wasm-simd-threaded.wasm');
    const aside = path.join(folder, 'aside.wasm');
    execFileSync('mv', [wasm, aside]);
    await expectItShows(display, folder, 'neural order');
    rmSync(`${archive}.unpacked/node_modules`, { recursive: true });
    await expectItShows(display, folder, 'Counts ranked instead');
    execFileSync('mv', [aside, wasm]);
    await expectItShows(display, folder, 'neural order');
  },
);

test('the Linux archive unpacks and runs', { tag: ['@desktop', '@slow'] }, async ({ display }) => {
  const folder = folderWith({});
  execFileSync('tar', ['-xzf', build('tar.gz', '.tar.gz'), '-C', folder, '--strip-components=1']);
  await expectItShows(display, folder, 'neural order');
});
