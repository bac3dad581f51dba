// A text that was cut short is finished in one act, however deep it is: first its last token, and then its sentence.
import { hasBit } from '../../../base/bit-set.ts';
import { runToEnd } from '../../../base/budget.ts';
import { cachedPer } from '../../../base/collections.ts';
import { Revision } from '../../../base/edits.ts';
import { Heap } from '../../../base/heap.ts';
import { isWordLike, type TextEdit } from '../../../base/text.ts';
import type { Grammar, SymbolId, Word } from '../../../grammar/grammar.ts';
import { binaryForm } from '../../../grammar/normalize.ts';
import { Shortest } from '../../../grammar/shortest.ts';
import { bracketSide } from '../../../lexer/brackets.ts';
import { endingOfToken } from '../../../lexer/token-endings.ts';
import { modesAt } from '../../../lexer/token.ts';
import { rulesByFirst, type Earley } from '../../../parsers/earley.ts';
import type { TokenEdit } from '../../alignment.ts';
import { Explainer } from '../../explanation.ts';
import { marksOf } from '../../marks.ts';
import { addTo, type Features } from '../../score/features.ts';
import { Splicer } from '../../splice/splicer.ts';
import { ARCS } from '../../tuning.ts';
import { IncrementalRecognizer } from '../../verify/incremental-recognizer.ts';
import { reachesEnd, type Pass } from '../../verify/verdict.ts';
import type { Proposal, Proposer } from '../proposal.ts';

export const proposeEndings: Proposer = ({ grammar, isCutShort }, pass) => {
  // The end of an excerpt only looks like the end of the text.
  if (isCutShort || pass.parses) return [];
  const lastTokens = reachesEnd(pass) ? [[], ...lastTokensOf(grammar, pass)] : lastTokensOf(grammar, pass);
  return lastTokens.flatMap((edits) => endingsAfter(grammar, pass, edits));
};

/** The ways to finish a token that runs to the end of the text. It begins at the error, or just before. */
function lastTokensOf(grammar: Grammar, { snippet, errorAt }: Pass): TextEdit[][] {
  const { text, tokens } = snippet;
  const end = text.trimEnd().length;
  const begun = tokens.slice(Math.max(errorAt - 1, 0), errorAt + 1).filter(({ isLayout }) => !isLayout);
  return begun.flatMap(({ from }) => {
    const insert = endingOfToken(grammar, text.slice(from, end), modesAt(snippet, from)?.top);
    return insert ? [[{ from: end, to: end, insert }]] : [];
  });
}

const openersOf = cachedPer(({ rules }: Grammar) => new Set(rules.map(({ right }) => right[0])));

/** A value has to be made up, and so has a word that can stand alone or begin something. A closer has not. */
function isMadeUp(grammar: Grammar, terminal: SymbolId): boolean {
  const { kind, text = '' } = grammar.terminals[terminal];
  const begins = bracketSide(grammar.lexicon, terminal) > 0 || (isWordLike(text) && openersOf(grammar).has(terminal));
  return kind !== 'layout' && (kind !== 'literal' || begins);
}

/** The ending makes up as little as it can. Of values, it takes the one that the grammar finds cheapest to add. */
const cheapestOf = cachedPer((grammar: Grammar) => {
  const costOf = (terminal: SymbolId) =>
    isMadeUp(grammar, terminal) ? Math.max(ARCS.unheardOf + grammar.errorModel.costs[terminal].adding, 1) : ARCS.least;
  return new Shortest(binaryForm(grammar), (each) =>
    grammar.terminals[each].kind === 'stub' ? Infinity : costOf(each),
  );
});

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

/** With the text as `first` leaves it, and without a last sign that leads nowhere. */
function endingsAfter(grammar: Grammar, typed: Pass, first: TextEdit[]): Proposal[] {
  const revision = Revision.of(typed.snippet.text, first);
  const recognizer = new IncrementalRecognizer(grammar);
  const { snippet, errorAt } = runToEnd(recognizer.read(revision.text));
  const end = snippet.tokens.findLastIndex(({ isLayout }) => !isLayout) + 1;
  if (end === 0 || errorAt < end) return [];
  const last = snippet.tokens[end - 1].terminal;
  const dangles = end > 1 && marksOf(grammar)[last] && bracketSide(grammar.lexicon, last) === 0;
  return (dangles ? [end, end - 1] : [end]).flatMap((kept) => {
    const ending = endingOf(grammar, recognizer.parser, snippet.word.slice(0, kept));
    const layout = snippet.word.slice(end);
    if (!ending?.endsWith(layout) || (ending === layout && first.length === 0)) return [];
    const added = Array.from({ length: ending.length - layout.length }, (_, at) => ending.charCodeAt(at));
    const tokenEdits: TokenEdit[] = added.map((terminal) => ({ kind: 'insert', at: end, terminal }));
    if (kept < end) tokenEdits.unshift({ kind: 'delete', at: kept, terminal: last });
    const word = snippet.word.slice(0, kept) + ending;
    const change = new Splicer(grammar, snippet).splice(tokenEdits, word);
    if (change.snippet.word !== word) return [];
    const { edits } = revision.with(change.edits);
    const summary = () => new Explainer(grammar, typed.snippet, { isMisread: true }).explain(edits, []);
    const madeUp = added.filter((terminal) => isMadeUp(grammar, terminal));
    // The rest of a keyword is known, and the rest of a value is not.
    const guesses = grammar.terminals[last].kind === 'token' && first.some(({ insert }) => isWordLike(insert));
    const features: Features = {
      cut: 1,
      cutInToken: first.length,
      madeUp: madeUp.length + Number(guesses),
      dangling: end - kept,
    };
    addTo(features, 'costs', -madeUp.reduce((sum, each) => sum + grammar.errorModel.costs[each].adding, 0));
    return { steps: ['cut'], features, spliced: () => ({ ...change, edits, readsBack: true, summary }) };
  });
}
