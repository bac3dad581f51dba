// `npm run conformance -- objections` asks every tool about the same cases. antlr-ng is asked here too.
import { expect, test } from 'vitest';
import { askTool, compilingOf, FAULTY, fixedOf, objectionsTo } from '../bench/home-tools/objections.ts';
import { randomRules } from '../bench/home-tools/random-grammars.ts';
import { Random } from '../core/base/random.ts';
import { compileLanguage, diffLanguages } from '../node/library.ts';

async function expectSameLanguage(tool, before, after) {
  const languages = [before, after].map((text) => compileLanguage(...compilingOf(tool, text)));
  expect((await diffLanguages(...languages, { length: 6 })).witness, after).toBe(null);
}

test.each(FAULTY)('$title', async (faulty) => {
  const { tool, verdict, words, hasFix, source } = faulty;
  const messages = (await objectionsTo(tool, source)).map(({ message }) => message);
  if (verdict === 'takes') expect(messages).toEqual([]);
  else expect(messages.find((message) => message.includes(words)) ?? messages.join()).toContain(`${tool} ${verdict}`);
  if (words) expect(messages.join()).toContain(words);
  const fixed = await fixedOf(faulty);
  expect(fixed !== undefined).toBe(hasFix);
  if (!hasFix) return;
  expect(await objectionsTo(tool, fixed), fixed).toEqual([]);
  await expectSameLanguage(tool, source, fixed);
});

test('on random rules, we refuse what ANTLR does, and it takes the fix', async () => {
  let fixes = 0;
  for (let seed = 1; seed <= 40; seed++) {
    const rules = randomRules(new Random(seed), ["'a'", "'b'", "'c'?", "('a' | one)"]);
    const lines = rules.map(([name, sides]) => `${name} : ${sides.map((side) => side.join(' ')).join(' | ')} ;`);
    const source = `grammar A;\nwhole : top EOF ;\n${lines.join('\n')}\n`;
    const isRefused = (await objectionsTo('ANTLR', source)).some(({ severity }) => severity === 'error');
    if (askTool('ANTLR', source) === 'refuses') expect(isRefused, source).toBe(true);
    const fixed = await fixedOf({ tool: 'ANTLR', source });
    if (fixed === undefined) continue;
    fixes++;
    expect(askTool('ANTLR', fixed), fixed).toBe('takes');
    await expectSameLanguage('ANTLR', source, fixed);
  }
  expect(fixes).toBeGreaterThan(15);
});
