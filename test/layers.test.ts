import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint();

test.each([
  ['core/lexer/a.ts', '../grammar/grammar.ts', true],
  ['core/grammar/a.ts', '../lexer/lexer.ts', false],
  ['core/engine/cpu/a.ts', '../../repair/source/ngram.ts', false],
  ['core/service/a.ts', '../../grammars/index.ts', false],
  ['core/base/a.ts', 'node:fs', false],
  ['cli/a.ts', '../electron/shell.ts', false],
  ['renderer/state/a.ts', '../../core/protocol/index.ts', true],
  ['renderer/state/a.ts', '../../core/protocol/gpu.ts', false],
  ['renderer/state/a.ts', '../../core/base/text.ts', false],
  ['renderer/gpu.ts', '../core/protocol/gpu.ts', true],
  ['renderer/gpu.ts', '../core/engine/gpu/remote.ts', false],
  ['renderer/state/a.ts', '../../core/engine/cpu/engine.ts', false],
])('%s importing %s is allowed: %s', async (filePath, source, isAllowed) => {
  const [{ messages }] = await eslint.lintText(`export * from '${source}';\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(isAllowed ? [] : ['@typescript-eslint/no-restricted-imports']);
});

test('the window imports no type from behind the protocol', async () => {
  const source = "export type { Span } from '../core/base/text.ts';\n";
  const [{ messages }] = await eslint.lintText(source, { filePath: 'renderer/a.ts' });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(['@typescript-eslint/no-restricted-imports']);
});

test.each([
  ['core/base/text.ts', "export type { Change } from './edits.ts';", 'house/no-circles'],
  ['core/base/a.ts', 'export const [a, b] = [1, 2];', 'no-restricted-syntax'],
  ['core/base/a.ts', 'export const size = new Set().add(1).size;', 'no-restricted-syntax'],
])('in %s, %s is refused', async (filePath, source, rule) => {
  const [{ messages }] = await eslint.lintText(`${source}\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual([rule]);
});
