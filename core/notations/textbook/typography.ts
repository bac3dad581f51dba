// Print, slides and LaTeX each have their own characters for the same things. This folds them to one spelling.
import type { Span } from '../../base/text.ts';

export interface Folded {
  text: string;
  /** Where a span of `text` stands in the source. */
  inSource(span: Span): Span;
}

const SPELLINGS: [pattern: string, folded: string][] = [
  ['[′’‘ʹ´]', "'"],
  ['″', "''"],
  ['[“”]', '"'],
  [String.raw`[∣│¦｜]|\\mid\b`, '|'],
  [String.raw`\\(?:to|(?:long)?rightarrow|Rightarrow)\b`, '→'],
  [String.raw`\\(?:var)?epsilon\b`, 'ε'],
  [String.raw`\\lambda\b`, 'λ'],
  [String.raw`\\[lc]?dots\b`, '…'],
  [String.raw`[\uFEFF\u200B-\u200D\u2060]`, ''],
];
/** Dollars, alignment marks and spacing. They are terminals in a text that has no LaTeX arrow. */
const LATEX_LAYOUT: [string, string] = [String.raw`(?<!\\)[$&]|\\[\\,;: ]|\\q?quad\b`, ' '];
const MATH_LETTER = String.raw`[\u{1D400}-\u{1D7FF}ℎ]`;

export function folded(source: string): Folded {
  const isLatex = /\\(?:to|(?:long)?rightarrow)\b/.test(source);
  const spellings = isLatex ? [...SPELLINGS, LATEX_LAYOUT] : SPELLINGS;
  const pattern = new RegExp(`${spellings.map(([each]) => `(${each})`).join('|')}|(${MATH_LETTER})|[^]`, 'gu');
  let text = '';
  const starts: number[] = [];
  const ends: number[] = [];
  for (const match of source.matchAll(pattern)) {
    const group = match.findLastIndex((each) => each !== undefined);
    const piece = group === 0 ? match[0] : (spellings[group - 1]?.[1] ?? match[0].normalize('NFKC'));
    text += piece;
    for (let unit = 0; unit < piece.length; unit++) {
      starts.push(match.index);
      ends.push(match.index + match[0].length);
    }
  }
  const inSource = ({ from, to }: Span) => {
    const start = starts[from] ?? source.length;
    return { from: start, to: to > from ? ends[to - 1] : start };
  };
  return { text, inSource };
}
