// Some features see only whole repairs. These put a part of them on the arcs, so that the search finds what they favour.
import { FORBIDDEN, POINTS_PER_NAT, type ArcWeights } from '../../engine/lattice.ts';
import type { Scoring } from '../score/fit.ts';
import { ARCS } from '../tuning.ts';
import type { Grammar, Word } from '../../grammar/grammar.ts';
import type { Snippet } from '../../lexer/token.ts';
import { unalignedPlacesIn } from '../source/misalignment.ts';
import { sizeOfValue } from './drops.ts';
import type { NgramModel } from '../source/ngram.ts';
import { pcfgOf } from '../source/pcfg.ts';

export function copyOf({ terminalCount, insert, substitute, remove }: ArcWeights): ArcWeights {
  return { terminalCount, insert: insert.slice(), substitute: substitute.slice(), remove: remove.slice() };
}

/** An arc never loses more than half its weight, or runs of such edits would crowd out all else. */
function add(table: Uint16Array, arc: number, nats: number): void {
  const points = Math.round(POINTS_PER_NAT * Math.min(nats, ARCS.steering));
  if (table[arc] !== FORBIDDEN) table[arc] = Math.min(table[arc] + Math.max(points, -(table[arc] >> 1)), FORBIDDEN - 1);
}

/** Adds to each arc how much more surprising it makes its own place and the next. */
export function steeredByNgram(weights: ArcWeights, ngram: NgramModel, word: Word, share: number): ArcWeights {
  const steered = copyOf(weights);
  const { terminalCount, insert, substitute, remove } = steered;
  for (let at = 0; at <= word.length; at++) {
    const before = word.slice(Math.max(at - ngram.order + 1, 0), at);
    const token = word.slice(at, at + 1);
    const next = word.slice(at + 1, at + 2);
    const own = ngram.surprisal(word, at);
    const following = ngram.surprisal(word, at + 1);
    if (token) add(remove, at, share * (ngram.surprisal(before + next, before.length) - own - following));
    for (let terminal = 0; terminal < terminalCount; terminal++) {
      const written = before + String.fromCharCode(terminal);
      const added = ngram.surprisal(written, before.length) - own;
      const arc = at * terminalCount + terminal;
      add(insert, arc, share * (added + ngram.surprisal(written + token, written.length)));
      if (token) add(substitute, arc, share * (added + ngram.surprisal(written + next, written.length) - following));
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
