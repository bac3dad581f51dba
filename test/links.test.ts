import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Random } from '../core/base/random.ts';
import { linkTo, readLink } from '../renderer/state/link.ts';
import { USUAL_SWITCHES } from '../renderer/state/scene.ts';

const SHARED = {
  name: 'aⁿbⁿ.nmt',
  notation: 'textbook',
  grammar: { text: 'S → aSb | ε\n' },
  parts: {},
  radius: 2,
  input: 'snippet',
  text: 'aab 😀',
  scene: { switches: { ...USUAL_SWITCHES, view: 'Chart' }, picks: { round: 1 }, size: 'half', selected: 1 },
};
const linkOf = (content) => `nearmiss:#nearmiss=1.${deflateSync(content).toString('base64url')}.end`;

test('a link of format 1 opens', async () => {
  const link = readFileSync('test/fixtures/link-1.txt', 'utf8');
  expect(await readLink(link)).toMatchObject({
    ...SHARED,
    scene: { switches: { view: 'Chart' }, picks: { round: 1 } },
  });
});

test('a link comes back whole, even broken into lines', async () => {
  const link = await linkTo(SHARED, 'https://example.test/cs/');
  expect(link).toMatch(/^https:\/\/example\.test\/cs\/#[\w=.-]+$/);
  expect(await readLink(link.replace(/(?<=^.{60}|^.{120})/g, '\r\n'))).toMatchObject(SHARED);
});

test('a link with any one character changed is refused, or is what it was', async () => {
  const link = await linkTo(SHARED);
  const whole = await readLink(link);
  for (let at = link.indexOf('.') + 1; at < link.length - 4; at++) {
    const changed = link.slice(0, at) + (link[at] === 'A' ? 'B' : 'A') + link.slice(at + 1);
    const outcome = await readLink(changed).catch(({ message }) => message);
    if (typeof outcome === 'string') expect(outcome).toMatch(/^This link is damaged/);
    else expect(outcome).toEqual(whole);
  }
});

test.each([
  ['is cut short', 'nearmiss:#nearmiss=1.eJxLy'],
  ['has format 2, which needs a newer Nearmiss', 'nearmiss:#nearmiss=2.x.end'],
  ['is damaged', linkOf('{"name":1}')],
  ['bytes of text in a link: the limit is 2,000,000', linkOf(Buffer.alloc(100_000_000, ' '))],
  ['characters in a link: the limit is 200,000', `nearmiss:#nearmiss=1.${'A'.repeat(300_000)}.end`],
  ['not a link that Nearmiss made', 'https://example.test/#top'],
])('a bad link says that it %s', (message, link) => expect(readLink(link)).rejects.toThrow(message));

test('a view or a step that this release does not know falls back', async () => {
  const scene = { switches: { view: 'Hologram' }, picks: { round: -1, page: 'x', step: 3 } };
  const read = await readLink(linkOf(JSON.stringify({ ...SHARED, scene })));
  expect(read.scene).toEqual({ switches: USUAL_SWITCHES, picks: { step: 3 }, size: 'half', selected: 0 });
});

test('what would make too long a link is refused', async () => {
  const random = new Random(1);
  const text = Array.from({ length: 40_000 }, () => random.fraction().toString(36)).join('');
  await expect(linkTo({ ...SHARED, text })).rejects.toThrow('characters in a link');
});
