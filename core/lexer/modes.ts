// The stack of a lexer's modes.
import type { SymbolId } from '../grammar/grammar.ts';
import type { Lexer, ModeChange } from '../grammar/lexer-rules.ts';

export interface Modes {
  readonly top: string;
  readonly below: Modes | undefined;
}

export function firstModesOf({ firstMode }: Lexer): Modes {
  return { top: firstMode, below: undefined };
}

export function hasModes({ rules, firstMode }: Lexer): boolean {
  return rules.some(({ modes }) => modes.some((mode) => mode !== firstMode));
}

/** Whether reading a terminal may leave the lexer in another mode. */
export function changesMode({ rules }: Lexer, terminal: SymbolId): boolean {
  return rules.some(({ changes, terminals }) => changes.length > 0 && terminals.includes(terminal));
}

/** Gives undefined on a pop of a mode that was never pushed. */
export function changedBy(changes: readonly ModeChange[], before: Modes): Modes | undefined {
  let modes: Modes | undefined = before;
  for (const change of changes) {
    if (change.kind === 'pop') modes = modes.below;
    else modes = { top: change.mode, below: change.kind === 'push' ? modes : modes.below };
    if (!modes) break;
  }
  return modes;
}

export function areSameModes(one: Modes | undefined, other: Modes | undefined): boolean {
  while (one !== other && one && other && one.top === other.top) {
    one = one.below;
    other = other.below;
  }
  return one === other;
}
