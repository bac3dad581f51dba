import { expect, test } from 'vitest';
import { arrangement } from '../renderer/components/arrangement.ts';
import { framed, SLIDE } from '../renderer/drawing/frame.ts';
import { derivationLatex } from '../renderer/drawing/latex.ts';

test('a derivation in LaTeX sets indices and primes, and disarms what TeX would obey', () => {
  const [name, terminal] = [false, true].map((isTerminal) => (text) => ({ name: text, isTerminal }));
  expect(derivationLatex([[name("S₁'")], [terminal('%'), name('<a_b>')], []]).split('\n')).toEqual([
    String.raw`\begin{align*}`,
    String.raw`S_{1}' &\Rightarrow \texttt{\symbol{37}}\,\textit{$\langle$a\symbol{95}b$\rangle$} \\`,
    String.raw`  &\Rightarrow \varepsilon`,
    String.raw`\end{align*}`,
    '',
  ]);
});

test.each([
  [10, 10],
  [5_000, 40],
  [40, 5_000],
])('a picture of %i × %i is whole on its slide, above its caption', (width, height) => {
  const picture = { bounds: { x: 7, y: -3, width, height }, shapes: () => [] };
  const { area, shapes } = framed({ picture }, { caption: 'word '.repeat(60).trim(), legend: [] }, true);
  expect([area.width * area.scale, area.height * area.scale]).toEqual(
    [SLIDE.width, SLIDE.height].map((size) => expect.closeTo(size)),
  );
  expect(area.x < 7 && area.y < -3 && area.x + area.width > 7 + width).toBe(true);
  expect(shapes.map(({ text }) => text).join(' ')).toBe('word '.repeat(60).trim());
  for (const { y } of shapes) expect(y > height - 3 && y < area.y + area.height).toBe(true);
});

test('a longer snippet gets more height, and a narrower grammar less width', () => {
  const shares = (grammar, lines) => arrangement(1280, 740, grammar, 'x = 1\n'.repeat(lines), 0);
  const heightOf = ({ editors, snippet, isBeside }) => editors * (isBeside ? 1 : snippet);
  expect(heightOf(shares('S → a', 7))).toBeGreaterThan(1.5 * heightOf(shares('S → a', 1)));
  expect(shares('S → a', 1).grammar).toBeLessThan(shares(`S → ${'a'.repeat(90)}`, 1).grammar);
});
