// The features of a repair that its own text gives: what is usual there, its spacing and its indentation.
import { getOrAdd } from '../base/collections.ts';
import { isWordLike } from '../base/text.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { textOf, type Snippet, type Token } from '../lexing/token.ts';
import { misalignedIn } from '../ranking/misalignment.ts';
import type { Parts } from '../ranking/ranker.ts';
import { hashed, TextModel, type Observation } from '../ranking/text-model.ts';
import { Revision } from '../splicing/edits.ts';
import type { Proposal } from './candidates.ts';

/** A text of this many tokens is trusted by half. */
const HALF_TRUSTED = 150;

/** `rest` has the tokens of the file that the snippet leaves out, in runs. */
export function evidenceIn(
  grammar: Grammar,
  snippet: Snippet,
  rest: readonly Snippet[],
): (proposal: Proposal) => Parts {
  const { text, tokens } = snippet;
  const model = new TextModel(grammar);
  const seen = model.observe(snippet);
  const learned = [seen, ...rest.map((run) => model.observe(run))].flat();
  model.learn(learned);
  const trust = learned.length / (learned.length + HALF_TRUSTED);
  // The repairs share most of their tokens.
  const known = new Map<number, ReturnType<TextModel['surpriseAt']>>();
  const surpriseAt = (observation: Observation, place: number) => {
    const key = Object.values(observation.events).reduce(
      (sum, { contexts, outcome }) => hashed(contexts.reduce(hashed, sum), outcome),
      place,
    );
    return getOrAdd(known, key, () => model.surpriseAt(observation, seen[place]));
  };
  const measure = (repaired: Snippet, revision: Revision) => {
    const sum = { token: 0, gap: 0, misaligned: misalignedIn(grammar, repaired).length };
    let place = 0;
    model.observe(repaired).forEach((observation, at) => {
      const { from, isLayout } = repaired.tokens[at];
      const offset = revision.offsetInOriginal(from);
      while (tokens[place] && tokens[place].to + Number(isLayout && tokens[place].isLayout) <= offset) place++;
      const { token, gap } = surpriseAt(observation, place);
      [sum.token, sum.gap] = [sum.token + token, sum.gap + gap];
      // Several layout tokens may stand at one offset.
      if (isLayout && tokens[place]?.isLayout) place++;
    });
    return sum;
  };
  const before = measure(snippet, Revision.of(text));
  const isDoubled = (token: Token) =>
    text.endsWith(textOf(snippet, token), token.from) || text.startsWith(textOf(snippet, token), token.to);

  return ({ steps, spliced }) => {
    const { edits, snippet: repaired } = spliced();
    const after = measure(repaired, Revision.of(text, edits));
    const strays = tokens.filter(
      ({ from, to, isLayout }) => !isLayout && edits.some((edit) => edit.from <= from && to <= edit.to),
    );
    const straySurprise = strays.reduce((sum, token) => sum + model.surpriseAtStray(seen[tokens.indexOf(token)]), 0);
    const [removed, added] = [edits.map(({ from, to }) => text.slice(from, to)), edits.map(({ insert }) => insert)];
    const blanksOf = (pieces: string[]) => pieces.join('').replace(/\S/g, '');
    const inventions = added.filter(
      (insert, at) => isWordLike(insert.replace(/^\W+/, '')) && !isWordLike(removed[at].trim()),
    );
    return {
      file: trust * (before.token - after.token - straySurprise),
      spacing: trust * (before.gap - after.gap),
      indentation: trust * (before.misaligned - after.misaligned),
      respaced: -trust * Number(blanksOf(removed) !== blanksOf(added)),
      extent: -trust * (steps.length - 1),
      removals: -trust * strays.filter((token) => !isDoubled(token)).length,
      inventions: -trust * Math.max(inventions.length, spliced().placeholders.length),
    };
  };
}
