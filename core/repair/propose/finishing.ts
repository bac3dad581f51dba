// A text that was cut short is finished in one act, however deep it is.
import { hasBit } from '../../base/bit-set.ts';
import { runToEnd } from '../../base/budget.ts';
import { cachedPer } from '../../base/collections.ts';
import { Heap } from '../../base/heap.ts';
import { isWordLike } from '../../base/text.ts';
import type { Grammar, SymbolId, Word } from '../../grammar/grammar.ts';
import { binaryForm } from '../../grammar/normalize.ts';
import { Shortest } from '../../grammar/shortest.ts';
import { bracketSide } from '../../lexer/brackets.ts';
import { rulesByFirst, type Earley } from '../../parsers/earley.ts';
import type { TokenEdit } from '../alignment.ts';
import { EDIT, FINISH } from '../score/costs.ts';
import { misalignedIn } from '../source/misalignment.ts';
import { Splicer } from '../splice/splicer.ts';
import { judge, reachesEnd, type Pass } from '../verify/verdict.ts';
import { summarize } from '../wording.ts';
import type { Proposal } from './proposal.ts';
import { asItStands } from './variants.ts';

const openersOf = cachedPer(({ rules }: Grammar) => new Set(rules.map(({ right }) => right[0])));

/** A closer costs next to nothing. A value has to be made up, and so has a word that can stand alone or begin something. */
function costOf(grammar: Grammar, terminal: SymbolId): number {
  const { terminals, lexicon } = grammar;
  const { kind, text = '' } = terminals[terminal];
  const cost = grammar.errorModel.costs[terminal];
  if (kind === 'stub') return Infinity;
  return kind === 'layout' ||
    (kind === 'literal' &&
      bracketSide(lexicon, terminal) <= 0 &&
      !(isWordLike(text) && openersOf(grammar).has(terminal)))
    ? FINISH.sign
    : Math.max(EDIT.insert.word + cost.adding, FINISH.sign);
}

const cheapestOf = cachedPer(
  (grammar: Grammar) => new Shortest(binaryForm(grammar), (terminal) => costOf(grammar, terminal)),
);

/** The cheapest word that makes a sentence of a prefix. It climbs from the last token to the root, by Dijkstra's algorithm. */
function endingOf(grammar: Grammar, parser: Earley, prefix: Word): Word | undefined {
  const form = binaryForm(grammar);
  const cheapest = cheapestOf(grammar);
  interface Climb {
    key: number;
    symbol: SymbolId;
    from: number;
    added?: SymbolId;
    below?: Climb;
  }
  const open = new Heap<Climb>();
  const seen = new Set<number>();
  open.push({ key: 0, symbol: prefix.charCodeAt(prefix.length - 1), from: prefix.length - 1 });
  for (let below: Climb | undefined; (below = open.pop()) && below.key < Infinity;) {
    const { key, symbol, from } = below;
    if (symbol === form.root && from === 0) {
      let ending = '';
      for (let step: Climb | undefined = below; step; step = step.below)
        if (step.added !== undefined) ending = cheapest.wordOf([step.added]) + ending;
      return ending;
    }
    const visit = from * form.symbolCount + symbol;
    if (seen.has(visit)) continue;
    seen.add(visit);
    const { predicted, waiting } = parser.columnAt(from);
    for (const { left, right } of rulesByFirst(form)[symbol])
      if (hasBit(predicted, left))
        open.push({ key: key + cheapest.lengthOf(right.slice(1)), symbol: left, from, added: right.at(1), below });
    for (let item = 0; item < waiting.length; item += 3)
      if (waiting[item] === symbol) open.push({ key, symbol: waiting[item + 1], from: waiting[item + 2], below });
  }
  return undefined;
}

/** With the text as it is, and without a last sign that leads nowhere. `parser` has read it. `isBegun` if its last token was finished. */
export function finishingsOf(grammar: Grammar, pass: Pass, parser: Earley, isBegun: boolean): Proposal[] {
  const { snippet } = pass;
  const { terminals } = grammar;
  const end = snippet.tokens.findLastIndex(({ isLayout }) => !isLayout) + 1;
  // A closer at the wrong indentation shows that the text goes on to its end, and has lost something on the way.
  if (pass.parses || !reachesEnd(pass) || end === 0 || pass.errorAt < end || misalignedIn(grammar, snippet).length > 0)
    return [];
  const dangles = end > 1 && /^[,;]$/.test(terminals[snippet.tokens[end - 1].terminal].text ?? '');
  return (dangles ? [end, end - 1] : [end]).flatMap((kept) => {
    const ending = endingOf(grammar, parser, snippet.word.slice(0, kept)) ?? '';
    const layout = snippet.word.slice(end);
    if (ending.length <= layout.length || !ending.endsWith(layout)) return [];
    const added = Array.from({ length: ending.length - layout.length }, (_, at) => ending.charCodeAt(at));
    // One closer is the lattice's business.
    if (added.length === 1 && kept === end && !isBegun) return [];
    const edits: TokenEdit[] = added.map((terminal) => ({ kind: 'insert', at: end, terminal }));
    if (kept < end) edits.unshift({ kind: 'delete', at: kept, terminal: snippet.word.charCodeAt(kept) });
    const word = snippet.word.slice(0, kept) + ending;
    const change = new Splicer(grammar, snippet).splice(edits, word);
    if (change.snippet.word !== word || !runToEnd(judge(grammar, change.snippet)).valid) return [];
    const cost =
      (isBegun ? FINISH.sign : FINISH.act) +
      (end - kept) * FINISH.dangling +
      added.reduce(
        (sum, terminal) => sum + (costOf(grammar, terminal) > FINISH.sign ? costOf(grammar, terminal) : 0),
        0,
      );
    const spliced = { ...change, readsBack: true, summary: () => summarize(grammar, snippet, edits) };
    const { features } = asItStands(grammar, change.snippet);
    return { word, steps: ['finish'], features: { ...features, finish: -cost }, spliced: () => spliced };
  });
}
