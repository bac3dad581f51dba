import type { Lexer } from '../../grammar/lexer-rules.ts';
import type { Matches } from '../matches.ts';
import { LarkPolicy } from './lark.ts';
import { NativePolicy } from './native.ts';
import { Policy } from './policy.ts';
import { TreeSitterPolicy } from './tree-sitter.ts';

class FlexPolicy extends Policy {
  override readonly readsEnd = true;
}

const POLICIES: Record<Lexer['tool'], new (matches: Matches, hasHoles: boolean) => Policy> = {
  native: NativePolicy,
  antlr: Policy,
  flex: FlexPolicy,
  lrlex: Policy,
  lark: LarkPolicy,
  'tree-sitter': TreeSitterPolicy,
};

export function policyFor(matches: Matches, hasHoles = false): Policy {
  return new POLICIES[matches.lexer.tool](matches, hasHoles);
}
