// Ranks for a grammar that has no counts of slips: fewer edits first, then by what is usually true of slips and
// by an n-gram.
import { POINTS_PER_NAT, uniformWeights, type ArcWeights } from '../automata/lattice.ts';
import { LIMITS } from '../base/limits.ts';
import { isWordLike } from '../base/text.ts';
import type { Grammar, Word } from '../grammar/grammar.ts';
import { bracketSide, matchBrackets, NO_PARTNER } from '../lexing/brackets.ts';
import { lexedExamples } from '../lexing/lexer.ts';
import { textOf } from '../lexing/token.ts';
import { weightOfEdit } from './alignment.ts';
import { holeRanking } from './holes.ts';
import { kinOf } from './kinship.ts';
import { countGrams, NgramModel } from './ngram.ts';
import { declaredCost, type Ranker, type Ranking } from './ranker.ts';

/** In nats, and in quarters, which the chart holds exactly. Signs are mistyped and forgotten more often than words are, and what a person wrote is worth keeping. */
const INSERT = { sign: 3, word: 5.5 };
const DELETE = { sign: 3.5, word: 6.5 };
const SUBSTITUTE = { sign: { sign: 4.5, word: 7.5 }, word: { sign: 8, word: 7 } };
const NEAR_SPELLING = { each: 1, sign: 3.75 };
/** Between a keyword with one wrong letter and a keyword with two. */
const MEND = 2.5;
/** With one wrong letter it was the keyword, even if an n-gram finds that rare. */
const MEND_OF_KEYWORD = 8;
/** Relief for an edit of a token that is plainly wrong: no terminal at all, or a bracket with no partner. */
const UNKNOWN_RELIEF = 2;
const LONE_BRACKET_RELIEF = 0.5;
/** The parser stops at or after the slip, and most often right at it. */
const STOP_RELIEF = 0.25;
const HEAVIEST = 10;
/** The most that an n-gram adds to an arc, or takes off. */
const STEERING = 8;
/** Each edit weighs this much besides, which is more than the details of all the others can add up to. */
const PER_EDIT = (HEAVIEST + 2 * STEERING) * LIMITS.radius.max * POINTS_PER_NAT;

const NGRAM_ORDER = 3;
/** A grammar's own examples are few, and say less than a folder of real files. */
const NGRAM_WEIGHT = { examples: 0.15, learned: 0.5 };

const classOf = (text: string) => (isWordLike(text) ? 'word' : 'sign');

export function rulesOfThumb(grammar: Grammar, learned?: NgramModel): Ranker<Ranking> {
  const { terminalCount, terminals, lexicon } = grammar;
  const classes = terminals.map(({ kind, text }) => (kind === 'token' ? 'word' : classOf(text ?? '')));
  const ngramWeight = learned ? NGRAM_WEIGHT.learned : NGRAM_WEIGHT.examples;
  const ngram =
    learned ??
    new NgramModel(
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
      // An unclosed bracket more often lacks its partner than is spare, and most often at the end of a line.
      for (const [opening, closing] of lexicon.brackets) {
        const first = tokens.findIndex(({ terminal }, at) => terminal === opening && partners[at] === NO_PARTNER);
        for (let at = first + 1; first >= 0 && at <= tokens.length; at++) {
          const endsLine = at < tokens.length && /^[\r\n]/.test(textOf(snippet, tokens[at]));
          const relief = LONE_BRACKET_RELIEF * (endsLine ? 2 : 1);
          weights.insert[at * terminalCount + closing] = points(at, INSERT[classes[closing]] - relief, closing);
        }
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
        const kin = kinOf(grammar, snippet, token);
        for (const { terminal, distance } of kin) {
          substitute(terminal, own === 'word' ? NEAR_SPELLING.each * (1 + distance) : NEAR_SPELLING.sign - relief);
        }
        if (token.mend)
          substitute(token.mend.terminal, kin.some(({ distance }) => distance <= 1) ? MEND_OF_KEYWORD : MEND);
      });

      const surprise = ngram.comparedWith(word);
      return {
        weights: learned ? steered(weights, learned, word) : weights,
        ngram,
        score(candidate) {
          const { edits } = candidate;
          const slips = edits.reduce((sum, edit) => sum + weightOfEdit(weights, edit) - PER_EDIT, 0) / POINTS_PER_NAT;
          const details = slips + ngramWeight * surprise(candidate);
          // The details are squeezed between 0 and 1, so they never outweigh an edit.
          return { edits: -edits.length, details: -(0.5 + Math.atan(details / HEAVIEST) / Math.PI) };
        },
      };
    },
  };
}

/** Adds to each arc how much more surprising it makes its own place and the next, so that the search finds what fits. */
export function steered(weights: ArcWeights, ngram: NgramModel, word: Word): ArcWeights {
  const { terminalCount } = weights;
  const [insert, substitute, remove] = [weights.insert.slice(), weights.substitute.slice(), weights.remove.slice()];
  const points = (nats: number) =>
    Math.round(POINTS_PER_NAT * Math.min(Math.max(NGRAM_WEIGHT.learned * nats, -STEERING), STEERING));
  for (let at = 0; at <= word.length; at++) {
    const before = word.slice(Math.max(at - ngram.order + 1, 0), at);
    const [token, next] = [word.slice(at, at + 1), word.slice(at + 1, at + 2)];
    const [own, following] = [ngram.surprisal(word, at), ngram.surprisal(word, at + 1)];
    if (token) remove[at] += points(ngram.surprisal(before + next, before.length) - own - following);
    for (let terminal = 0; terminal < terminalCount; terminal++) {
      const written = before + String.fromCharCode(terminal);
      const added = ngram.surprisal(written, before.length) - own;
      const arc = at * terminalCount + terminal;
      insert[arc] += points(added + ngram.surprisal(written + token, written.length));
      if (token) substitute[arc] += points(added + ngram.surprisal(written + next, written.length) - following);
    }
  }
  return { terminalCount, insert, substitute, remove };
}
