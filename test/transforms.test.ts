import { describe, expect, test } from 'vitest';
import { readGrammar } from '../core/language/read.ts';
import { transformSteps, TRANSFORMS } from '../core/tools/transforms/transforms.ts';
import { builtinLanguage, compileLanguage, diffLanguages } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { sentencesOf } from './support/oracle.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';
import { stagesOf } from './support/stages.ts';

/** In the oracle's form, with the start called START. */
function rulesOf({ rules, root, terminalCount, symbolCount }, terminalName) {
  const nameOf = (symbol) => (symbol < terminalCount ? terminalName(symbol) : symbol === root ? 'START' : `N${symbol}`);
  const own = Object.fromEntries(
    Array.from({ length: symbolCount - terminalCount }, (_, at) => [nameOf(terminalCount + at), []]),
  );
  for (const { left, right } of rules) own[nameOf(left)].push(right.map(nameOf));
  return own;
}

function closure(rules, holds) {
  const found = new Set();
  for (let size = -1; size < (size = found.size);)
    for (const [name, sides] of Object.entries(rules)) if (holds(name, sides, found)) found.add(name);
  return found;
}

const everyRule = (rules, holds) =>
  Object.entries(rules).every(([name, sides]) => sides.every((right) => holds(name, right)));
const isEmptyOnlyAtStart = (rules) =>
  everyRule(
    rules,
    (name, right) => right.length > 0 || (name === 'START' && everyRule(rules, (_, other) => !other.includes(name))),
  );

const HAS_FORM = {
  'no-useless'(rules) {
    const productive = closure(rules, (_, sides, found) =>
      sides.some((right) => right.every((each) => !rules[each] || found.has(each))),
    );
    const reached = closure(
      rules,
      (name, _, found) => name === 'START' || [...found].some((each) => rules[each].flat().includes(name)),
    );
    return everyRule(
      rules,
      (name, right) => reached.has(name) && right.every((each) => !rules[each] || productive.has(each)),
    );
  },
  'no-empty': isEmptyOnlyAtStart,
  'no-unit': (rules) => everyRule(rules, (_, right) => right.length !== 1 || !rules[right[0]]),
  cnf: (rules) =>
    isEmptyOnlyAtStart(rules) &&
    everyRule(
      rules,
      (_, right) => right.length <= 2 && right.every((each) => Boolean(rules[each]) === (right.length === 2)),
    ),
  'no-left-recursion'(rules) {
    const nullable = closure(rules, (_, sides, found) => sides.some((right) => right.every((each) => found.has(each))));
    const corners = (name) =>
      rules[name].flatMap((right) => right.filter((_, at) => right.slice(0, at).every((each) => nullable.has(each))));
    return Object.keys(rules).every(
      (goal) =>
        !closure(rules, (name, _, found) => corners(name).some((each) => each === goal || found.has(each))).has(goal),
    );
  },
  'left-factored': (rules) =>
    Object.values(rules).every((sides) => new Set(sides.map(([first]) => first)).size === sides.length),
};

describe.each(TRANSFORMS)('%s', (name) => {
  test('keeps the language at each step, ends in its form, and is written so that it reads back', () => {
    const random = seeded(8);
    for (let round = 0; round < 120; round++) {
      const original = randomRules(random);
      const source = plainSource(original);
      const expected = sentencesOf(original, 4).sort();
      const steps = transformSteps(readGrammar(source, 'plain').grammar, name);
      const forms = steps.map(({ draft }) => rulesOf(draft, (terminal) => draft.names[terminal]));
      // On its way, the normal form sets the empty word aside.
      for (const form of forms)
        expect(sentencesOf(form, 4).filter(Boolean).sort(), source).toEqual(expected.filter(Boolean));
      expect(HAS_FORM[name](forms.at(-1)), source).toBe(true);
      const { grammar } = readGrammar(compileLanguage(source).transform(name).text, 'textbook');
      expect(
        sentencesOf(
          rulesOf(grammar, (terminal) => grammar.terminals[terminal].name),
          4,
        ).sort(),
        source,
      ).toEqual(expected);
    }
  });

  test.each(['json', 'imp'])('of %s keeps its lexer', async (builtin) => {
    const { text, notation } = builtinLanguage(builtin).transform(name);
    const transformed = compileLanguage(text, { notation });
    expect(
      (await diffLanguages(builtinLanguage(builtin), transformed, { length: 6, timeout: Infinity })).witness,
    ).toBeNull();
    for (const sentence of await builtinLanguage(builtin).sample())
      expect((await transformed.parse(sentence.text)).valid).toBe(true);
  });
});

test.each([
  [
    'no-left-recursion',
    'E → E+T | T; T → T*F | F; F → (E) | id',
    ["E → T E'", "E' → + T E' | ε", "T → F T'", "T' → * F T' | ε", 'F → ( E ) | id'],
  ],
  ['no-left-recursion', 'S → Aa | b; A → Ac | Sd | ε', ['S → A a | b', "A → b d A' | A'", "A' → c A' | a d A' | ε"]],
  ['left-factored', 'S → iEtS | iEtSeS | a; E → b', ["S → i E t S S' | a", "S' → ε | e S", 'E → b']],
  ['no-empty', 'S → aSb | ε', ['S₀ → S | ε', 'S → a S b | a b']],
  ['no-useless', 'S → AB | a; A → b', ['S → a']],
  ['cnf', 'S → (S)x | x', ['S → T_( S₁ | x', 'S₂ → T_) T_x', 'S₁ → S S₂', 'T_( → (', 'T_) → )', 'T_x → x']],
])('%s of %j is as a book has it', (name, source, lines) => {
  expect(compileLanguage(source, { notation: 'textbook' }).transform(name).text.trim().split('\n').sort()).toEqual(
    lines.sort(),
  );
});

test('a fresh symbol has one name in the chart, the transformation and the export, and never that of another', () => {
  const source = 'START -> a START₁ T_a c\nSTART₁ -> b\nT_a -> d';
  const language = compileLanguage(source);
  const leftSides = (text) => text.match(/^\S+/gm).sort();
  const names = stagesOf(source, 'a b d c', 0).view('chart').nonterminals.sort();
  expect(names).toEqual(['START', 'START₁', 'START₂', 'START₃', 'T_a', "T_a'", 'T_c']);
  expect([language.transform('cnf').text, language.convert('cnf').text].map(leftSides)).toEqual([names, names]);
});

test.each(['| , ; . ε λ', '\' " # / id aSb A', '... -> := { } ∅'])(
  'the terminals %s outlive the textbook notation',
  async (terminals) => {
    const words = terminals.split(' ').map((each) => `\`${each}\``);
    const plain = compileLanguage(`START -> S\nS -> ${words.filter((each) => each !== '`->`').join(' | ')} | S S`);
    const { witness, checkedUpTo } = await diffLanguages(
      plain,
      compileLanguage(plain.convert('textbook').text, { notation: 'textbook' }),
      { length: 2 },
    );
    expect({ witness, checkedUpTo }).toEqual({ witness: null, checkedUpTo: 2 });
  },
);

describe('a derivation', () => {
  test.each(['leftmost', 'rightmost'])(
    'that is %s rewrites that nonterminal by a rule, until the text is left',
    async (derivation) => {
      const random = seeded(4);
      for (let round = 0; round < 60; round++) {
        const rules = randomRules(random);
        const language = compileLanguage(plainSource(rules));
        for (const text of sentencesOf(rules, 3)) {
          const forms = (await language.parse(text, { derivation })).derivation;
          expect([forms[0], forms.at(-1)]).toEqual([['START'], [...text]]);
          forms.slice(0, -1).forEach((form, step) => {
            const at = form[derivation === 'leftmost' ? 'findIndex' : 'findLastIndex']((symbol) => rules[symbol]);
            expect(rules[form[at]].map((right) => form.toSpliced(at, 1, ...right))).toContainEqual(forms[step + 1]);
          });
        }
      }
    },
  );

  test('is printed a form to a line', () => {
    const folder = folderWith({ 'g.nmt': 'S → SS | a | b' });
    const { stdout } = nearmiss(['parse', '-g', 'g.nmt', '--derivation', 'rightmost'], 'ab', folder);
    expect(stdout).toBe('<stdin>: valid, 1 tree\n  S\n⇒ S S\n⇒ S b\n⇒ a b\n');
  });
});
