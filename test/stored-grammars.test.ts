// Grammars with every directive of a release. results.json is what that release made of them.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { notationOf } from '../core/grammar/notation.ts';
import { compileLanguage } from '../node/library.ts';

const read = (name) => readFileSync(`test/fixtures/grammars-8512887/${name}`, 'utf8');
const shapeOf = ({ name, children }) => (children ? `${name}[${children.map(shapeOf).join(' ')}]` : name);

describe.each(JSON.parse(read('results.json')))(
  '$file with $settings',
  ({ file, settings, converted, texts, habits }) => {
    const includes = { 'orders.table': read('orders.table') };
    const language = compileLanguage(read(file), { notation: notationOf(file), settings, includes });

    test('keeps each rule and directive', () => {
      expect(language.convert('nmg').text.split('\n').filter(Boolean).sort()).toEqual(converted);
    });

    test.each(texts)('reads $text as it did', async ({ text, ...recorded }) => {
      const { tokens } = await language.tokens(text);
      const { trees, parses, diagnostics } = await language.parse(text, { top: 1 });
      expect({
        tokens: tokens.flatMap(({ name, skipped }) => (skipped ? [] : name)).join(' '),
        trees,
        tree: parses.map(shapeOf).join(''),
        diagnostics: diagnostics.map(({ kind, from }) => `${kind} at ${from}`),
      }).toEqual(recorded);
    });

    for (const { text, repaired } of habits)
      test(`still offers the declared repair of ${JSON.stringify(text)}`, async () => {
        expect((await language.repair(text)).repairs.map((repair) => repair.text)).toContain(repaired);
      });
  },
);
