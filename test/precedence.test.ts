// @left, @right, @nonassoc and @prec. Bison is the oracle.
import { expect, test } from 'vitest';
import { checkGrammar, compileLanguage } from '../node/library.ts';
import { bisonParser, hasBison } from './support/bison.ts';
import { seeded } from './support/random.ts';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 30);

const bracketed = ({ name, children }) => (children ? `[${children.map(bracketed).join('')}]` : name);

/** Each is an alternative in EBNF, and the plain ones that it stands for. A capital is a rule, and N a name for @prec. */
const FORMS = [
  ['E "+" E', 'E+E'],
  ['E ("-" | "*") E', 'E-E', 'E*E'],
  ['E "<" E', 'E<E'],
  ['"-" E @prec N', '-E'],
  ['("~" | "+") E', '~E', '+E'],
  ['E "!"', 'E!'],
  ['E "(" E? ")"', 'E()', 'E(E)'],
  ['"(" E ")"', '(E)'],
  ['E "?" E ":" E', 'E?E:E'],
  ['"i" E "t" E ("e" E)?', 'iEtE', 'iEtEeE'],
  ['"w" E "d" E', 'wEdE'],
  ['T', 'T'],
];
const OTHER_RULE = ['"x" "=" E', 'x=E'];

function randomGrammar({ below, pick, several }) {
  const forms = [['"x"', 'x'], ...FORMS.filter(() => below(5) < 2)];
  const rules = { E: forms, ...(forms.some(([form]) => form === 'T') && { T: [OTHER_RULE] }) };
  const lines = several(1 + below(6), () => ({
    kind: pick(['left', 'left', 'right', 'right', 'nonassoc']),
    marks: [],
  }));
  for (const mark of '+-*<~!(?:ted=') if (below(30) > 0) pick(lines).marks.push(mark);
  pick(lines).marks.push('N');

  const declared = (sign, quote) =>
    lines
      .filter(({ marks }) => marks.length > 0)
      .map(
        ({ kind, marks }) =>
          `${sign}${kind} ${marks.map((mark) => (mark === 'N' ? mark : quote + mark + quote)).join(' ')}`,
      );
  const inYacc = ([form, ...plain]) =>
    plain.map(
      (right) =>
        right.replace(/[^A-Z]/g, "'$&'").replace(/[A-Z]/g, ' $& ') + (form.includes('@prec') ? ' %prec N' : ''),
    );
  const entries = Object.entries(rules);
  const sentence = (symbol, depth) => {
    if (!rules[symbol]) return symbol;
    const right = depth < 0 && symbol === 'E' ? 'x' : pick(rules[symbol].flatMap((form) => form.slice(1)));
    return Array.from(right, (each) => sentence(each, depth - 1 - below(2))).join('');
  };
  return {
    native: [
      ...entries.map(([name, own]) => `${name} = ${own.map(([form]) => form).join(' | ')}`),
      ...declared('@', '"'),
    ].join('\n'),
    yacc: [
      ...declared('%', "'"),
      '%%',
      ...entries.map(([name, own]) => `${name} : ${own.flatMap(inYacc).join(' | ')} ;`),
    ].join('\n'),
    texts: new Set(several(25, () => sentence('E', 2))),
  };
}

test.skipIf(!hasBison)(
  "on random operators, the tables, verdicts and trees are Bison's",
  async () => {
    const seen = { accepted: 0, refused: 0, unsettled: 0 };
    for (let seed = 0; seed < ROUNDS; seed++) {
      const { native, yacc, texts } = randomGrammar(seeded(seed));
      const { treeOf, ...counts } = bisonParser(yacc);
      const language = compileLanguage(native, { notation: 'native' });
      expect(await language.tables({ kind: 'lalr1' }), native).toMatchObject(counts);
      const isSettled = counts.shiftReduce + counts.reduceReduce === 0;
      for (const text of texts) {
        const expected = treeOf([...text]);
        const { parses, trees } = await language.parse([...text].join(' '), { top: 50 });
        const found = parses.map(bracketed);
        // Where a conflict is left, Bison shifts, and here every tree is kept.
        if (isSettled) expect(found, `${native}\n${text}`).toEqual(expected ? [expected] : []);
        else if (expected && Number(trees) <= 50) expect(found, `${native}\n${text}`).toContain(expected);
        seen[!isSettled ? 'unsettled' : expected ? 'accepted' : 'refused']++;
      }
    }
    for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
  },
  600_000,
);

const IF = 'S = "i" "c" S | "x" | ';
test.each([
  [`${IF}"i" "c" S "e" S\n@right "c" "e"`, 'icicxex', '[ic[ic[x]e[x]]]'],
  ['S = I | "x"\nI = "i" S O? @prec IF | "w" S\nO = "e" S\n@right IF "e"', 'iwixex', '[[i[[w[[i[x][e[x]]]]]]]]'],
  ['S = "i" S ("e" S)* | "x"\n@right "i" "e"', 'iixex', '[i[i[x]e[x]]]'],
  ['S = S "+" S | S "(" S* % "," ")" | "x"\n@left "+"\n@left "("', 'x+x(x+x+x,x)', '[[x]+[[x]([[[x]+[x]]+[x]],[x])]]'],
  ['S = S S @prec J | S "+" S | "x"\n@left "+"\n@left J "x"', 'xxx+x', '[[[[x][x]][x]]+[x]]'],
  ['S = S "A" S | "x"\n@right "a"\n@ignorecase', 'xaxax', '[[x]A[[x]A[x]]]'],
  ['S = S P S | "x"\nP = /p/\n@left P', 'xpxpx', '[[[x]P[x]]P[x]]'],
])('%j gives %s one tree', async (source, text, tree) => {
  const { parses } = await compileLanguage(source, { notation: 'native' }).parse([...text].join(' '), { top: 2 });
  expect(parses.map(bracketed)).toEqual([tree]);
});

test('precedence holds from any start, and round a stub', async () => {
  const source = 'top = "t"\ne = e "-" e | "x" | "(" e ")"\n@left "-"';
  expect((await compileLanguage(source, { start: 'e' }).parse('x - x - x')).trees).toBe('1');
  const { repairs } = await compileLanguage(source, { start: 'e' }).repair('<e> - <e> -', { stubs: true });
  expect(repairs.map(({ text }) => text)).toContain('<e> - <e> - <e>');
});

const SUM = 'e = e "+" e | "x"\n';
test.each([
  [`${SUM}@left "+"`, undefined],
  [SUM, 'warning: e is ambiguous'],
  [`${SUM}@left "+"\n@right "+"`, 'error: "+" has a precedence already'],
  [`${SUM}@left "+" "-"`, 'warning: "-" is no terminal of any rule'],
  [`${SUM}@left e`, 'error: e is a rule'],
  [`${SUM}@left`, 'error: Expected a name or a quoted literal'],
  ['e = "-" e @prec NEG | "x"', 'error: NEG has no precedence'],
  ['e = ("-" e @prec "-" | "x")', 'error: @prec cannot stand inside a group'],
  ['e = "-" @prec "-" e | "x"', 'error: Expected | after the precedence, not e'],
  ['@prec NEG\ne = "x"', 'error: @prec belongs at the end of an alternative'],
  [
    'e = e "?" e ":" e | "x"\n@right "?"',
    'warning: This alternative has no precedence, so it is not settled against "?"',
  ],
  ['e = e op e | "x"\nop = "+"\n@left "+"', 'warning: This alternative has no precedence'],
  [`${IF}"i" "c" S "e" S\n@left "c" "e"`, 'warning: Precedence never lets this alternative go on with "e"'],
])('check on %j says: %s', async (source, expected) => {
  const { diagnostics } = await checkGrammar(source, { notation: 'native', timeout: 300 });
  const said = diagnostics.map(({ severity, message }) => `${severity}: ${message}`);
  expect(said).toEqual(expected ? expect.arrayContaining([expect.stringContaining(expected)]) : []);
});
