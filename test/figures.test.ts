import { expect, test } from 'vitest';
import { texText } from '../core/base/latex.ts';
import { Random } from '../core/base/random.ts';
import { arrangement } from '../renderer/components/arrangement.ts';
import { framed, SLIDE } from '../renderer/drawing/frame.ts';
import { derivationLatex } from '../renderer/drawing/latex.ts';
import { contains, overlap } from '../renderer/drawing/shapes.ts';
import { tiled } from '../renderer/drawing/slides.ts';
import { tableFigure } from '../renderer/pictures/table.ts';
import { layOutTree, treePicture } from '../renderer/pictures/tree.ts';

const textsIn = (picture) => picture.shapes({ ...picture.bounds, scale: 1 }).flatMap(({ text }) => text ?? []);

test('a derivation in LaTeX sets indices and primes, and disarms what TeX would obey', () => {
  const [name, terminal] = [false, true].map((isTerminal) => (text) => ({ name: text, isTerminal }));
  expect(
    derivationLatex([[name("S₁'")], [terminal('∧'), name('<a_b>')], []])
      .split('\n')
      .slice(2, 4),
  ).toEqual([
    String.raw`S_{1}' &\Rightarrow \texttt{$\wedge$}\,\textit{$\langle$a{\ttfamily\upshape\symbol{95}}b$\rangle$} \\`,
    String.raw`  &\Rightarrow \varepsilon`,
  ]);
  expect(texText('ωΩé😀')).toBe(String.raw`$\omega$$\Omega$\'{e}[U+1F600]`);
});

test.each([
  [10, 10],
  [5_000, 40],
  [40, 5_000],
])('a picture of %i × %i is whole on its slide, above its caption', (width, height) => {
  const picture = { bounds: { x: 7, y: -3, width, height }, shapes: () => [] };
  const { area, shapes } = framed(picture, { caption: 'word '.repeat(60).trim(), legend: [] }, true);
  expect([area.width * area.scale, area.height * area.scale]).toEqual(
    [SLIDE.width, SLIDE.height].map((size) => expect.closeTo(size)),
  );
  expect(area.x < 7 && area.y < -3 && area.x + area.width > 7 + width).toBe(true);
  expect(shapes.map(({ text }) => text).join(' ')).toBe('word '.repeat(60).trim());
  for (const { y } of shapes) expect(y > height - 3 && y < area.y + area.height).toBe(true);
});

test('a slide has keys only for what is drawn', () => {
  const bounds = { x: 0, y: 0, width: 9, height: 9 };
  const legend = ['accent', 'lit'].map((colour) => ({ colour, label: colour }));
  const { shapes } = framed(
    { bounds, shapes: () => [{ kind: 'rect', ...bounds, fill: 'lit' }] },
    { caption: '', legend },
    true,
  );
  expect(shapes.flatMap(({ text }) => text ?? [])).toEqual(['lit']);
});

test('the parts of a large picture cover it, and each can be read', () => {
  const random = new Random(1);
  for (let round = 0; round < 50; round++) {
    const bounds = { x: -40, y: 9, width: 30 + 4_000 * random.fraction(), height: 30 + 1_500 * random.fraction() };
    const parts = tiled({ bounds, leastScale: 0.8, shapes: () => [] }).map(({ picture }) => picture);
    const point = { x: bounds.x + random.fraction() * bounds.width, y: bounds.y + random.fraction() * bounds.height };
    expect(parts.some((part) => contains(part.bounds, point))).toBe(true);
    for (const part of parts)
      expect(framed(part, { caption: 'Part', legend: [] }, true).area.scale).toBeGreaterThan(0.6);
  }
});

test("a table's slides hold every cell once, each under its heading, and the key", () => {
  const head = ['State', ...Array.from({ length: 30 }, (_, at) => `t${at}`)];
  const rows = Array.from({ length: 70 }, (_, row) => head.map((_, at) => (at === 0 ? `${row}` : `c${row}.${at - 1}`)));
  const { picture, slides } = tableFigure({
    head,
    rows,
    legend: ['r1: S → a'],
    halves: [{ title: 'Action', from: 1 }],
  });
  const cellsIn = (texts) => texts.filter((text) => text.startsWith('c')).sort();
  const parts = slides().map(textsIn);
  expect([cellsIn(parts.flat()), cellsIn(textsIn(picture))]).toEqual(Array(2).fill(cellsIn(rows.flat())));
  for (const texts of parts)
    for (const [row, column] of cellsIn(texts).map((cell) => cell.slice(1).split('.')))
      expect(['Action', `t${column}`, row].every((title) => texts.includes(title))).toBe(true);
  expect(parts.at(-1)).toContain('S → a');
});

test('a growing tree shows ε only once its rule is used', () => {
  const knots = layOutTree([{ name: 'S', parent: -1, from: 0, to: 0 }]);
  const labels = [[], knots].map((done) => textsIn(treePicture(knots, { rewritten: new Set(done) })));
  expect(labels).toEqual([['S'], ['S → ε']]);
});

test('panes never overlap or leave the window, and the first row of the list has its room', () => {
  const random = new Random(1);
  const upTo = (most) => Math.floor(most * random.fraction());
  const text = () => `${'x'.repeat(upTo(120))}\n`.repeat(upTo(40));
  for (let round = 0; round < 500; round++) {
    const window = { x: 0, y: 0, width: 880 + upTo(1_200), height: 545 + upTo(600) };
    const contents = {
      ...{ grammar: text(), snippet: text(), stage: ['half', 'closed'][upTo(2)], firstRow: 30 + upTo(70) },
      ...{ isGrammarAtWork: upTo(2) > 0, hasLesson: upTo(4) === 0, isVerdictAlone: upTo(4) === 0 },
      frames: { grammar: 34 + upTo(120), snippet: 34 + upTo(26), results: 58 + upTo(26), stage: 46 + upTo(26) },
    };
    const { panes } = arrangement(window, contents);
    const boxes = Object.values(panes);
    for (const box of boxes) {
      expect(contains(window, box) && contains(window, { x: box.x + box.width, y: box.y + box.height })).toBe(true);
      expect(boxes.filter((other) => overlap(box, other))).toEqual([box]);
    }
    expect(panes.results.height).toBeGreaterThanOrEqual(contents.frames.results + contents.firstRow);
    expect(panes.snippet.height).toBeGreaterThanOrEqual(contents.frames.snippet + 22);
  }
});

test('a longer snippet gets more height, and a narrower grammar less width', () => {
  const frames = { grammar: 34, snippet: 34, results: 58, stage: 46 };
  const panesFor = (grammar, lines) =>
    arrangement(
      { width: 1260, height: 740 },
      { grammar, snippet: 'x = 1\n'.repeat(lines), stage: 'half', frames, firstRow: 30 },
    ).panes;
  expect(panesFor('S → a', 7).snippet.height).toBeGreaterThan(1.5 * panesFor('S → a', 1).snippet.height);
  expect(panesFor('S → a', 1).grammar.width).toBeLessThan(panesFor(`S → ${'a'.repeat(90)}`, 1).grammar.width);
});
