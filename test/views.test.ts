import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compileLanguage } from '../node/library.ts';
import { runToEnd } from '../core/base/budget.ts';
import { summaryOf } from '../core/views/intersection.ts';
import { isPresent } from '../core/views/chart-marks.ts';
import { BUILTINS } from '../grammars/index.ts';
import { toDot, toTikz } from '../renderer/drawing/diagram.ts';
import { COLOURS, overlap } from '../core/drawing/shapes.ts';
import { toSvg } from '../core/drawing/svg.ts';
import { latticeDiagram, latticePicture } from '../renderer/pictures/lattice.ts';
import { knotCovering, layOutTree } from '../renderer/pictures/tree.ts';
import { stagesOf } from './support/stages.ts';

const sourceOf = (name) => BUILTINS.find((builtin) => builtin.name === name).source;
const whole = (picture) => ({ ...picture.bounds, scale: 1 });

describe.each(readdirSync('lessons'))('the lesson %s', (file) => {
  const lesson = JSON.parse(readFileSync(`lessons/${file}`, 'utf8'));
  const source = lesson.grammar.join('\n');
  const language = compileLanguage(source, { notation: lesson.notation });
  const expression = (stages, { prefix = [] }) => stages.view('expression', { prefix, unfolded: {} });
  const FACTS = {
    isInClass: ({ view }, _, { tableKind }) => (view('classes')[tableKind] ? 'yes' : 'no'),
    conflicts: ({ view }, _, { tableKind }) => view('table', { kind: tableKind }).conflictCount,
    rows: ({ view }, _, { tableKind }) => view('table', { kind: tableKind }).rowCount,
    paths(stages, { cell, squaring }) {
      const [p, q] = cell.map((name) => stages.view('chart').states.indexOf(name));
      return stages.view('paths', { p, q, longest: 2 ** squaring }).count;
    },
    states: (stages) => stages.view('lattice').states.length,
    pruned: (stages) => stages.view('lattice').states.filter(({ isPruned }) => isPruned).length,
    words: (stages) => stages.view('words').words,
    trees: (stages, picks) => expression(stages, picks).trees,
    follow: (stages, picks) => expression(stages, picks).follow.join(' '),
    added: (stages, { step }) =>
      stages
        .view('transform', { name: 'cnf', step, shown: 100 })
        .lines.flatMap(({ left, right, status }) => (status === 'added' ? `${left} → ${right.join(' ')}` : [])),
    form: async (_, { step }, { snippet, derivation = 'leftmost' }) =>
      (await language.parse(snippet, { derivation })).derivation[step].join(' '),
    highestStack: ({ view }) => Math.max(...view('pushdown', { of: 'run' }).configurations.map(({ depth }) => depth)),
    sharedChoice({ view }, _, { firstSide: first, secondSide: second, choices }) {
      const { sentences } = view('overlap', { first, second });
      return choices.filter((choice) => sentences.some((tokens) => tokens.join(' ') === choice));
    },
    pairsOfStates: ({ view }) =>
      view('pushdown', { of: 'conversion' }).pushdown.states.length * view('lattice').states.length,
    accepting: ({ view }) => view('pairs').pairs.flatMap(({ to, isAccepting }) => (isAccepting ? to : [])),
    reached: ({ view }, { cell }) => view('pairs').pairs.flatMap(({ from, to }) => (from === cell[0] ? to : [])),
    second: (stages) => runToEnd(summaryOf(stages)).sentences[1].tokens.join(' '),
    size(stages) {
      const { isWhole, sentences } = runToEnd(summaryOf(stages));
      return isWhole ? sentences.length : 'endlessly many';
    },
    cell(stages, { cell, round = 99 }) {
      const { states, nonterminals } = stages.view('chart');
      const [p, q] = cell.map((name) => states.indexOf(name));
      const { marks } = stages.view('cell', { p, q, round });
      return nonterminals.filter((_, index) => isPresent(marks[index])).join(' ') || 'nothing';
    },
  };

  test('asks something, and its answers are what the engine gives', async () => {
    const asking = lesson.steps.filter(({ question }) => question);
    expect(asking).not.toEqual([]);
    for (const step of asking) {
      const { reveal, fact, answer, choices } = step.question;
      const { snippet, radius, regex, automaton } = { ...lesson, ...step, ...reveal };
      const { valid } = await language.parse(snippet);
      const stages = stagesOf(source, snippet, valid ? 0 : radius, {
        ...lesson,
        against: automaton ? { automaton: automaton.join('\n') } : regex && { regex },
      });
      const measured = await FACTS[fact](
        stages,
        { ...step.picks, ...reveal.picks },
        { snippet, choices, ...step.switches, ...reveal.switches },
      );
      expect(String(measured), step.question.prompt).toBe(answer);
      expect(choices).toContain(answer);
    }
  });
});

test('invalid text shows its largest fragments, with what is left over', () => {
  const text = '{"a": [1, 2] "b" ? 3';
  const { nodes } = stagesOf(sourceOf('json'), text, 1).view('tree', { form: 'written', index: '0' });
  const roots = nodes
    .filter(({ parent }) => parent < 0)
    .map(({ name, from, to, flag }) => `${flag ?? name} ${text.slice(from, to)}`);
  expect(roots).toEqual(['loose {', 'member "a": [1, 2]', 'value "b"', 'loose ?', 'value 3']);
});

test("a repair's tree points into the snippet and the grammar, and flags what the repair wrote", () => {
  const source = sourceOf('json');
  const text = '[1 22]';
  const { nodes } = stagesOf(source, text, 1).view('tree', {
    tokens: ['[', 'NUMBER', ',', 'NUMBER', ']'],
    form: 'written',
    index: '0',
  });
  const tokens = nodes.filter((node) => node.text).map(({ from, to, flag }) => flag ?? text.slice(from, to));
  expect(tokens).toEqual(['[', '1', 'written', '22', ']']);
  const knot = knotCovering(layOutTree(nodes), { from: 4, to: 4 });
  const { origin } = knot.parent.chain.at(-1);
  expect([knot.label, source.slice(origin.from, origin.to)]).toEqual(['22', 'NUMBER']);
});

test('the last step of the normal form has only rules A → B C and A → a', () => {
  const { lines } = stagesOf('START -> a START b | A\nA -> ε | c\nDead -> Dead', 'c', 0).view('transform', {
    name: 'cnf',
    step: 5,
    shown: 99,
  });
  expect(
    lines
      .filter(({ status }) => status !== 'removed')
      .map(({ left, right }) => `${left} → ${right.join(' ')}`)
      .sort(),
  ).toEqual(['START → T_a START₁', 'START → c', 'START₁ → START T_b', 'START₁ → b', 'T_a → a', 'T_b → b']);
});

describe('on Python', () => {
  const stages = stagesOf(sourceOf('python'), 'def f(a)\n    return [g(x, 1) for x in a if x]', 2);
  const tokens = stages
    .view('lattice')
    .tokens.map(({ name }) => name)
    .toSpliced(5, 0, ':');

  test('no two boxes of a tree overlap, in either form', () => {
    for (const form of ['written', 'chomsky']) {
      const boxes = layOutTree(stages.view('tree', { tokens, form, index: '0' }).nodes).map(({ box }) => box);
      expect(boxes.length).toBeGreaterThan(40);
      expect(boxes.filter((box, index) => boxes.slice(0, index).some((other) => overlap(box, other)))).toEqual([]);
    }
  });

  test('no two labels of the lattice overlap', () => {
    const picture = latticePicture(stages.view('lattice'), {
      paths: stages.view('alignments', { tokens }),
      selected: [9],
    });
    const labels = picture.shapes(whole(picture)).filter(({ kind, height }) => kind === 'rect' && height === 15);
    expect(labels.length).toBeGreaterThan(tokens.length);
    expect(labels.filter((box, index) => labels.slice(0, index).some((other) => overlap(box, other)))).toEqual([]);
  });

  test('a graph opens folded, along the selected repair as far as its edit, and unfolds where asked', () => {
    const graphOf = (unfolded) => stages.view('automaton', { kind: 'dfa', tokens, unfolded });
    const { nodes, edges } = graphOf({});
    const folded = nodes.find(({ shown, hidden }) => shown === 0 && hidden > 0);
    expect(nodes.length).toBeLessThan(40);
    expect(
      edges
        .filter(({ isLit }) => isLit)
        .map(({ label }) => label)
        .slice(0, 6),
    ).toEqual(['def', 'NAME', '(', 'NAME', ')', ':']);
    expect(graphOf({ [folded.id]: 1 }).edges).toHaveLength(edges.length + 1);
  });
});

test('text from a grammar stays text in SVG, DOT and TikZ', () => {
  const lattice = stagesOf('START -> <b>&" \\x{%', '<b>&" \\x{%', 0).view('lattice');
  const picture = latticePicture(lattice, {});
  const svg = toSvg(
    picture.shapes(whole(picture)),
    whole(picture),
    Object.fromEntries(COLOURS.map((colour) => [colour, 'black'])),
  );
  expect(svg).toContain('>&#60;b&#62;&#38;&#34;</text>');
  expect(svg).not.toContain('<b>');
  expect(toDot(latticeDiagram(lattice))).toContain('q0 -> q1 [label="<b>&amp;\\""];\n  q1 -> q2 [label="\\\\x{%"];');
  const sign = (code) => `{\\ttfamily\\upshape\\symbol{${code}}}`;
  expect(toTikz(latticeDiagram(lattice))).toContain(`node {\\texttt{${sign(92)}x${sign(123)}${sign(37)}}} (q2)`);
});
