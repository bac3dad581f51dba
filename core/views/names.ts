// What symbols, states and words are called in the views.
import type { State } from '../automata/automaton.ts';
import { cachedPer } from '../base/collections.ts';
import { NearmissError } from '../base/errors.ts';
import { isWordLike, type Span } from '../base/text.ts';
import { chomskyForm } from '../grammar/chomsky.ts';
import { wordOf, type Grammar, type Word } from '../grammar/grammar.ts';
import { binarized } from '../grammar/normalize.ts';
import { writtenName } from '../parsing/trees.ts';
import type { Stages } from '../analysis/stages.ts';

const subscript = (number: number) => String(number).replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)]);

/** By symbol. One that normalization made is named after the rule it came from, with a number. */
export const binaryNames = cachedPer((grammar: Grammar): string[] => {
  const owners = new Map<Span, string>(
    grammar.rules.map(({ left, origin }) => [origin, grammar.nonterminals[left - grammar.terminalCount].name]),
  );
  const names = Array.from(
    { length: binarized(grammar).symbolCount },
    (_, symbol) => writtenName(grammar, symbol) ?? '',
  );
  const made = new Map<string, number>();
  for (const { left, origin } of binarized(grammar).rules) {
    if (names[left] !== '') continue;
    const owner = owners.get(origin) ?? '';
    made.set(owner, (made.get(owner) ?? 0) + 1);
    names[left] = owner + subscript(made.get(owner) ?? 0);
  }
  return names;
});

/** The same, with the nonterminals that stand for one terminal each. */
export const chomskyNames = cachedPer((grammar: Grammar): string[] => {
  const names = [...binaryNames(grammar)];
  for (const { left, right } of chomskyForm(grammar).rules) {
    if (left < binaryNames(grammar).length) continue;
    const name = `T${isWordLike(names[right[0]]) ? '_' : ''}${names[right[0]]}`;
    names[left] = names.includes(name) ? `${name}′` : name;
  }
  return names;
});

/** A state's name as in the paper: tokens read, then edits made. A chain automaton shows only the tokens read. */
export function stateName({ mode }: Stages, { position, edits }: State): string {
  return mode === 'repair' ? `${position},${edits}` : `${position}`;
}

export function wordNamed({ terminals }: Grammar, names: readonly string[]): Word {
  const ids = new Map(terminals.map(({ name }, terminal) => [name, terminal]));
  return wordOf(
    names.map((name) => {
      if (!ids.has(name)) throw new NearmissError(`The grammar has no terminal ${name}`);
      return ids.get(name) as number;
    }),
  );
}
