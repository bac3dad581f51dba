// Counts edits in context. A correction is the ratio of the edits seen in a context to those that the
// contexts before it expected there. Adding a constant to both keeps a rare context near 1.
import { POINTS_PER_NAT } from '../../core/engine/lattice.ts';
import { getOrAdd } from '../../core/base/collections.ts';
import type { Grammar } from '../../core/grammar/grammar.ts';
import { featuresOf, CONTEXTS, respellingContexts, valueAt, type Site } from '../../core/repair/channel/contexts.ts';
import type { Corrections, CountsModel } from '../../core/repair/channel/counts-model.ts';
import { spellingCandidatesOf } from '../../core/repair/channel/spelling-candidates.ts';
import { modelOf, NGRAM_ORDER } from '../../core/repair/channel/counts-model.ts';
import { countGrams } from '../../core/repair/source/ngram.ts';
import type { Place } from '../../core/repair/channel/places.ts';
import type { Pair, Row } from '../pairs.ts';
import { UNTOLD } from '../token-pairs.ts';

const SITE_SMOOTHING = 4;
const EDIT_SMOOTHING = 1.5;
/** For the first table, which has no expectation to correct. */
const BASE_SMOOTHING = 0.3;
/** A smaller correction is not worth storing. */
const LEAST_POINTS = 12;
const RESPELLING_SMOOTHING = 0.002;
/** A word that is seen this often gets its own counts for its spelling candidates. */
const COMMON_WORD = 4;

interface Observation {
  places: readonly Place[];
  at: number;
  /** The edits made here, numbered as in `Corrections`. */
  made: number[];
  /** The expected number of each edit, by the tables so far. */
  rates: Float32Array;
}

export function countRows(grammar: Grammar, rows: readonly Row[]): Omit<CountsModel, 'rescoring'> {
  const grams = countGrams(
    rows.map(({ valid }) => valid),
    NGRAM_ORDER,
  );
  return {
    ...modelOf(grammar, grams),
    ...countEdits(
      grammar,
      rows.flatMap(({ pair }) => pair ?? []),
    ),
  };
}

function countEdits(grammar: Grammar, pairs: readonly Pair[]): Pick<CountsModel, Site | 'kin'> {
  const tablesOf = (site: Site) => {
    const observations = pairs.flatMap((pair) => observe(grammar, pair, site));
    const tables = CONTEXTS[site].map((context, table) => {
      const features = featuresOf(context);
      const groups = new Map<string, Observation[]>();
      for (const observation of observations)
        getOrAdd(groups, valueAt(features, observation.places, observation.at), () => []).push(observation);
      const entries = [...groups]
        .filter(([value]) => !value.includes(UNTOLD))
        .map(([value, group]) => [value, correct(group, table === 0)] as const);
      return [
        context,
        Object.fromEntries(entries.filter(([, corrections]) => corrections.length > 1 || corrections[0] !== 0)),
      ] as const;
    });
    return Object.fromEntries(tables);
  };
  return { gap: tablesOf('gap'), token: tablesOf('token'), kin: countRespellings(grammar, pairs) };
}

function observe(grammar: Grammar, { places, edits }: Pair, site: Site): Observation[] {
  const deletion = grammar.terminalCount;
  const width = site === 'gap' ? deletion : deletion + 1;
  const rates = new Float32Array(places.length * width).fill(1);
  return places.slice(0, site === 'gap' ? undefined : -1).map((_, at) => ({
    places,
    at,
    made: edits
      .filter((edit) => edit.at === at && (edit.kind === 'insert') === (site === 'gap'))
      .map(({ kind, terminal }) => (kind === 'delete' ? deletion : terminal)),
    rates: rates.subarray(at * width, (at + 1) * width),
  }));
}

function pointsFor(seen: number, expected: number, smoothing: number): number {
  const points = Math.round(-POINTS_PER_NAT * Math.log((seen + smoothing) / (expected + smoothing)));
  return Math.abs(points) < LEAST_POINTS ? 0 : points;
}

const ratioOf = (points: number) => Math.exp(-points / POINTS_PER_NAT);
const sum = (values: Float64Array) => values.reduce((total, value) => total + value);

/** Works out one context's corrections, and applies them to its observations. */
function correct(group: readonly Observation[], isBase: boolean): Corrections {
  const width = group[0].rates.length;
  const seen = new Float64Array(width);
  const expected = new Float64Array(width);
  for (const { made, rates } of group) {
    for (const edit of made) seen[edit]++;
    for (let edit = 0; edit < width; edit++) expected[edit] += rates[edit];
  }
  const shared = isBase ? 0 : pointsFor(sum(seen), sum(expected), SITE_SMOOTHING);
  const own = seen.map((count, edit) =>
    pointsFor(count, expected[edit] * ratioOf(shared), isBase ? BASE_SMOOTHING : EDIT_SMOOTHING),
  );
  const ratios = own.map((points) => ratioOf(shared + points));
  for (const { rates } of group) for (let edit = 0; edit < width; edit++) rates[edit] *= ratios[edit];
  return [shared, ...[...own].flatMap((points, edit) => (points === 0 ? [] : [edit, points]))];
}

/** How often a spelling candidate is the real fix. Common words, such as self (near elif), are counted on their own. */
function countRespellings(grammar: Grammar, pairs: readonly Pair[]): CountsModel['kin'] {
  const words = new Map<string, { general: string; errors: number; times: number }>();
  for (const { snippet, places, edits } of pairs) {
    snippet.tokens.forEach((token, at) => {
      for (const candidate of snippet.text === '' ? [] : spellingCandidatesOf(grammar, snippet, token)) {
        const [exact, general] = respellingContexts(candidate, places[at]);
        const word = getOrAdd(words, exact, () => ({ general, errors: 0, times: 0 }));
        word.times++;
        word.errors += Number(
          edits.some((edit) => edit.kind === 'substitute' && edit.at === at && edit.terminal === candidate.terminal),
        );
      }
    });
  }
  const totals = new Map<string, { errors: number; times: number }>();
  for (const [exact, { general, errors, times }] of words) {
    // For the general rate each word has one vote, so that it holds for a word never seen.
    const [context, votes] = times >= COMMON_WORD ? [exact, times] : [general, 1];
    const total = getOrAdd(totals, context, () => ({ errors: 0, times: 0 }));
    total.errors += (votes * errors) / times;
    total.times += votes;
  }
  return Object.fromEntries(
    [...totals].map(([context, { errors, times }]) => [context, pointsFor(errors, times, RESPELLING_SMOOTHING)]),
  );
}
