import * as fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { decode, encode, EncodingError } from '../core/base/encoding.ts';
import { FileChangedError, readSource, writeSource } from '../node/files.ts';
import { folderWith } from './support/cli.ts';
import { seeded } from './support/random.ts';

const fileWith = (content) => path.join(folderWith({ 'a.txt': content }), 'a.txt');
const isPosix = process.platform !== 'win32';

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16LE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['Windows-1252', (text) => Buffer.from(text.replace('€', '\x80'), 'latin1')],
])('an edit to a file in %s changes no other byte', async (encoding, bytesOf) => {
  const file = fileWith(bytesOf('é €\r\n\tf(x\rlast\u00a0\nno end'));
  const source = await readSource(file);
  expect(source.encoding).toBe(encoding);
  const written = await writeSource(source, source.text.replace('f(x', 'f(ü)'));
  expect(fs.readFileSync(file)).toEqual(bytesOf('é €\r\n\tf(ü)\rlast\u00a0\nno end'));
  expect(written).toEqual(await readSource(file));
});

test('whatever bytes can be read are written back the same', () => {
  const { below, pick, several } = seeded(3);
  const encodings = new Set();
  for (let round = 0; round < 3_000; round++) {
    const mark = pick([[], [], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf]]);
    const bytes = Uint8Array.from([...mark, ...several(below(7), () => below(pick([128, 256])))]);
    let decoded;
    try {
      decoded = decode(bytes, 'f');
    } catch (error) {
      expect(error.message).toMatch(/^f (starts as UTF-\w+, but|has NUL bytes)/);
      continue;
    }
    encodings.add(decoded.encoding);
    expect(encode(decoded, 'f')).toEqual(bytes);
  }
  expect(encodings.size).toBe(4);
});

test('a file that is marked as UTF-8 is not read as anything else', () => {
  expect(() => decode(Buffer.from([0xef, 0xbb, 0xbf, 0xe9]), 'f')).toThrow('f starts as UTF-8, but');
});

test.each([
  [[0xe9], 'é\r\na → b', ':2:3: → (U+2192) cannot be written in a Windows-1252 text file'],
  [[0xe9], '\x80', ':1:1: U+0080 cannot'],
  [[0x61], '🙂\ud800', ':1:2: U+D800 cannot be written in a UTF-8 text file'],
])('a character that does not fit is named, and the file stays', async (bytes, text, complaint) => {
  const file = fileWith(Buffer.from(bytes));
  const writing = writeSource(await readSource(file), text);
  await expect(writing).rejects.toThrow(EncodingError);
  await expect(writing).rejects.toThrow(complaint);
  expect([...fs.readFileSync(file)]).toEqual(bytes);
});

test('a file that has changed or gone is left so, even if its size and time are the same', async () => {
  const file = fileWith('mine');
  const source = await readSource(file);
  const { atime, mtime } = fs.statSync(file);
  fs.writeFileSync(file, 'hers');
  fs.utimesSync(file, atime, mtime);
  await expect(writeSource(source, 'new')).rejects.toThrow(FileChangedError);
  expect(fs.readFileSync(file, 'utf8')).toBe('hers');
  fs.rmSync(file);
  await expect(writeSource(source, 'new')).rejects.toThrow('was moved or deleted');
  expect(fs.readdirSync(path.dirname(file))).toEqual([]);
});

test.runIf(isPosix)('a file is replaced whole, behind its link, with its permissions and its owner', async () => {
  const file = fileWith('old');
  fs.symlinkSync(file, `${file}.link`);
  if (process.getuid() === 0) fs.chownSync(file, 1234, 2345);
  fs.chmodSync(file, 0o751);
  const { mode, uid, gid } = fs.statSync(file);
  const reader = fs.openSync(file, 'r');
  await writeSource(await readSource(`${file}.link`), 'new');
  expect([fs.readFileSync(file, 'utf8'), fs.readFileSync(reader, 'utf8')]).toEqual(['new', 'old']);
  expect(fs.statSync(file)).toMatchObject({ mode, uid, gid });
  expect(fs.lstatSync(`${file}.link`).isSymbolicLink()).toBe(true);
  fs.closeSync(reader);
});

test('a file with the longest name can be written, and a folder cannot', async () => {
  const folder = folderWith({});
  const file = path.join(folder, 'n'.repeat(isPosix ? 255 : 100));
  await writeSource({ path: file, encoding: 'UTF-8' }, 'text');
  expect(fs.readFileSync(file, 'utf8')).toBe('text');
  await expect(writeSource({ path: folder, encoding: 'UTF-8' }, '')).rejects.toThrow('it is a folder');
});
