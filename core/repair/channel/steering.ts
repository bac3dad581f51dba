// Some features see only whole repairs. These put a part of them on the arcs, so that the search finds what they favour.
import { cachedPer, getOrAdd } from '../../base/collections.ts';
import { FORBIDDEN, POINTS_PER_NAT, type ArcWeights } from '../../engine/lattice.ts';
import type { Scoring } from '../score/fit.ts';
import { ARCS } from '../tuning.ts';
import { UNKNOWN, wordOf, type Grammar, type Word } from '../../grammar/grammar.ts';
import type { Snippet } from '../../lexer/token.ts';
import { unalignedPlacesIn } from '../source/misalignment.ts';
import { sizeOfValue } from './drops.ts';
import { unitAt, type NgramModel } from '../source/ngram.ts';
import { pcfgOf } from '../source/pcfg.ts';

export function copyOf({ terminalCount, insert, substitute, remove }: ArcWeights): ArcWeights {
  return { terminalCount, insert: insert.slice(), substitute: substitute.slice(), remove: remove.slice() };
}

/** An arc never loses more than half its weight, or runs of such edits would crowd out all else. */
function add(table: Uint16Array, arc: number, nats: number): void {
  const points = Math.round(POINTS_PER_NAT * Math.min(nats, ARCS.steering));
  if (table[arc] !== FORBIDDEN) table[arc] = Math.min(table[arc] + Math.max(points, -(table[arc] >> 1)), FORBIDDEN - 1);
}

/** By two units: the surprisal of the second, where nothing is known of what came before the first. */
const pairSurprisalsOf = cachedPer((ngram: NgramModel) => {
  const rows = new Map<number, Float32Array>();
  return (second: number, terminalCount: number) =>
    getOrAdd(rows, second, () =>
      Float32Array.from({ length: terminalCount }, (_, first) => ngram.surprisal(wordOf([UNKNOWN, first, second]), 2)),
    );
});

/** Adds to each arc how much more surprising it makes its own place and the next. */
export function steeredByNgram(weights: ArcWeights, ngram: NgramModel, word: Word, share: number): ArcWeights {
  const steered = copyOf(weights);
  const { terminalCount, insert, substitute, remove } = steered;
  const alone = Array.from({ length: terminalCount }, (_, terminal) => ngram.surprisal(wordOf([UNKNOWN, terminal]), 1));
  for (let at = 0; at <= word.length; at++) {
    const before = word.slice(Math.max(at - ngram.order + 1, 0), at);
    const token = word.slice(at, at + 1);
    const next = word.slice(at + 1, at + 2);
    const own = ngram.surprisal(word, at);
    const following = ngram.surprisal(word, at + 1);
    if (token) add(remove, at, share * (ngram.surprisal(before + next, before.length) - own - following));
    const previous = unitAt(word, at - 1);
    const [ofToken, ofNext] = [at, at + 1].map((place) => pairSurprisalsOf(ngram)(unitAt(word, place), terminalCount));
    // Most terminals never come after the token before. All of those back off alike, and cut the context short.
    let backOff: number | undefined;
    for (let terminal = 0; terminal < terminalCount; terminal++) {
      const isNew = !ngram.hasPair(previous, terminal);
      const written = isNew && backOff !== undefined ? '' : before + String.fromCharCode(terminal);
      const surprisal = written ? ngram.surprisal(written, before.length) : alone[terminal] + (backOff as number);
      if (isNew) backOff ??= surprisal - alone[terminal];
      const arc = at * terminalCount + terminal;
      const thenToken = isNew ? ofToken[terminal] : ngram.surprisal(written + token, written.length);
      add(insert, arc, share * (surprisal - own + thenToken));
      const thenNext = isNew ? ofNext[terminal] : ngram.surprisal(written + next, written.length);
      if (token) add(substitute, arc, share * (surprisal - own + thenNext - following));
    }
  }
  return steered;
}

/** Favours a bracket where the indentation asks for one, and a terminal whose rule has a high weight. Spares a long value. */
export function steeredByGrammar(
  weights: ArcWeights,
  grammar: Grammar,
  snippet: Snippet,
  scoring: Scoring,
): ArcWeights {
  const steered = copyOf(weights);
  const { terminalCount, insert, substitute } = steered;
  for (const at of unalignedPlacesIn(grammar, snippet))
    for (const bracket of grammar.lexicon.brackets.flat())
      add(insert, at * terminalCount + bracket, -scoring.blind.aligned);
  snippet.tokens.forEach((_, at) =>
    add(steered.remove, at, -scoring.blind.dropped * sizeOfValue(grammar, snippet, at)),
  );
  pcfgOf(grammar)?.leastSurprisals.forEach((nats, terminal) => {
    for (const table of [insert, substitute])
      for (let arc = terminal; arc < table.length; arc += terminalCount) add(table, arc, nats);
  });
  return steered;
}
