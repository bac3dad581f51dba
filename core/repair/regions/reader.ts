// Reads a text of any length in strides. After each, what the parser has passed is folded to a short skeleton that
// leaves it in the same state, and the next stride is read after that. So no more than a window is ever lexed or parsed.
import type { Work } from '../../base/budget.ts';
import { applied, Revision } from '../../base/edits.ts';
import { LIMITS } from '../../base/limits.ts';
import type { Span, TextEdit } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { lex } from '../../lexer/lexer.ts';
import { needsWholeText } from '../verify/doubts.ts';
import { IncrementalRecognizer } from '../verify/incremental-recognizer.ts';
import { errorOffsetOf, type Pass } from '../verify/verdict.ts';
import { foldsBefore } from './folds.ts';
import { copyOf, type Recent } from './memory.ts';
import { States } from './states.ts';

/** The part of a text that has its first error, or else its end. */
export interface Window {
  /** A skeleton, and then the text as it is. */
  text: string;
  /** Makes the window of the whole text. */
  cut: Revision;
  /** How many characters come after it. */
  rest: number;
  /** Of the whole text. */
  shortfall: number;
}

/** What came of reading a skeleton and the text after it. */
export type Stride = { text: string; isLast: boolean } & (
  { folds: TextEdit[]; skeleton: string } | { shortfall: number }
);

interface Checkpoint {
  offset: number;
  skeleton: string;
  /** What the skeleton lacks of the text before the offset. */
  folds: TextEdit[];
}

/** In characters. A stride is from once to twice this, or longer in a text that would take too many. */
const SHORTEST_STRIDE = 4_096;
const MOST_STRIDES = 512;
/** What a window has as it is, before and after its error: so many tokens, or as many as fill the characters. */
const MARGIN = { before: 200, after: 400, characters: LIMITS.lookahead.max };
/** A line that an open bracket joins to the next fails within this many tokens, if that bracket is never closed. */
const SAME_ERROR = 20;

/** The characters from the error to the end, which an edit before the error does not change. Syntax errors count as worse. */
export function shortfallOf(pass: Pass): number {
  return pass.valid ? -1 : pass.snippet.text.length - errorOffsetOf(pass) + (pass.parses ? 0 : LIMITS.fileLength.max);
}

export class Reader {
  readonly recognizer: IncrementalRecognizer;
  private readonly canFold: boolean;
  private latest = '';
  private readonly trail: Checkpoint[] = [{ offset: 0, skeleton: '', folds: [] }];

  constructor(
    private readonly grammar: Grammar,
    private readonly strides: Recent<Stride>,
  ) {
    this.recognizer = new IncrementalRecognizer(grammar);
    this.canFold = !grammar.checker && !grammar.lexicon.lexer.isDynamic && !needsWholeText(grammar);
  }

  *read(text: string): Work<Window> {
    if (!this.canFold) return yield* this.readWhole(text);
    const { trail, latest } = this;
    const differs = ({ offset }: Checkpoint, at: number) =>
      at > 0 &&
      (offset >= text.length ||
        text.slice(trail[at - 1].offset, offset) !== latest.slice(trail[at - 1].offset, offset));
    const changed = trail.findIndex(differs);
    if (changed > 0) trail.length = changed;
    for (this.latest = text; ;) {
      const { offset, skeleton, folds } = trail[trail.length - 1];
      const stride = yield* this.strideAfter(skeleton, text, offset);
      const end = offset + stride.text.length - skeleton.length;
      if ('shortfall' in stride) {
        const rest = text.length - end;
        const cut = Revision.of(text, [...folds, { from: end, to: text.length, insert: '' }]);
        return { text: stride.text, cut, rest, shortfall: stride.shortfall + rest };
      }
      trail.push({ offset: end, skeleton: stride.skeleton, folds: Revision.of(text, folds).with(stride.folds).edits });
    }
  }

  *readWhole(text: string): Work<Window> {
    return { text, cut: Revision.of(text), rest: 0, shortfall: shortfallOf(yield* this.recognizer.read(text)) };
  }

  /** In the whole text. */
  *errorOffsetIn({ text, cut }: Window): Work<number> {
    return cut.offsetInOriginal(errorOffsetOf(yield* this.recognizer.read(text)));
  }

  private *strideAfter(skeleton: string, text: string, offset: number): Work<Stride> {
    const end = boundaryAfter(text, offset, skeleton.length);
    const key = copyOf(
      `${skeleton.length} ${end - offset} ${skeleton.slice(-40)} ${text.slice(Math.max(end - 40, offset), end)}`,
    );
    const known = this.strides.get(key);
    const knownEnd = offset + (known?.text.length ?? 0) - skeleton.length;
    if (known?.text === skeleton + text.slice(offset, knownEnd) && known.isLast === (knownEnd === text.length))
      return known;

    const length = skeleton.length + text.length - offset;
    const until = end < text.length ? skeleton.length + end - offset : Infinity;
    const readSeeing = (to: number) =>
      this.recognizer.readLexed(lex(this.grammar, skeleton + text.slice(offset, to), { until }));
    let pass = yield* readSeeing(end + LIMITS.lookahead.max);
    // The error may be a token that ends out of sight.
    if (hasError(pass) && end + LIMITS.lookahead.max < text.length) pass = yield* readSeeing(text.length);
    const own = { text: copyOf(pass.snippet.text), isLast: pass.snippet.text.length === length };
    const stride = { ...own, ...(yield* this.outcomeOf(pass, own.text, own.isLast, until < Infinity)) };
    this.strides.set(key, stride);
    return stride;
  }

  private *outcomeOf(pass: Pass, text: string, isLast: boolean, isCutShort: boolean) {
    const { grammar, recognizer } = this;
    const unfolded = { folds: [], skeleton: text };
    if (isLast || hasError(pass)) {
      // A bracket that is open at the cut was taken to close later. If it does not, the lines after it are judged one by one.
      const closed = isCutShort && grammar.lexicon.layout ? yield* recognizer.readLexed(lex(grammar, text)) : pass;
      const agrees = hasError(closed) && closed.errorAt > pass.errorAt - SAME_ERROR;
      return isLast || agrees ? { shortfall: shortfallOf(closed) } : unfolded;
    }
    const { word, tokens } = pass.snippet;
    const found = foldsBefore(grammar, pass, new States(grammar, recognizer.parser, word), marginBefore(pass));
    const folds = removalOf(found);
    const skeleton = copyOf(applied(text, folds));
    const written = word.slice(0, tokens.findLastIndex(({ isLayout }) => !isLayout) + 1);
    const expected = applied(written, removalOf(found.map((fold) => fold.tokens)));
    const readsBack = lex(grammar, skeleton, { until: skeleton.length }).word.startsWith(expected);
    return readsBack ? { folds, skeleton } : unfolded;
  }
}

export function isOneStride(text: string): boolean {
  return text.length <= 2 * SHORTEST_STRIDE;
}

/** One near the end of a stride may come of the cut, and is left for the next. */
function hasError({ errorAt, snippet: { text, tokens } }: Pass): boolean {
  const next = tokens.at(errorAt + 1);
  return errorAt < tokens.length - MARGIN.after || (next !== undefined && next.to < text.length - MARGIN.characters);
}

/** The first token that is kept as it is. */
function marginBefore({ errorAt, snippet: { tokens } }: Pass): number {
  const end = tokens.at(errorAt - 1)?.from ?? 0;
  let first = errorAt - 1;
  while (first > Math.max(errorAt - MARGIN.before, 0) && end - tokens[first - 1].from < MARGIN.characters) first--;
  return first;
}

export function removalOf(spans: readonly Span[]): TextEdit[] {
  return spans.map(({ from, to }) => ({ from, to, insert: '' }));
}

/** Where a hash of the last few characters is least. After an edit, the strides so come back to their old places. */
function boundaryAfter(text: string, offset: number, least: number): number {
  const size = 2 ** Math.ceil(Math.log2(Math.max(SHORTEST_STRIDE, text.length / MOST_STRIDES, least)));
  if (offset + 2 * size >= text.length) return text.length;
  let best = offset + size;
  let lowest = Infinity;
  let hash = 0;
  for (let at = offset + size - 32; at < offset + 2 * size; at++) {
    hash = ((hash << 1) + Math.imul(text.charCodeAt(at), 0x9e3779b1)) | 0;
    if (hash < lowest && at >= offset + size) {
      best = at;
      lowest = hash;
    }
  }
  return best;
}
