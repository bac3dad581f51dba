// What a book means in one way and the plain notation reads in another. Each gets a warning, and keeps its meaning.
import type { Problem } from '../../base/errors.ts';
import type { PlainLine } from './scanner.ts';
import { problems } from '../../grammar/problems.ts';
import { RunCutter } from '../textbook/runs.ts';

const EMPTY_WORDS = /^(?:[ϵ∊ɛλΛ]|[Ee]ps|[Ee]psilon|EPS|EPSILON)$/;
const PARTS = /[\p{L}\p{M}\p{N}_]+'*|[^]/gu;

export function misreadingsIn(source: string, lines: readonly PlainLine[], names: ReadonlySet<string>): Problem[] {
  const found: Problem[] = [];
  const words = lines.flatMap((line) => (line.kind === 'rule' ? line.right : []));
  const runs = words.flatMap(({ text }) => text.match(PARTS) ?? []).map((text) => ({ text, isSpaced: true }));
  const cutter = new RunCutter(names, runs, { terminals: new Set(), cuts: new Set() });
  const hasGreek = words.some(({ text }) => /[α-δζ-κμ-ω]/.test(text));
  lines.forEach((line, at) => {
    const before = lines[at - 1];
    const isContinuing = (each?: PlainLine) =>
      each?.kind === 'comment' && /^\s*\|.*[^|\s]\s*$/.test(source.slice(each.span.from, each.span.to));
    if (isContinuing(line) && lines.slice(0, at).findLast((each) => !isContinuing(each))?.kind === 'rule') {
      const bar = source.indexOf('|', line.span.from);
      found.push(problems.droppedLine({ from: bar, to: line.span.to }, { from: before.span.to, to: bar, insert: ' ' }));
    }
    if (line.kind !== 'rule') return;
    line.right.forEach((word, place) => {
      if (names.has(word.text) || /^`.+`$|<.+>/.test(word.text)) return;
      const isAlone = [-1, 1].every((step) => (line.right[place + step]?.text ?? '|') === '|');
      if (isAlone && !hasGreek && EMPTY_WORDS.test(word.text)) found.push(problems.notEmpty(word));
      const symbols = (word.text.match(PARTS) ?? []).flatMap((text) => cutter.cut({ text, isSpaced: true }));
      const isGlued = symbols.some((symbol) => names.has(symbol)) || /^[^|]+(?:\|[^|]+)+$/.test(word.text);
      if (isGlued) found.push(problems.glued(word, symbols.join(' ')));
    });
  });
  return found;
}
