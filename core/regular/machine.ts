// A finite automaton as a person gives it: with names, empty arcs and cycles.
import { NearmissError } from '../base/errors.ts';

export interface MachineState {
  name: string;
  final: boolean;
  /** Where it was drawn, if it was. */
  place?: { x: number; y: number };
}

/** The first state is the initial one. */
export interface StateDiagram<Label> {
  states: MachineState[];
  arcs: (Label & { from: number; to: number })[];
}

/** A label is a terminal's name, or one of the two below. */
export type Machine = StateDiagram<{ label: string }>;

export const EMPTY_LABEL = '';
/** Any one terminal. No terminal has this name. */
export const ANY_LABEL = '\0';

/** A fault in a regular expression or an automaton, at an offset in its text. */
export class AutomatonError extends NearmissError {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}
