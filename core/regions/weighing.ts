// Adds to the engine's scores what only the rest of the file can tell.
import type { Work } from '../base/budget.ts';
import { distinctBy } from '../base/collections.ts';
import type { Span, TextEdit } from '../base/text.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { lex } from '../lexing/lexer.ts';
import { textOf, type Snippet } from '../lexing/token.ts';
import { applied } from '../splicing/edits.ts';
import { misalignedIn } from './misalignment.ts';
import { alignedClosers, lostBrackets, lostQuotes, respaced } from './places.ts';
import type { Pass } from './reader.ts';
import { withParts, type RegionRepair } from './region-repair.ts';
import { Usage } from './usage.ts';

/** The tokens round the stop that the file's own model does not learn from. */
const DOUBTED = { before: 20, after: 6 };

// Fitted on slips made in modules outside Python's standard library. All but the first are in nats.
const USAGE_WEIGHT = 0.7;
const EDIT_COST = 6;
const REMOVAL_COST = { single: 5.5, doubled: 2.5 };
/** For making up a name, a value or a keyword. */
const INVENTION_COST = 4;
const SPACING_COST = 2.5;
/** Where indentation has meaning, the lexer has already taken most of what it says. */
const MISALIGNMENT_COST = { withLayout: 3, without: 9 };
/** For a bracket or a quote that the engine could not have offered, against its best repair. */
const UNSEEN_COST = 2;
/** For one that it could have, against the last that it did offer. */
const PASSED_OVER_COST = 0.7;

const LETTER = /\p{L}/u;

export interface Weighed {
  repair: RegionRepair;
  /** Whether the engine found it, so that it is known to repair the excerpt. */
  isFound: boolean;
}

/** `trial` is a pass over the excerpt and much of what follows it. */
export function* weighed(
  grammar: Grammar,
  pass: Pass,
  trial: Pass,
  excerpt: Snippet,
  found: readonly RegionRepair[],
  radius: number,
): Work<Weighed[]> {
  const { errorAt } = pass;
  const { text } = excerpt;
  const usage = new Usage(grammar, pass.snippet, { from: errorAt - DOUBTED.before, to: errorAt + DOUBTED.after });
  const surprise = usage.surpriseAt(excerpt);
  const misaligned = misalignedIn(grammar, excerpt).length;
  const misalignmentCost = MISALIGNMENT_COST[grammar.lexicon.layout ? 'withLayout' : 'without'];
  const results = new Map<string, Weighed & { spelling: string }>();

  const weigh = (edits: TextEdit[], repairOf: (repaired: Snippet) => RegionRepair | undefined, isFound: boolean) => {
    const repairedText = applied(text, edits);
    if (results.has(repairedText)) return undefined;
    const repaired = lex(grammar, repairedText);
    const repair = repairOf(repaired);
    if (!repair) return undefined;
    const strays = excerpt.tokens.filter(
      ({ from, to }) => from < to && edits.some((edit) => edit.from <= from && to <= edit.to),
    );
    const strayCost = strays.reduce((sum, token) => sum + usage.strayCostOf(excerpt, token), 0);
    const isRespaced = edits.some(({ from, to, insert }) => /\s/.test(insert + text.slice(from, to)));
    const inventions = edits.filter(
      ({ from, to, insert }) => LETTER.test(insert) && !LETTER.test(text.slice(from, to)),
    ).length;
    const amounts = {
      file: USAGE_WEIGHT * usage.trust * (surprise - usage.surpriseAt(repaired) - strayCost),
      indentation: misalignmentCost * (misaligned - misalignedIn(grammar, repaired).length),
      restraint: -(
        EDIT_COST * (repair.distance - 1) +
        strays.reduce((sum, token) => sum + REMOVAL_COST[isDoubled(text, token) ? 'doubled' : 'single'], 0) +
        INVENTION_COST * Math.max(repair.placeholders.length, inventions) +
        SPACING_COST * Number(isRespaced)
      ),
    };
    const result = { repair: withParts({ ...repair, edits }, amounts), isFound, spelling: spellingOf(repaired) };
    results.set(repairedText, result);
    return result;
  };

  /** Each token that a repair adds may stand anywhere in its gap. One after another, each takes its best place. */
  const weighInEachPlace = (repair: RegionRepair, isFound: boolean) => {
    const first = weigh(repair.edits, () => repair, isFound);
    if (!first || repair.placeholders.length > 0) return;
    const ifSpeltAlike = (repaired: Snippet) => (spellingOf(repaired) === first.spelling ? repair : undefined);
    let placed = first.repair;
    for (const index of repair.edits.keys()) {
      const { edits } = placed;
      for (const edit of respaced(text, edits[index])) {
        if (edit.from < (edits[index - 1]?.to ?? 0) || edit.to > (edits[index + 1]?.from ?? Infinity)) continue;
        const other = weigh(edits.with(index, edit), ifSpeltAlike, isFound);
        if (other && other.repair.score > placed.score) placed = other.repair;
      }
    }
  };

  for (const repair of found) {
    weighInEachPlace(repair, true);
    yield;
  }
  const [best, last] = [found.at(0)?.score ?? 0, found.at(-1)?.score ?? 0];
  const closers = alignedClosers(grammar, excerpt);
  if (closers.length > 1 && closers.length <= radius) weighInEachPlace(guessed(closers, last), false);
  const lost = [
    ...lostBrackets(grammar, trial.snippet, trial.errorAt, usage),
    ...lostQuotes(trial.snippet, trial.errorAt),
  ];
  for (const edit of lost.filter(({ to }) => to <= text.length)) {
    const scoreOf = (repaired: Snippet) =>
      isOneMore(excerpt, repaired) ? last - PASSED_OVER_COST : best - UNSEEN_COST;
    weigh([edit], (repaired) => guessed([edit], scoreOf(repaired)), false);
    yield;
  }
  const ranked = [...results.values()].sort((a, b) => b.repair.score - a.repair.score);
  // Of those that differ only in spacing, the best stands for all.
  return distinctBy(ranked, ({ spelling }) => spelling);
}

function guessed(edits: TextEdit[], guess: number): RegionRepair {
  const summary = `insert ${edits.map(({ insert }) => insert).join(' ')}`;
  return withParts({ edits, distance: edits.length, score: 0, parts: {}, placeholders: [], summary }, { guess });
}

function isDoubled(text: string, { from, to }: Span): boolean {
  const own = text.slice(from, to);
  return text.endsWith(own, from) || text.startsWith(own, to);
}

function spellingOf(snippet: Snippet): string {
  return snippet.word + snippet.tokens.map((token) => textOf(snippet, token)).join('\0');
}

/** Whether a token was inserted, and all the others stayed as they were. */
function isOneMore({ word: before }: Snippet, { word: after }: Snippet): boolean {
  let at = 0;
  while (at < before.length && before[at] === after[at]) at++;
  return before.slice(at) === after.slice(at + 1);
}
