// What states and words are called in the views.
import type { State } from '../engine/automaton.ts';
import { NearmissError } from '../base/errors.ts';
import { wordOf, type Grammar, type Word } from '../grammar/grammar.ts';
import type { Stages } from '../tools/trace/stages.ts';

/** A state's name as in the paper: tokens read, then edits made. A chain automaton shows only the tokens read. */
export function stateName({ mode }: Stages, { position, edits, name }: State): string {
  return name ?? (mode === 'repair' ? `${position},${edits}` : `${position}`);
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
