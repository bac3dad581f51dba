// Ranks for a grammar that has no counts of slips, by what is usually true of them and by an n-gram. Fewer edits come
// first, unless the grammar says what its edits cost.
import { POINTS_PER_NAT, uniformWeights, type ArcWeights } from '../automata/lattice.ts';
import { LIMITS } from '../base/limits.ts';
import { isWordLike } from '../base/text.ts';
import type { Grammar, Word } from '../grammar/grammar.ts';
import { bracketSide, matchBrackets, NO_PARTNER } from '../lexing/brackets.ts';
import { lexedExamples } from '../lexing/lexer.ts';
import { flawsIn } from '../lexing/rewrites.ts';
import { textOf } from '../lexing/token.ts';
import { weightOfEdit, type TokenEdit } from './alignment.ts';
import { reliefsIn, weightTogether } from './habits.ts';
import { holeRanking } from './holes.ts';
import { spellingCandidatesOf } from './spelling-candidates.ts';
import { countGrams, NgramModel } from './ngram.ts';
import { declaredCost, type Parts, type Ranker, type Ranking } from './ranker.ts';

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

/** Where weights alone rank. The radius is that much past the plain flaws, and many repairs tie until they are scored. */
const WEIGHED = { lightest: 0.25, heaviest: 30, spareRadius: 3, pool: 80 };

const NGRAM_ORDER = 3;
/** A grammar's own examples are few, and say less than a folder of real files. */
const NGRAM_WEIGHT = { examples: 0.15, besideTable: 0.05, learned: 0.5 };

const classOf = (text: string) => (isWordLike(text) ? 'word' : 'sign');

export function rulesOfThumb(grammar: Grammar, learned?: NgramModel): Ranker<Ranking> {
  const { terminalCount, terminals, lexicon } = grammar;
  const classes = terminals.map(({ kind, text }) => (kind === 'token' ? 'word' : classOf(text ?? '')));
  const isWeighed =
    grammar.signatures !== undefined ||
    lexicon.rewrites.length > 0 ||
    terminals.some(({ cost }) => cost.adding || cost.removing);
  const [perEdit, lightest, heaviest] = isWeighed ? [0, WEIGHED.lightest, WEIGHED.heaviest] : [PER_EDIT, 0, HEAVIEST];
  const ngramWeight = NGRAM_WEIGHT[learned ? 'learned' : grammar.signatures ? 'besideTable' : 'examples'];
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
    rank(snippet, errorAt) {
      const { tokens, word } = snippet;
      const weights = uniformWeights(terminalCount, tokens.length, 0);
      const partners = matchBrackets(lexicon, tokens);
      const ownClass = (at: number) =>
        classes[tokens[at].mend?.terminal ?? tokens[at].terminal] ?? classOf(textOf(snippet, tokens[at]));
      const reliefOf = isWeighed ? reliefsIn(grammar, snippet, errorAt, (at) => ownClass(at) === 'sign') : () => 0;
      const points = (edit: TokenEdit, nats: number) => {
        const { kind, at, terminal } = edit;
        const { terminal: own, mend } = tokens[at] ?? {};
        const written = kind === 'delete' ? undefined : terminal;
        const removed = kind === 'insert' ? undefined : (mend?.terminal ?? own);
        // A function that nothing in the text suggests is a wild guess.
        const guess = terminals[written ?? -1]?.varietyOf === undefined ? 0 : HEAVIEST;
        const declared =
          kind === 'substitute' && written === removed ? 0 : declaredCost(grammar, written, removed) + guess;
        const total = nats + declared - (at === errorAt ? STOP_RELIEF : 0) - reliefOf(edit);
        return perEdit + Math.round(POINTS_PER_NAT * Math.min(Math.max(total, lightest), heaviest));
      };
      const insert = (at: number, terminal: number, relief = 0) =>
        (weights.insert[at * terminalCount + terminal] = points(
          { kind: 'insert', at, terminal },
          INSERT[classes[terminal]] - relief,
        ));
      for (let at = 0; at <= tokens.length; at++) {
        for (let terminal = 0; terminal < terminalCount; terminal++) insert(at, terminal);
      }
      // An unclosed bracket more often lacks its partner than is spare, and most often at the end of a line.
      for (const [opening, closing] of lexicon.brackets) {
        const first = tokens.findIndex(({ terminal }, at) => terminal === opening && partners[at] === NO_PARTNER);
        for (let at = first + 1; first >= 0 && at <= tokens.length; at++) {
          const endsLine = at < tokens.length && /^[\r\n]/.test(textOf(snippet, tokens[at]));
          insert(at, closing, LONE_BRACKET_RELIEF * (endsLine ? 2 : 1));
        }
      }
      tokens.forEach((token, at) => {
        const isUnknown = token.terminal >= terminalCount;
        const isLone = partners[at] === NO_PARTNER && bracketSide(lexicon, token.terminal) !== 0;
        const relief = isUnknown ? UNKNOWN_RELIEF : isLone ? LONE_BRACKET_RELIEF : 0;
        const own = ownClass(at);
        const substitute = (terminal: number, nats: number) =>
          (weights.substitute[at * terminalCount + terminal] = points({ kind: 'substitute', at, terminal }, nats));
        weights.remove[at] = points({ kind: 'delete', at, terminal: token.terminal }, DELETE[own] - relief);
        classes.forEach((kind, terminal) => substitute(terminal, SUBSTITUTE[own][kind] - relief));
        const kin = spellingCandidatesOf(grammar, snippet, token);
        for (const { terminal, distance } of kin) {
          substitute(terminal, own === 'word' ? NEAR_SPELLING.each * (1 + distance) : NEAR_SPELLING.sign - relief);
        }
        if (token.mend)
          substitute(
            token.mend.terminal,
            own === 'word' && kin.some(({ distance }) => distance <= 1) ? MEND_OF_KEYWORD : MEND,
          );
      });

      const surprise = ngram.comparedWith(word);
      return {
        weights: learned ? steered(weights, learned, word) : weights,
        ngram,
        ...(isWeighed && {
          pool: WEIGHED.pool,
          radius: Math.min(WEIGHED.spareRadius + flawsIn(grammar, snippet), LIMITS.radius.max),
        }),
        score(candidate): Parts {
          const { edits } = candidate;
          if (isWeighed)
            return {
              costs: -weightTogether(grammar, weights, word, candidate),
              ngram: -ngramWeight * surprise(candidate),
            };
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
  const add = (table: Uint16Array, arc: number, nats: number) => (table[arc] = Math.max(table[arc] + points(nats), 1));
  for (let at = 0; at <= word.length; at++) {
    const before = word.slice(Math.max(at - ngram.order + 1, 0), at);
    const [token, next] = [word.slice(at, at + 1), word.slice(at + 1, at + 2)];
    const [own, following] = [ngram.surprisal(word, at), ngram.surprisal(word, at + 1)];
    if (token) add(remove, at, ngram.surprisal(before + next, before.length) - own - following);
    for (let terminal = 0; terminal < terminalCount; terminal++) {
      const written = before + String.fromCharCode(terminal);
      const added = ngram.surprisal(written, before.length) - own;
      const arc = at * terminalCount + terminal;
      add(insert, arc, added + ngram.surprisal(written + token, written.length));
      if (token) add(substitute, arc, added + ngram.surprisal(written + next, written.length) - following);
    }
  }
  return { terminalCount, insert, substitute, remove };
}
