// Shrinks a text that is refused, to a small one that is refused in the same way.
// Only what its repair shows to be well formed is taken out, so the small text is still one that the grammar should take.
import { Budget, type Work } from '../../base/budget.ts';
import { getOrAdd } from '../../base/collections.ts';
import { applied, offsetMapper, Revision } from '../../base/edits.ts';
import { LimitError } from '../../base/errors.ts';
import { lineAround, sharedEnds, type Span, type TextEdit } from '../../base/text.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { shortestOf } from '../../grammar/shortest.ts';
import type { Compiled } from '../../language/compile.ts';
import { passErrors } from '../../language/fix.ts';
import { lex } from '../../lexer/lexer.ts';
import type { Snippet } from '../../lexer/token.ts';
import { lazyForest } from '../../parsers/forest.ts';
import { Trees } from '../../parsers/trees.ts';
import { removalOf } from '../../repair/regions/reader.ts';
import { complaintsOf, judge } from '../../repair/verify/verdict.ts';
import { causeOf } from './causes.ts';
import type { Miss } from './trial.ts';

/** A valid text, and the edits that break it. */
interface Fault {
  valid: string;
  edits: TextEdit[];
}

const MENDING_MS = 2_000;
const SHRINKING_MS = 5_000;
/** Every run of tokens is tried in a text of up to this many. */
const SHORT = 24;

/** If time runs out, it gives the smallest so far. */
export async function shrunk(
  compiled: Compiled,
  text: string,
  refusal: Pick<Miss, 'from' | 'to' | 'message' | 'cause'>,
  signal?: AbortSignal,
): Promise<string> {
  const { grammar } = compiled;
  const cut = text.slice(0, lineAround(text, refusal.to).to);
  const failsAlike = function* (broken: string): Work<boolean> {
    const pass = yield* judge(grammar, lex(grammar, broken));
    if (pass.valid || complaintsOf(grammar, pass)[0].message !== refusal.message) return false;
    return (yield* causeOf(grammar, pass, refusal.message)).keys[0] === refusal.cause.keys[0];
  };
  const budget = new Budget(Infinity, signal);
  let smallest = (await budget.finish('shrink', failsAlike(cut))) ? cut : text;
  const shrink = function* (first: Fault): Work<void> {
    for (let fault: Fault | undefined = first; fault; fault = yield* smallerThan(grammar, fault, failsAlike)) {
      const broken = applied(fault.valid, fault.edits);
      if (fault === first && !(yield* failsAlike(broken))) return;
      smallest = broken;
    }
  };
  try {
    const fault = (await faultIn(compiled, text, signal)) ?? (await faultAtEnd(compiled, cut, refusal.from, signal));
    if (fault) await new Budget(SHRINKING_MS, signal).run('shrink', shrink(fault));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
  return smallest;
}

function mended(compiled: Compiled, text: string, signal: AbortSignal | undefined) {
  return passErrors(compiled, text, { ranker: 'counts', backend: 'cpu' }, new Budget(MENDING_MS, signal));
}

/** Every error is mended, and the edits bring the first back. */
async function faultIn(compiled: Compiled, text: string, signal?: AbortSignal): Promise<Fault | undefined> {
  const { mends, draft, isFinished } = await mended(compiled, text, signal);
  if (!isFinished) return undefined;
  const [first = [], ...later] = mends;
  const others = Revision.of(
    text,
    later.flat().sort((a, b) => a.from - b.from),
  );
  let shift = 0;
  const edits = first.map(({ from, to, insert }) => {
    const start = others.offsetInText(from) + shift;
    shift += insert.length - (to - from);
    return { from: start, to: start + insert.length, insert: text.slice(from, to) };
  });
  return { valid: draft.text, edits };
}

/** Where the rest cannot be mended: the text before the error is given an ending, and the error's line replaces that. */
async function faultAtEnd(
  compiled: Compiled,
  cut: string,
  errorAt: number,
  signal?: AbortSignal,
): Promise<Fault | undefined> {
  const { draft, isFinished } = await mended(compiled, cut.slice(0, errorAt), signal);
  const [shared] = sharedEnds(draft.text, cut);
  if (!isFinished) return undefined;
  return { valid: draft.text, edits: [{ from: shared, to: draft.text.length, insert: cut.slice(shared) }] };
}

function* smallerThan(
  grammar: Grammar,
  fault: Fault,
  failsAlike: (broken: string) => Work<boolean>,
): Work<Fault | undefined> {
  const snippet = lex(grammar, fault.valid);
  const touches = (span: Span) => fault.edits.some(({ from, to }) => span.from < to && from < span.to);
  const sizeOf = (spans: readonly Span[]) => spans.reduce((sum, { from, to }) => sum + to - from, 0);
  const cuts = [...(yield* cutsByTree(grammar, snippet, touches)), ...cutsOfRuns(snippet), ...cutsOfGaps(snippet)]
    .map((spans) => spans.filter(({ from, to }) => from < to))
    .filter((spans) => spans.length > 0 && !spans.some(touches))
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  const tried = new Set<string>();
  for (const spans of cuts) {
    const key = JSON.stringify(spans);
    if (tried.has(key)) continue;
    tried.add(key);
    const smaller = without(fault, removalOf(spans));
    if (!(yield* judge(grammar, lex(grammar, smaller.valid))).valid) yield;
    else if (yield* failsAlike(applied(smaller.valid, smaller.edits))) return smaller;
  }
  return undefined;
}

function without({ valid, edits }: Fault, removals: readonly TextEdit[]): Fault {
  const moved = offsetMapper(removals, 'from');
  return {
    valid: applied(valid, removals),
    edits: edits.map(({ from, to, insert }) => ({ from: moved(from), to: moved(to), insert })),
  };
}

/** A run of tokens goes with the blanks after it, or with those before it. */
function cutsOfRun({ tokens, text }: Snippet, from: number, to: number): Span[][] {
  if (from === to) return [];
  return [
    [{ from: tokens[from].from, to: tokens[to]?.from ?? text.length }],
    [{ from: tokens[from - 1]?.to ?? 0, to: tokens[to - 1].to }],
  ];
}

/** A node that may be empty goes, and a node takes the place of the highest above it that has its symbol. */
function* cutsByTree(grammar: Grammar, snippet: Snippet, touches: (span: Span) => boolean): Work<Span[][]> {
  const { tokens, word } = snippet;
  const trees = yield* Trees.of(yield* lazyForest(grammar, word));
  const nodes = trees.at(0n, (symbol) => symbol >= grammar.terminalCount && symbol < grammar.symbolCount);
  const { lengths } = shortestOf(grammar);
  const spanOf = ({ from, to }: Span) => ({ from: tokens[from].from, to: tokens[to - 1].to });
  const cuts: Span[][] = [];
  // By symbol. A node beside the fault cannot take the place of one that holds it.
  const highest = [new Map<SymbolId, Span>(), new Map<SymbolId, Span>()];
  for (const node of nodes.filter(({ from, to }) => from < to)) {
    const own = spanOf(node);
    const known = highest[Number(touches({ from: own.from - 1, to: own.to + 1 }))];
    if (getOrAdd(known, node.symbol, () => node).to <= node.from) known.set(node.symbol, node);
    const above = spanOf(known.get(node.symbol) as Span);
    cuts.push([
      { from: above.from, to: own.from },
      { from: own.to, to: above.to },
    ]);
    if (lengths[node.symbol] === 0) cuts.push(...cutsOfRun(snippet, node.from, node.to));
  }
  return cuts;
}

function cutsOfRuns(snippet: Snippet): Span[][] {
  const { length } = snippet.tokens;
  const cuts: Span[][] = [];
  for (let from = 0; from < length && length <= SHORT; from++) {
    for (let to = from + 1; to <= length; to++) cuts.push(...cutsOfRun(snippet, from, to));
    // What is left then stands alone, out of its block or its brackets.
    for (let to = from + 1; to <= length; to++)
      cuts.push([
        { from: 0, to: snippet.tokens[from].from },
        { from: snippet.tokens[to - 1].to, to: snippet.text.length },
      ]);
  }
  return cuts;
}

/** Comments, blank lines and indentation. */
function cutsOfGaps({ tokens, text }: Snippet): Span[][] {
  const written = tokens.filter(({ isLayout }) => !isLayout);
  return [...written, undefined].flatMap((token, at) => {
    const from = written[at - 1]?.to ?? 0;
    if (!token || at === 0) return [[{ from, to: token?.from ?? text.length }]];
    const lineStart = Math.max(lineAround(text, token.from, token.from - from).from, from + 1);
    return [[{ from, to: token.from - 1 }], [{ from, to: lineStart - 1 }]];
  });
}
