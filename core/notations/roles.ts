// What an editor marks in a grammar's source. Marks come from lexemes and not from the parse, so they survive errors.
import type { Span } from '../base/text.ts';

/** What a piece of a grammar or a snippet is, for colouring. */
export type Role =
  | 'comment'
  | 'definition'
  | 'nonterminal'
  | 'token'
  | 'label'
  | 'keyword'
  | 'string'
  | 'number'
  | 'pattern'
  | 'operator'
  | 'hole'
  | 'invalid';

export interface Highlight extends Span {
  role: Role;
  /** Whether a run of letters was cut just before it. */
  isCut?: boolean;
}

/** A place where a rule's or a token's name is written. */
export interface Occurrence extends Span {
  name: string;
  isDefinition: boolean;
}
