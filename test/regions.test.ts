import { describe, expect, test } from 'vitest';
import { runToEnd } from '../core/base/budget.ts';
import { readGrammar } from '../core/language/read.ts';
import { lex } from '../core/lexer/lexer.ts';
import { recognize } from '../core/parsers/recognizer.ts';
import { excerptOf } from '../core/repair/regions/excerpt.ts';
import { IncrementalRecognizer } from '../core/repair/verify/incremental-recognizer.ts';
import { prefixGrammarOf } from '../core/repair/propose/tokens/search.ts';
import { States } from '../core/repair/regions/states.ts';
import { applied } from '../core/base/edits.ts';
import { builtinLanguage, compileLanguage } from '../node/library.ts';
import { jsonDocument, pythonModule, edited, withThreeErrors } from './support/long-texts.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';

const [python, json] = ['python', 'json'].map((name) => builtinLanguage(name));
const MODULE = pythonModule(40);
const DOCUMENT = jsonDocument(60);

describe('a long Python file', () => {
  test('keeps a line that needs no repair, however odd it looks', async () => {
    const odd = '        unittest.case.warnings = self.old_unittest_module\n';
    const method = `class Test:\n    def tearDown(self):\n${odd}        super(Test, self.tearDown()\n`;
    const { fixed, text } = await python.fix(`import unittest\n\n\n${method}\n\n${MODULE}`);
    expect(fixed).toBe(true);
    expect(text).toContain(odd);
  });

  test('that is valid is left as it is', async () => {
    expect(await python.fix(MODULE)).toEqual({
      valid: true,
      fixed: true,
      text: MODULE,
      edits: [],
      regions: [],
      notes: [],
      doubts: [],
    });
  });

  test.each(['\n', '\r\n', '\r'])(
    'gets each region its own list, in its own offsets, with line ends %j',
    async (end) => {
      const saved = (text) => `\uFEFF${text.replaceAll('\n', end)}`;
      const broken = saved(withThreeErrors(MODULE));
      const { valid, fixed, text, edits, regions } = await python.fix(broken, { top: 3 });
      expect({ valid, fixed, text }).toEqual({ valid: false, fixed: true, text: saved(MODULE) });
      expect(applied(broken, edits)).toBe(text);
      expect(regions.map(({ diagnostic }) => diagnostic.line)).toEqual([40, 179, 337]);
      for (const region of regions) {
        expect(region.repairs.length).toBeGreaterThan(1);
        for (const repair of region.repairs) {
          const all = regions.flatMap((each) => (each === region ? repair : each.repairs[0]).edits);
          expect((await python.repair(applied(broken, all))).valid).toBe(true);
        }
      }
    },
  );

  test.each([
    ['a closer on a line of its own', '    }\n', '    \n'],
    ['an opener at the end of a line', '= {', '= '],
    ['a misspelt keyword', 'return', 'retrun'],
    ['a stray bracket', 'row[0]', 'row[0]]'],
    ['an unclosed string', '"small"', '"small'],
  ])('is restored after %s', async (_, from, to) => {
    expect((await python.fix(edited(MODULE, 'total_20(', from, to))).text).toBe(MODULE);
  });

  test('has a region with no repair reported and left alone, and the later ones repaired', async () => {
    const prose = (text) =>
      edited(text, 'total_8(', '    return', '    we have yet to work out what goes here at all\n    return');
    const { fixed, text, regions } = await python.fix(prose(withThreeErrors(MODULE)));
    expect({ fixed, text }).toEqual({ fixed: false, text: prose(MODULE) });
    expect(regions.map(({ repairs }) => repairs.length)).toEqual([1, 0, 1, 1]);
  });

  test('has its placeholders where the repair writes them', async () => {
    const broken = edited(MODULE, 'total_20(', 'for row in', 'for in');
    const { regions } = await python.fix(broken, { top: 10 });
    const { edits, placeholders } = regions[0].repairs.find((each) => each.placeholders.length > 0);
    const [{ from, to }] = placeholders;
    expect(applied(broken, edits).slice(from - 4, to + 3)).toMatch(/^for \w+ in$/);
  });

  test('says where it stopped when time runs out', async () => {
    const broken = withThreeErrors(MODULE);
    expect(await python.fix(broken, { timeout: 0 })).toMatchObject({
      fixed: false,
      text: broken,
      notes: ['Time ran out, so the text after line 40 was not checked.'],
    });
  });
});

describe('a JSON file', () => {
  test('gets back two closers that the parser misses only at its end', async () => {
    const broken = edited(edited(DOCUMENT, '"id40"', '      },', '      ,'), '"id5"', '\n    },', '\n    ,');
    const { text, regions } = await json.fix(broken);
    expect(text).toBe(DOCUMENT);
    expect(regions[0].diagnostic.message).toBe('The text ends too soon');
  });

  test('loses a doubled comma, and gains no value', async () => {
    expect((await json.fix(edited(DOCUMENT, '"id9"', '"a",', '"a",,'))).text).toBe(DOCUMENT);
  });

  test('loses its comments, but not an address whose string has lost a quote', async () => {
    const { text } = await json.fix('{\n  // links\n  "home": http://example.org/a",\n  "files": src/**/*.js"\n}');
    expect(JSON.parse(text)).toEqual({ home: 'http://example.org/a', files: 'src/**/*.js' });
  });

  test('that is empty is not filled with a guess', async () => {
    expect(await json.fix('\n')).toMatchObject({ fixed: false, text: '\n', regions: [{ repairs: [] }] });
  });

  test('on one line is repaired too', async () => {
    const line = JSON.stringify(JSON.parse(DOCUMENT));
    expect((await json.fix(edited(edited(line, '"id9"', ',', ''), '"id50"', '[', ''))).text).toBe(line);
  });

  test('has a habit undone everywhere as one region', async () => {
    const habits = DOCUMENT.replace(/"(\w+)":/g, '$1:')
      .replaceAll('"', "'")
      .replaceAll('null', 'None, // unknown');
    const { text, regions } = await json.fix(habits);
    expect([text, regions.length]).toEqual([DOCUMENT, 1]);
  });

  test('is given up after the most regions, with a note', async () => {
    const { regions, notes } = await json.fix(`[\n${`[${'1, '.repeat(40)}1 2],\n`.repeat(205)}0]`, {
      ranker: 'distance',
      radius: 1,
    });
    expect(regions).toHaveLength(201);
    expect(notes.join()).toContain('The limit is 200 broken regions');
  });

  test('that is nested too deep names the limit', async () => {
    const { fixed, notes } = await json.fix('['.repeat(100_000));
    expect([fixed, notes.join()]).toEqual([false, expect.stringContaining('the limit is 1,000')]);
  });
});

describe("a grammar of the user's own", () => {
  test.each([
    ['left', 'S -> S ; T | T'],
    ['right', 'S -> T ; S | T'],
  ])('folds a %s recursion, inside keywords', async (_, list) => {
    const language = compileLanguage(`START -> S\n${list}\nT -> x = y | begin S end`);
    const block = (count) => Array(count).fill('x = y').join(' ;\n');
    const start = `${`begin ${block(3)} end ;\n`.repeat(100)}begin ${block(400)} ;\n`;
    const { text, regions } = await language.fix(`${start}x y ;\n${block(400)}`);
    expect([text, regions.length]).toEqual([`${start}${block(401)} end`, 2]);
  });

  test('keeps to its table', async () => {
    const sum = (middle) => `=${'SUM(A1,B2)+'.repeat(150)}${middle}${'+ABS(C3)'.repeat(150)}`;
    expect((await builtinLanguage('excel').fix(sum('IF(ISBLANK(A1,1,2)'))).text).toBe(sum('IF(ISBLANK(A1),1,2)'));
  });
});

describe('on random grammars', () => {
  const usable = Array.from({ length: 80 }, (_, seed) => seed).flatMap((seed) => {
    const random = seeded(seed);
    const { grammar } = readGrammar(plainSource(randomRules(random)), 'plain');
    return grammar ? { seed, random, grammar } : [];
  });
  const verdictOf = (grammar, word) => runToEnd(recognize(grammar, word));
  const wordsUpTo = ({ terminalCount }, length) => {
    const words = [''];
    for (const word of words)
      for (let terminal = 0; terminal < terminalCount && word.length < length; terminal++)
        words.push(word + String.fromCharCode(terminal));
    return words;
  };

  test('the prefix grammar has just the starts of sentences', () => {
    for (const { seed, grammar } of usable)
      for (const word of wordsUpTo(grammar, 4).slice(1))
        expect(verdictOf(prefixGrammarOf(grammar), word).valid, `seed ${seed}`).toBe(
          verdictOf(grammar, word).errorAt === word.length,
        );
  });

  test('a folded text goes on in just the ways that the whole one does', () => {
    let folded = 0;
    for (const { seed, random, grammar } of usable) {
      let text = '';
      for (let draw = 0; draw < 150; draw++) {
        const longer = `${text}${random.pick(['a', 'b', 'c'])}\n`;
        const { word } = lex(grammar, longer);
        if (word.length <= 40 && verdictOf(grammar, word).errorAt === word.length) text = longer;
      }
      const recognizer = new IncrementalRecognizer(grammar);
      const pass = runToEnd(recognizer.read(`${text}?`));
      const { folds } = excerptOf(grammar, pass, new States(grammar, recognizer.parser), { before: 2, after: 5 });
      const short = applied(
        `${text}?`,
        folds.map((fold) => ({ ...fold, insert: '' })),
      ).slice(0, -1);
      if (short === text) continue;
      folded++;
      const [whole, abridged] = [text, short].map((each) => lex(grammar, each).word);
      for (const ending of wordsUpTo(grammar, 3))
        expect(verdictOf(grammar, abridged + ending).valid, `seed ${seed}`).toBe(
          verdictOf(grammar, whole + ending).valid,
        );
    }
    expect(folded).toBeGreaterThan(10);
  });
});

test('whatever the errors, the edits give the text, and JSON.parse agrees with `fixed`', async () => {
  const { below, pick } = seeded(7);
  for (let round = 0; round < 8; round++) {
    let broken = jsonDocument(12);
    for (let errors = 1 + below(6); errors > 0; errors--) {
      const at = below(broken.length);
      broken =
        broken.slice(0, at) +
        pick(['', '"', '{', ']', ',', '\\', ' @ @ @ @ @ @ ', '🙂']) +
        broken.slice(at + pick([0, 1, 30]));
    }
    const { fixed, text, edits } = await json.fix(broken);
    expect(applied(broken, edits)).toBe(text);
    expect(edits.every(({ from }, at) => at === 0 || edits[at - 1].to < from)).toBe(true);
    if (fixed) JSON.parse(text);
    else expect(() => JSON.parse(text), `round ${round}`).toThrow();
  }
});
