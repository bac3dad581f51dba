import { describe, expect, test } from 'vitest';
import { terminalNames } from '../core/grammar/grammar.ts';
import { compile } from '../core/language/compile.ts';
import { grammarFor } from '../core/lexer/declarations.ts';
import { lex } from '../core/lexer/lexer.ts';
import { BUILTINS } from '../grammars/index.ts';
import { builtinLanguage } from '../node/library.ts';
import { MODELS } from '../node/models.ts';
import { expectExampleMet } from './support/examples.ts';
import { mutated } from './support/mutate.ts';
import { seeded } from './support/random.ts';

const applied = (text, edits) =>
  edits.reduceRight((rest, { from, to, insert }) => rest.slice(0, from) + insert + rest.slice(to), text);

describe.each(BUILTINS)('$name', (builtin) => {
  const language = builtinLanguage(builtin.name);
  const { grammar } = compile(builtin.source, builtin, { models: MODELS });

  test('compiles with no diagnostic, and opens on a text that needs repair', async () => {
    expect(language.diagnostics).toEqual([]);
    expect((await language.repair(grammar.examples[0].text)).repairs).not.toEqual([]);
  });

  test.each(grammar.examples)('meets its example $text', (example) => expectExampleMet(language, example));

  test('repairs mangled examples into valid texts that read back as their tokens', async () => {
    const random = seeded(builtin.name.length);
    const pieces = [
      ...grammar.terminals.flatMap(({ text }) => text ?? []),
      '\n',
      '\n  ',
      '?',
      '"',
      '🙂',
      '\u00a0',
      '\\',
    ];
    const comments = (text) =>
      lex(grammar, text)
        .skipped.map(({ from, to }) => text.slice(from, to).trim())
        .filter((comment) => comment.length > 1);
    let checked = 0;
    for (let round = 0; round < (builtin.name === 'python' ? 400 : 60); round++) {
      const text = mutated(random.pick(grammar.examples).text, pieces, random);
      const { repairs, radius } = await language.repair(text);
      expect(new Set(repairs.map((repair) => repair.tokens.join(' '))).size).toBe(repairs.length);
      expect(repairs.map(({ score }) => score)).toEqual(repairs.map(({ score }) => score).sort((a, b) => b - a));
      for (const repair of repairs) {
        const label = JSON.stringify([text, repair.text]);
        const bounds = repair.edits.flatMap(({ from, to }) => [from, to]);
        expect(bounds, label).toEqual(bounds.toSorted((a, b) => a - b));
        expect(applied(text, repair.edits), label).toBe(repair.text);
        expect(repair.text.isWellFormed(), label).toBe(true);
        expect(terminalNames(grammar, lex(grammarFor(grammar, text), repair.text).word), label).toEqual(repair.tokens);
        // A gesture may turn another language's comment into one of this language.
        const [before, after] = [text, repair.text].map((each) => comments(each).join('').replaceAll(' ', ''));
        // A keystroke may touch a comment, and then has to say so.
        if (!('characters' in repair.parts))
          expect(after, label)['gesture' in repair.parts ? 'toContain' : 'toBe'](before);
        else if (!after.includes(before) || repair.parts.comments < 0) expect(repair.losses, label).not.toEqual([]);
        // One act may change many tokens, and so go past the radius.
        if (
          !grammar.checker &&
          !['gesture', 'characters', 'moves', 'finish', 'rewrites'].some((name) => name in repair.parts)
        )
          expect(repair.distance, label).toBeLessThanOrEqual(radius);
        checked++;
      }
      if (repairs.length > 0) expect((await language.parse(repairs[0].text)).valid).toBe(true);
    }
    expect(checked).toBeGreaterThan(100);
  });
});

test('JSON agrees with JSON.parse on mangled documents', async () => {
  const random = seeded(1);
  const isJson = (text) => {
    try {
      return JSON.parse(text) !== undefined;
    } catch {
      return false;
    }
  };
  const pieces = [...'{}[],:"\\-+.0eE\n\t\u00a0\f', 'null', '1e5', '"\\u12"', '"\\u1234"'];
  for (let round = 0; round < 500; round++) {
    const text = mutated('{"a": [10, -2.5e3, true], "b\\n": {"c": null}}', pieces, random);
    const { valid, repairs } = await builtinLanguage('json').repair(text);
    expect(valid, text).toBe(isJson(text));
    expect(repairs.filter((repair) => !isJson(repair.text))).toEqual([]);
  }
});
