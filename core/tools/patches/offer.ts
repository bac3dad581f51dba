// Which of the patches that pass are worth offering, and what to say where none is.
import { costOf } from './costs.ts';
import { boundBy, isSafe, MARGIN, type Candidate } from './search.ts';
import { inWords, isPlain, type Diagnosis } from './token-faults.ts';

export interface TokenFault {
  /** A token's pattern is too narrow, another token wins, something is not skipped, or there is no such token. */
  kind: Diagnosis['kind'];
  /** The rule that should have read the text. It is null if there is none yet. */
  token: string | null;
  text: string;
  /** Whether it explains the refusal better than any patch. */
  likeliest: boolean;
}

interface Offer {
  /** The cheapest first. */
  candidates: Candidate[];
  tokenFault: TokenFault | null;
  notes: string[];
}

/** A patch is called a guess if one of its changes costs this much, and is not offered if one or all cost that much. */
const UNUSUAL = { guess: 8, absurd: 16, absurdInAll: 24 };

export function offerOf(found: readonly Candidate[], diagnosis: Diagnosis | undefined, top: number): Offer {
  const dearestOf = ({ steps }: Candidate) => Math.max(...steps.map(({ features }) => costOf(features)));
  const isAbsurd = (each: Candidate) => dearestOf(each) >= UNUSUAL.absurd || each.cost >= UNUSUAL.absurdInAll;
  const usual = found.filter((each) => !isAbsurd(each) && (isSafe(each) || each.cost < (diagnosis?.cost ?? Infinity)));
  const leader = usual.find(isSafe);
  const bound = Math.min((leader?.cost ?? Infinity) + MARGIN.patch, boundBy(diagnosis));
  // The leader stays though it be dearer than all the others, since it has to come first.
  const candidates = usual.filter((each, at) => each.cost <= bound && (at < top || each === leader));
  if (candidates.length > top && top > 1) candidates.splice(top - 1, 1);

  const cheapest = candidates.at(0)?.cost ?? Infinity;
  const fault = diagnosis && diagnosis.cost < Math.min(cheapest + MARGIN.token, UNUSUAL.absurd) ? diagnosis : undefined;
  const likeliest = fault !== undefined && fault.cost < cheapest;
  const notes: string[] = [];
  if (fault) {
    const isConfident = likeliest && (isPlain(fault) || fault.kind === 'missing');
    const claim = `The fault ${isConfident ? 'seems to' : 'may'} be in the tokens: ${inWords(fault)}.`;
    notes.push(candidates.length === 0 ? `No good patch. ${claim}` : claim);
  } else if (found.length > 0 && candidates.length === 0)
    notes.push(`No good patch. The likeliest change that passes is too far-fetched: ${found[0].summaries.join(' · ')}`);
  if (candidates.length > 0 && dearestOf(candidates[0]) >= UNUSUAL.guess)
    notes.push('These are guesses. No change that passes is much like the rules that the grammar has.');
  return { candidates, tokenFault: fault ? faultOf(fault, likeliest) : null, notes };
}

function faultOf(diagnosis: Diagnosis, likeliest: boolean): TokenFault {
  const token = 'token' in diagnosis ? diagnosis.token : null;
  return { kind: diagnosis.kind, token, text: 'text' in diagnosis ? diagnosis.text : diagnosis.texts[0], likeliest };
}
