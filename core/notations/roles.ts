import type { Span } from '../base/text.ts';

/** What a piece of a grammar or a snippet is, for colouring. */
export type Role =
  | 'comment'
  | 'definition'
  | 'nonterminal'
  | 'token'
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
