// A parse by a table, step by step.
import type { SymbolId, Word } from '../../grammar/grammar.ts';
import { ruleText } from './form.ts';
import type { Table } from './table.ts';

export interface ParseStep {
  /** From the bottom up. An LR parser's has its states between its symbols. */
  stack: string[];
  /** How many tokens have been read. */
  read: number;
  action: string;
  /** The cell that it looked at. */
  row?: number;
  symbol: SymbolId;
}

export const MOST_STEPS = 2_000;

/** In a conflict it takes the first action, as Yacc does, so it may refuse a valid text. */
export function stepsOf(table: Table, word: Word): ParseStep[] {
  const { form, kind, rows } = table;
  const steps = [] as ParseStep[];
  const { names, rules, end, terminalOf, terminalCount } = form;
  const symbols = kind === 'll1' ? rules[0].right.toReversed() : [];
  const states = [0];
  for (let read = 0; ;) {
    const symbol = read < word.length ? (terminalOf[word.charCodeAt(read)] ?? -1) : end;
    const top = symbols[symbols.length - 1];
    const row = kind !== 'll1' ? states[states.length - 1] : top < terminalCount ? undefined : rows.indexOf(top);
    const stack =
      kind === 'll1'
        ? symbols.map((each) => names[each])
        : states.flatMap((state, at) => [...(at > 0 ? [names[symbols[at - 1]]] : []), `${state}`]);
    const [action, ...others] = row === undefined ? [] : (table.cellsAt(row).get(symbol) ?? []);
    const note = (words: string) =>
      steps.push({
        stack,
        read,
        row,
        symbol,
        action: others.length > 0 ? `${words}, the first choice of a conflict` : words,
      });
    if (steps.length === MOST_STEPS) return (note('stop, after too many steps'), steps);
    if (action?.kind === 'accept' || (row === undefined && top === end && symbol === end))
      return (note('accept'), steps);
    if (row === undefined && top === symbol) {
      note(`match ${names[symbols.pop() as SymbolId]}`);
      read++;
    } else if (!action) return (note('error'), steps);
    else if (action.kind === 'shift') {
      note(`shift ${action.to}`);
      symbols.push(symbol);
      states.push(action.to);
      read = Math.min(read + 1, word.length);
    } else {
      const { left, right } = rules[action.to];
      note(`${action.kind} ${ruleText(form, action.to)}`);
      if (action.kind === 'expand') symbols.splice(-1, 1, ...right.toReversed());
      else {
        states.length = (symbols.length -= right.length) + 1;
        symbols.push(left);
        states.push(table.cellsAt(states[states.length - 1]).get(left)?.[0].to as number);
      }
    }
  }
}
