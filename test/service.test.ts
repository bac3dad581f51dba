import { expect, test } from 'vitest';
import { EngineClient } from '../core/protocol/client.ts';
import { EngineMethods } from '../core/service/methods.ts';
import { EngineConnection } from '../core/service/server.ts';
import { BUILTINS } from '../grammars/index.ts';
import { MODELS } from '../node/models.ts';

const methods = new EngineMethods(BUILTINS, { models: MODELS });
const request = (name, text, options = {}) => ({
  grammar: BUILTINS.find((builtin) => builtin.name === name),
  text,
  options,
});
const overTheWire = (message) => JSON.parse(JSON.stringify(message));

function connect(client = new EngineClient()) {
  const replies = [];
  const engine = new EngineConnection(methods, (reply) => {
    replies.push(reply);
    client.receive(overTheWire(reply));
  });
  client.connect((message) => engine.receive(overTheWire(message)));
  return { client, engine, replies };
}

test.each([
  ['dyck', '( )', 'valid'],
  ['dyck', '( ) )', 'repair'],
  ['dyck', '( _', 'complete'],
  ['python', 'for _ in x: pass', 'valid'],
  ['json', '[_]', 'complete'],
])('in %s, %j is analysed as %s', async (name, text, mode) => {
  expect((await connect().client.call('analyze', request(name, text))).mode).toBe(mode);
});

test('highlights come first, and a search that is under way can be cancelled', async () => {
  const { client, replies } = connect();
  const controller = new AbortController();
  const endless = client.call('analyze', request('python', 'f(1', { all: true, radius: 8 }), {
    signal: controller.signal,
    onProgress: () => setTimeout(() => controller.abort()),
  });
  await expect(endless).rejects.toThrow('aborted');
  expect((await client.call('analyze', request('python', 'f(1)'))).mode).toBe('valid');
  const highlights = [
    { from: 1, to: 2, role: 'operator' },
    { from: 2, to: 3, role: 'number' },
  ];
  expect(replies.filter(({ id }) => id === 0)).toEqual([{ id: 0, progress: { highlights } }]);
});

test('a call is repeated on a new engine, but not without end', async () => {
  const client = new EngineClient();
  const deadEngine = () => undefined;
  client.connect(deadEngine);
  const survivor = client.call('analyze', request('dyck', '()'));
  connect(client);
  expect(await survivor).toEqual({ mode: 'valid', trees: '1', doubts: [] });

  client.connect(deadEngine);
  const killer = client.call('languages', null);
  client.connect(deadEngine);
  connect(client);
  await expect(killer).rejects.toThrow('stopped twice');
});

test('a bad call is answered with an error, and junk is ignored', async () => {
  const { client, engine, replies } = connect();
  for (const junk of [null, 5, {}, { id: 99, method: 'cancel' }]) engine.receive(junk);
  await expect(client.call('toString', null)).rejects.toThrow('no method toString');
  await expect(client.call('analyze', request('dyck', ')', { radius: 99 }))).rejects.toThrow('the limit is 12');
  expect(replies.filter((reply) => !('progress' in reply))).toHaveLength(2);
});

test("a scan colours a grammar that has errors, and finds its names in the grammar's other files", async () => {
  const files = [
    { name: 'P.g4', text: '// Licence\ntop : NAME other ( ;' },
    { name: 'L.g4', text: 'NAME : [a-z]+ ;' },
  ];
  const scan = await connect().client.call('scan', { notation: 'antlr', files, shown: 0 });
  expect(scan.highlights[1]).toEqual({ from: 11, to: 14, role: 'definition' });
  expect(scan.occurrences.map(({ name }) => name)).toEqual(['top', 'NAME']);
  expect(scan.elsewhere).toEqual([{ file: 'L.g4', name: 'NAME', from: 0, to: 4, isDefinition: true }]);
  expect(scan.opensAt).toBe(11);
});

test('a part is found among the offered files, also by way of one that the grammar has already', async () => {
  const grammar = { name: 'A.g4', text: 'grammar A; import B; a : b ;' };
  const known = [{ name: 'B.g4', text: 'grammar B; import C; b : c ;' }];
  const offered = ['notes.txt', 'C.g4'].map((name) => ({ name, text: "grammar C; c : 'c' ;" }));
  expect(await connect().client.call('parts', { grammar, offered, known })).toEqual([{ name: 'C.g4', place: 1 }]);
});

test('an amendment replaces an earlier start, and a test that the notation cannot hold is refused', async () => {
  const { client } = connect();
  const grammar = { source: 'S → A\n@start S\nA → a\n', notation: 'textbook' };
  expect(await client.call('amend', { grammar, directive: '@start A' })).toEqual({
    from: 6,
    to: 14,
    insert: '@start A',
  });
  const test = { expectation: 'valid', text: 'a\na' };
  await expect(client.call('amend', { grammar, test })).rejects.toThrow('an example is one line');
});
