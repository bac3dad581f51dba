import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { asEdited, asSaved } from '../core/base/line-ends.ts';
import { readStored } from '../renderer/state/stored.ts';
import { seeded } from './support/random.ts';

test.each([
  ['a\r\nb\r\n', 'a\nnew\nb\n', 'a\r\nnew\r\nb\r\n'],
  ['\uFEFFa\rb', 'a\nb\nc', '\uFEFFa\rb\rc'],
  ['a\nb\r\nc\n', 'a\nB\nnew\nc\n', 'a\nB\r\nnew\r\nc\n'],
  ['a\rb\nc\r\n', 'c\n', 'c\r\n'],
  ['a\rb\nc\r\n', 'a\n\nc\n', 'a\r\rc\r\n'],
  ['', 'a\n', 'a\n'],
])('%j, edited to %j, is saved as %j', (saved, edited, expected) => {
  expect(asSaved(edited, saved)).toBe(expected);
});

test('lines that are not touched keep their own ends, whatever is done to the others', () => {
  const { below, pick, several } = seeded(2);
  for (let round = 0; round < 1_000; round++) {
    const lines = several(below(9), (_, index) => `line ${index}${pick(['\n', '\r\n', '\r'])}`);
    const fates = lines.map((line) => pick([line, line, '', '\n', 'other\n', `new\n${line}`]));
    const saved = lines.join('');
    const edited = fates.map(asEdited).join('');
    const result = asSaved(edited, saved);
    expect(asSaved(asEdited(saved), saved)).toBe(saved);
    expect(asEdited(result)).toBe(edited);
    expect(result.match(/line \d(\r\n|\r|\n)/g) ?? []).toEqual(lines.filter((line, at) => fates[at].endsWith(line)));
  }
});

test.each([
  ['', 'it is not JSON'],
  ['null', 'damaged at its start'],
  ['{"workspaces": []}', 'damaged at format'],
  ['{"format": 1, "workspaces": [{"notation": "plain", "grammar": {"name": "a"}}]}', 'workspaces.0.grammar.saved'],
  ['{"format": 7}', 'has format 7, which needs a newer Nearmiss'],
])('the stored work %j is refused', (text, complaint) => {
  expect(() => readStored(text)).toThrow(complaint);
});

test('work of format 1 is read, and fields of a later release are passed over', () => {
  const text = readFileSync('test/fixtures/workspace-1.json', 'utf8');
  expect(readStored(text)).toEqual(JSON.parse(text, (key, value) => (key === 'aLaterField' ? undefined : value)));
});

test('no field is lost of the work that release 8512887 wrote', () => {
  const text = readFileSync('test/fixtures/workspace-8512887.json', 'utf8');
  expect(readStored(text)).toEqual(JSON.parse(text));
});
