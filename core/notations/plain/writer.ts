// Writes plain rules in the plain notation.
import { nonterminalsOf, type Draft } from '../../grammar/draft.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { rulesByLeft } from '../../grammar/normalize.ts';
import { Names, visible } from '../names.ts';

/** With `isRenamed`, the start itself is called START, since a normal form has no room for a unit rule. */
export function writePlain(draft: Draft, isRenamed: boolean): string[] {
  const { terminalCount, root } = draft;
  const spelt = draft.names.slice(0, terminalCount).map(visible);
  const names = new Names<SymbolId>(new Set([...spelt, 'START', 'ε']));
  const nameOf = (symbol: SymbolId): string => {
    if (symbol < terminalCount)
      return /^(\||ε|START|`.*|.*<.*>.*)$/.test(spelt[symbol]) ? `\`${spelt[symbol]}\`` : spelt[symbol];
    if (symbol === root && (isRenamed || draft.names[root] === 'START')) return 'START';
    return names.of(symbol, draft.names[symbol].replace(/[\s<>,|`]|->|→|::=/g, '_'));
  };
  const sidesOf = (left: SymbolId) => rulesByLeft(draft)[left].map(({ right }) => right.map(nameOf).join(' ') || 'ε');
  const lines = nonterminalsOf(draft).map((left) => `${nameOf(left)} -> ${sidesOf(left).join(' | ') || nameOf(left)}`);
  return nameOf(root) === 'START' ? lines : [`START -> ${nameOf(root)}`, ...lines];
}
