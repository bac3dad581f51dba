// Repairs a grammar, and tells what else each patch would do to its language.
import { Budget } from '../../base/budget.ts';
import { NearmissError } from '../../base/errors.ts';
import { terminalNames, type Grammar } from '../../grammar/grammar.ts';
import { isPatchable } from '../../grammar/notation.ts';
import { checkCount } from '../../language/options.ts';
import type { Pass } from '../../repair/verify/verdict.ts';
import { noAmbiguityIn } from '../sentences/ambiguity.ts';
import { TIME_RAN_OUT } from '../sentences/reach.ts';
import { ambiguityOf } from '../sentences/searches.ts';
import { patchOf, type Patch } from './consequences.ts';
import { danglingElseIn, disambiguate, witnessOf } from './disambiguation.ts';
import { offerOf, type TokenFault } from './offer.ts';
import { isSafe, PatchSearch } from './search.ts';
import { Versions, type Example } from './versions.ts';

export type { Patch };

export interface SuggestOptions {
  /** Texts that should parse, and texts that should not. The grammar's own tests are added. */
  valid?: readonly string[];
  invalid?: readonly string[];
  /** The most patches. The default is 5. */
  top?: number;
  /** Milliseconds after which the search stops. The default is 20,000. */
  timeout?: number;
  signal?: AbortSignal;
}

export interface SuggestResult {
  /** What the patches are for. With `nothing`, every example passes and no ambiguity was found. */
  goal: 'examples' | 'ambiguity' | 'nothing';
  /** Likeliest first. One that loses sentences stands below those that lose none, unless the examples demand it. */
  patches: Patch[];
  /** Why the search for patches, or else for an ambiguity, stopped short. It is null if it did not. */
  inconclusive: string | null;
  /** A fault in the tokens that would explain a refusal about as well as any patch, or better. */
  tokenFault: TokenFault | null;
  notes: string[];
}

const USUAL = { top: 5, timeout: 20_000 };
/** For each search of what a patch changes. */
const GLANCE_MS = 20;
const NOT_PATCHABLE = 'A patch cannot be written into this kind of file. Convert it to the native notation first.';

export async function suggest(
  source: string,
  compile: (source: string) => Grammar,
  options: SuggestOptions,
): Promise<SuggestResult> {
  const { valid = [], invalid = [], top = USUAL.top, timeout = USUAL.timeout, signal } = options;
  checkCount('top', top, 1);
  if (timeout !== Infinity) checkCount('timeout', timeout, 0);
  const grammar = compile(source);
  const versions = new Versions(source, grammar, compile, examplesOf(grammar, valid, invalid));
  const budget = new Budget(timeout, signal);
  const passes = await budget.finish('examples', versions.firstPasses());
  const result = versions.areRight(passes)
    ? await forAmbiguity(versions, top, budget)
    : await forExamples(versions, passes, top, budget);
  if (!budget.ranOut) return result;
  const others = result.patches.length > 0 ? 'other ' : '';
  const note = `Inconclusive. ${TIME_RAN_OUT}, so there may be ${others}patches that were not found.`;
  return { ...result, inconclusive: TIME_RAN_OUT, notes: [...result.notes, note] };
}

async function forExamples(versions: Versions, passes: Pass[], top: number, budget: Budget): Promise<SuggestResult> {
  const { grammar } = versions.original;
  const search = new PatchSearch(versions, top);
  await budget.run('search', search.run(passes));
  const { candidates, tokenFault, notes } = offerOf(search.found, search.diagnosis, top);
  const patches: Patch[] = [];
  for (const candidate of candidates) {
    const onlyAdds = candidate.steps.every(({ isAdditive, features }) => isAdditive && !features.tokenOrder);
    const patch = await budget.finish('effects', patchOf(grammar, candidate, GLANCE_MS, { onlyAdds }));
    const isAdditive = candidate.steps.every((step) => step.isAdditive);
    patches.push({ ...patch, demanded: patch.lost !== null && !isAdditive && isSafe(candidate) });
  }
  const isHarmful = ({ lost, demanded }: Patch) => Number(lost !== null && !demanded);
  patches.sort((a, b) => isHarmful(a) - isHarmful(b));
  if (!isPatchable(grammar.notation)) notes.push(NOT_PATCHABLE);
  if (patches.length === 0 && notes.length === 0 && !budget.ranOut)
    notes.push('No good patch. No small change to the rules makes every example pass.');
  if (patches.length > 0 && isHarmful(patches[0]))
    notes.push('No good patch. Each of these loses sentences, and no example demands that.');
  if (
    grammar.notation === 'yacc' &&
    patches.some(({ onlyAdds }) => onlyAdds) &&
    /\$[$\d]/.test(versions.original.revision.text)
  )
    notes.push('A new alternative has no action yet.');
  return { goal: 'examples', patches: patches.slice(0, top), inconclusive: null, tokenFault, notes };
}

async function forAmbiguity(versions: Versions, top: number, budget: Budget): Promise<SuggestResult> {
  const { grammar } = versions.original;
  const search = await budget.finish('ambiguity', ambiguityOf(grammar)());
  const found = search.found
    ? witnessOf(grammar, search.found)
    : await budget.finish('ambiguity', danglingElseIn(grammar));
  const patches: Patch[] = [];
  if (!found) {
    const notes = [`${versions.examples.length > 0 ? 'Every example passes. ' : ''}${noAmbiguityIn(search)}.`];
    return { goal: 'nothing', patches, inconclusive: search.inconclusive, tokenFault: null, notes };
  }
  await budget.run('search', disambiguate(versions, found, top, patches));
  const witness = terminalNames(grammar, found.word).join(' ') || 'the empty text';
  const why = isPatchable(grammar.notation) ? `No usual rewrite removes the ambiguity of: ${witness}` : NOT_PATCHABLE;
  const notes = patches.length > 0 || budget.ranOut ? [] : [why];
  return { goal: 'ambiguity', patches, inconclusive: null, tokenFault: null, notes };
}

/** The shortest first, since most patches fail on any. */
function examplesOf({ examples }: Grammar, valid: readonly string[], invalid: readonly string[]): Example[] {
  if (![valid, invalid].every((texts) => Array.isArray(texts) && texts.every((text) => typeof text === 'string')))
    throw new NearmissError('valid and invalid must be arrays of strings');
  const accepted = new Set([
    ...valid,
    ...examples.flatMap(({ expectation, text, repaired }) => (expectation === 'valid' ? text : (repaired ?? []))),
  ]);
  const refused = new Set([
    ...invalid,
    ...examples.flatMap(({ expectation, text }) => (expectation === 'invalid' || expectation === 'repair' ? text : [])),
  ]);
  const both = [...accepted].find((text) => refused.has(text));
  if (both !== undefined)
    throw new NearmissError(`${JSON.stringify(both.slice(0, 60))} is an example of both a valid and an invalid text`);
  return [...accepted, ...refused]
    .map((text) => ({ text, isValid: accepted.has(text) }))
    .sort((a, b) => a.text.length - b.text.length);
}
