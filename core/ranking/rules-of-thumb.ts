// Ranks for a grammar with no trained model: fewer edits first, then by what is usually true of slips.
import { POINTS_PER_NAT, uniformWeights } from '../automata/lattice.ts';
import { LIMITS } from '../base/limits.ts';
import { isWordLike } from '../base/text.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { bracketSide, matchBrackets, NO_PARTNER } from '../lexing/brackets.ts';
import { lexedExamples } from '../lexing/lexer.ts';
import { textOf } from '../lexing/token.ts';
import { holeRanking } from './holes.ts';
import { kinOf } from './kinship.ts';
import { countGrams, NgramModel } from './ngram.ts';
import { declaredCost, type Ranker } from './ranker.ts';

/** In nats, and in quarters, which the chart holds exactly. Signs are mistyped and forgotten more often than words are, and what a person wrote is worth keeping. */
const INSERT = { sign: 3, word: 5.5 };
const DELETE = { sign: 3.5, word: 6.5 };
const SUBSTITUTE = { sign: { sign: 4.5, word: 7.5 }, word: { sign: 8, word: 7 } };
const NEAR_SPELLING = { each: 1, sign: 3.75 };
/** Between a keyword with one wrong letter and a keyword with two. */
const MEND = 2.5;
/** Relief for an edit of a token that is plainly wrong: no terminal at all, or a bracket with no partner. */
const UNKNOWN_RELIEF = 2;
const LONE_BRACKET_RELIEF = 0.5;
/** The parser stops at or after the slip, and most often right at it. */
const STOP_RELIEF = 0.25;
const HEAVIEST = 10;
/** Each edit weighs this much besides, which is more than the details of all the others can add up to. */
const PER_EDIT = HEAVIEST * LIMITS.radius.max * POINTS_PER_NAT;

const NGRAM_ORDER = 3;
const NGRAM_WEIGHT = 0.15;

const classOf = (text: string) => (isWordLike(text) ? 'word' : 'sign');

export function rulesOfThumb(grammar: Grammar): Ranker {
  const { terminalCount, terminals, lexicon } = grammar;
  const classes = terminals.map(({ kind, text }) => (kind === 'token' ? 'word' : classOf(text ?? '')));
  const ngram = new NgramModel(
    countGrams(
      lexedExamples(grammar).map(({ word }) => word),
      NGRAM_ORDER,
    ),
    NGRAM_ORDER,
    terminalCount,
  );
  return {
    name: 'counts',
    fill: (snippet) => holeRanking(grammar, ngram, snippet),
    rank(snippet, stoppedAt) {
      const { tokens, word } = snippet;
      const weights = uniformWeights(terminalCount, tokens.length, 0);
      const partners = matchBrackets(lexicon, tokens);
      const points = (at: number, nats: number, ...touched: number[]) => {
        const total = nats + declaredCost(grammar, ...touched) - (at === stoppedAt ? STOP_RELIEF : 0);
        return PER_EDIT + Math.round(POINTS_PER_NAT * Math.min(Math.max(total, 0), HEAVIEST));
      };
      for (let at = 0; at <= tokens.length; at++) {
        classes.forEach(
          (kind, terminal) => (weights.insert[at * terminalCount + terminal] = points(at, INSERT[kind], terminal)),
        );
      }
      tokens.forEach((token, at) => {
        const isUnknown = token.terminal >= terminalCount;
        const isLone = partners[at] === NO_PARTNER && bracketSide(lexicon, token.terminal) !== 0;
        const relief = isUnknown ? UNKNOWN_RELIEF : isLone ? LONE_BRACKET_RELIEF : 0;
        const own = classes[token.mend?.terminal ?? token.terminal] ?? classOf(textOf(snippet, token));
        const substitute = (terminal: number, nats: number) =>
          (weights.substitute[at * terminalCount + terminal] = points(at, nats, terminal, token.terminal));
        weights.remove[at] = points(at, DELETE[own] - relief, token.terminal);
        classes.forEach((kind, terminal) => substitute(terminal, SUBSTITUTE[own][kind] - relief));
        for (const { terminal, distance } of kinOf(grammar, snippet, token)) {
          substitute(terminal, own === 'word' ? NEAR_SPELLING.each * (1 + distance) : NEAR_SPELLING.sign - relief);
        }
        if (token.mend) substitute(token.mend.terminal, MEND);
      });

      const surprise = ngram.comparedWith(word);
      return {
        weights,
        ngram,
        score(candidate) {
          const { weight, edits } = candidate;
          const details = (weight - PER_EDIT * edits.length) / POINTS_PER_NAT + NGRAM_WEIGHT * surprise(candidate);
          // The details are squeezed between 0 and 1, so they never outweigh an edit.
          return -edits.length - (0.5 + Math.atan(details / HEAVIEST) / Math.PI);
        },
      };
    },
  };
}
