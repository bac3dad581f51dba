// One more term of the score, from a language model. It orders the first few repairs, and never writes one.
import type { Budget } from '../../base/budget.ts';
import { applied, Revision, type Change } from '../../base/edits.ts';
import { NearmissError } from '../../base/errors.ts';
import type { Span, TextEdit } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { lex } from '../../lexer/lexer.ts';
import { textOf, type Snippet } from '../../lexer/token.ts';
import type { Repair } from '../result.ts';
import { SURE } from '../tuning.ts';
import fitted from './opinions.json';
import { rounded } from './score.ts';
import type { TextScorer } from './text-scorer.ts';

type Judged = Omit<Repair, 'text' | 'tokens'>;

/** What `npm run calibrate:lm` found for one language. */
export interface OpinionFit {
  /** What a language model's log-likelihood is multiplied by, in the score. At 0 the model is not asked. */
  weight: number;
  /** Added to that for each character, since a shorter text is likelier for that alone. */
  perCharacter: number;
  sharpness: number;
  /** A logistic model of whether the right repair is among those judged, by the log odds of that before. */
  listed: { bias: number; before: number };
}

const OPINIONS: Record<string, OpinionFit> = fitted;

/** What the model says of one repair. */
export interface Opinion {
  /** The repair, with the likeliest spelling of what it makes up. */
  change: Change;
  /** Both are against the first repair's. */
  logLikelihood: number;
  growth: number;
}

/** How many repairs are judged, and how far behind the first one may be. */
export const JUDGED = 6;
const HOPELESS = 9;
/** In characters: what the model reads before and after an edit, and the most that it reads of the edits themselves. */
const CONTEXT = { before: 320, after: 48, edited: 1_200 };
const SPELLINGS = { repairs: 2, each: 4 };

export function opinionFitOf({ errorModel }: Grammar): OpinionFit {
  const name = errorModel.language ?? '';
  return Object.hasOwn(OPINIONS, name) ? OPINIONS[name] : OPINIONS.other;
}

/** A model does not better a first repair that is likely, and neither makes up a value nor drops one. */
export function needsOpinion([first]: readonly Judged[]): boolean {
  return first !== undefined && (first.chance < SURE || first.placeholders.length > 0 || first.drops.length > 0);
}

/** The list as it was, if there is nothing to choose or time runs out. The edits are of the snippet. */
export async function withSecondOpinion<Item extends Judged>(
  grammar: Grammar,
  snippet: Snippet,
  list: Item[],
  scorer: TextScorer,
  budget: Budget,
): Promise<Item[]> {
  const fit = opinionFitOf(grammar);
  const opinions =
    fit.weight > 0 && needsOpinion(list) && !budget.isOverdue
      ? await budget.wait('lm', (signal) => opinionsOf(grammar, snippet, list, scorer, signal))
      : undefined;
  return opinions?.length ? reordered(list, opinions, fit) : list;
}

/** A repair that was not judged gets the worst opinion, so it stays behind those that were. */
export function reordered<Item extends Judged>(
  list: readonly Item[],
  opinions: readonly Opinion[],
  { weight, perCharacter, sharpness, listed }: OpinionFit,
): Item[] {
  const terms = opinions.map(({ logLikelihood, growth }) => rounded(weight * (logLikelihood + perCharacter * growth)));
  const items = list.map((item, at) => {
    const lm = terms.at(at) ?? Math.min(...terms);
    return {
      ...item,
      ...opinions.at(at)?.change,
      score: rounded(item.score + lm),
      parts: { ...item.parts, ...(lm !== 0 && { lm }) },
    };
  });
  // Chances are shared among those that were judged, so they do not hang on the length of the list.
  const best = Math.max(...items.map(({ score }) => score));
  const oddsOf = ({ score }: Judged) => Math.exp(sharpness * (score - best));
  const total = items.slice(0, opinions.length).reduce((sum, each) => sum + oddsOf(each), 0);
  const before = Math.min(
    Math.max(
      list.slice(0, opinions.length).reduce((sum, { chance }) => sum + chance, 0),
      0.01,
    ),
    0.99,
  );
  const share = 1 / (1 + Math.exp(-(listed.bias + listed.before * Math.log(before / (1 - before)))));
  return items
    .map((item) => ({ ...item, chance: Math.floor((1_000 * share * oddsOf(item)) / total) / 1_000 }))
    .sort((a, b) => b.score - a.score);
}

/** Of the first few. None, if the model would have no say. */
export async function opinionsOf(
  grammar: Grammar,
  snippet: Snippet,
  list: readonly Judged[],
  scorer: TextScorer,
  signal?: AbortSignal,
): Promise<Opinion[]> {
  const end = list.findIndex(
    ({ score, parts }, at) => at === JUDGED || score <= list[0].score - HOPELESS || parts.needless < 0,
  );
  const judged = end < 0 ? list : list.slice(0, Math.max(end, 1));
  const spelt = judged.filter(({ placeholders }) => placeholders.length > 0).slice(0, SPELLINGS.repairs);
  const options = judged.map(({ edits, placeholders }, at): Change[] => {
    const own = spelt.includes(judged[at]) ? respellingsOf(grammar, snippet, { edits, placeholders }) : [];
    return own.length > 0 ? own : [{ edits, placeholders }];
  });
  const changes = options.flat();
  const stretches = stretchesOf(changes.flatMap(({ edits }) => edits));
  if (
    changes.length === 0 ||
    stretches.reduce((sum, { from, to }) => sum + to - from + CONTEXT.after, 0) > CONTEXT.edited
  )
    return [];
  const scores = new Map(changes.map((change) => [change, 0]));
  for (const stretch of stretches) {
    const texts = changes.map(({ edits }) => windowOf(snippet.text, stretch, edits));
    const distinct = [...new Set(texts)];
    const own = distinct.length > 1 ? await scorer(distinct, signal) : [0];
    if (own?.length !== distinct.length || !Array.from(own).every(Number.isFinite))
      throw new NearmissError(`lm has to give a finite number for each of its ${distinct.length} texts`);
    changes.forEach((change, at) =>
      scores.set(change, (scores.get(change) as number) + own[distinct.indexOf(texts[at])]),
    );
  }
  const scoreOf = (change: Change) => scores.get(change) as number;
  const growthOf = ({ edits }: Change) =>
    edits.reduce((sum, { from, to, insert }) => sum + insert.length - (to - from), 0);
  const chosen = options.map((own) => own.reduce((best, each) => (scoreOf(each) > scoreOf(best) ? each : best)));
  // A small model counts brackets badly. Where a checker counts arguments, it is not asked where a mark goes.
  const marks = chosen.map(({ edits }) =>
    edits
      .map(({ from, to, insert }) => `${snippet.text.slice(from, to).trim()} ${insert.trim()}`)
      .sort()
      .join('\n'),
  );
  const heard = grammar.checker ? marks.map((own) => chosen[marks.indexOf(own)]) : chosen;
  return chosen.map((change, at) => ({
    change,
    logLikelihood: scoreOf(heard[at]) - scoreOf(heard[0]),
    growth: growthOf(heard[at]) - growthOf(heard[0]),
  }));
}

/** Edits that are far apart are judged apart. */
function stretchesOf(edits: readonly TextEdit[]): Span[] {
  const stretches: Span[] = [];
  for (const { from, to } of edits.toSorted((a, b) => a.from - b.from)) {
    const last = stretches.at(-1);
    if (last && from <= last.to + 2 * CONTEXT.after) last.to = Math.max(last.to, to);
    else stretches.push({ from, to });
  }
  return stretches;
}

/** It begins with a line if it can, and ends between two words. */
function windowOf(text: string, stretch: Span, edits: readonly TextEdit[]): string {
  const earliest = Math.max(stretch.from - CONTEXT.before, 0);
  const from = earliest === 0 ? 0 : earliest + text.slice(earliest, stretch.from - CONTEXT.after).indexOf('\n') + 1;
  const least = stretch.to + CONTEXT.after;
  const to = Math.min(least + Math.max(text.slice(least, least + 20).search(/[^\p{L}\p{N}_]/u), 0), text.length);
  const own = edits.flatMap((edit) =>
    edit.from >= stretch.from && edit.to <= stretch.to ? { ...edit, from: edit.from - from, to: edit.to - from } : [],
  );
  const window = applied(text.slice(from, to), own).replace(/\r\n?/g, '\n');
  // The line end shows whether the text could stop there.
  return to === text.length ? `${window.trimEnd()}\n` : window;
}

/** With the nearest of the text's own tokens of its kind in the place of the first sample. */
function respellingsOf(grammar: Grammar, snippet: Snippet, { edits, placeholders }: Change): Change[] {
  const revision = Revision.of(snippet.text, edits);
  const [sample] = placeholders;
  const { tokens, word } = lex(grammar, revision.text);
  const terminal = tokens.find(({ from, to }) => from === sample.from && to === sample.to)?.terminal;
  const distanceOf = ({ from }: Span) => Math.abs(from - revision.offsetInOriginal(sample.from));
  const kin = snippet.tokens.filter((token) => token.terminal === terminal && token.to - token.from <= CONTEXT.after);
  const spellings = [
    ...new Set(kin.sort((a, b) => distanceOf(a) - distanceOf(b)).map((token) => textOf(snippet, token))),
  ];
  return spellings.slice(0, SPELLINGS.each).flatMap((insert) => {
    const next = revision.with([{ ...sample, insert }]);
    const growth = insert.length - (sample.to - sample.from);
    const moved = placeholders.map(({ from, to }, at) => ({ from: at > 0 ? from + growth : from, to: to + growth }));
    return lex(grammar, next.text).word === word ? { edits: next.edits, placeholders: moved } : [];
  });
}
