import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { builtinLanguage } from '../node/library.ts';
import { folderWith } from './support/cli.ts';

test("a user's bundler takes the library for a browser, with nothing of Node's, and it repairs as Node's does", async () => {
  const root = folderWith({
    'main.js': "export * from 'nearmiss';",
    'node_modules/.keep': '',
    'package.json': '{"type":"module"}',
  });
  symlinkSync(process.cwd(), path.join(root, 'node_modules', 'nearmiss'), 'junction');
  const lib = { entry: 'main.js', formats: ['es'], fileName: 'main' };
  await build({ root, configFile: false, logLevel: 'error', build: { lib, minify: false } });
  // An example of JavaScript's grammar imports from Node too, inside a string.
  const ofNode = /^import .*["']node:|(?:import|require)\(["']node:|browser.external/m;
  for (const name of readdirSync(path.join(root, 'dist')))
    expect(ofNode.exec(readFileSync(path.join(root, 'dist', name), 'utf8'))?.[0]).toBeUndefined();

  const bundled = await import(/* @vite-ignore */ pathToFileURL(path.join(root, 'dist', 'main.js')).href);
  expect(Object.keys(bundled).sort()).toEqual(Object.keys(await import('../node/library.ts')).sort());
  for (const [name, text] of [
    ['python', 'print(len(rows)'],
    ['sql', 'SELECT a FORM t WHERE b'],
    ['dyck', '( ) )'],
  ]) {
    const [theirs, ours] = [bundled.builtinLanguage(name), builtinLanguage(name)].map((language) =>
      language.repair(text, { ranker: 'counts' }),
    );
    expect((await theirs).repairs).toEqual((await ours).repairs);
  }
});
