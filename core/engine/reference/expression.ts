// The intersection as a star-free regular expression with shared parts: the paper's GRE.
import type { Work } from '../../base/budget.ts';
import { cachedPer, getOrAdd } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { rulesByLeft } from '../../grammar/normalize.ts';
import type { ReferenceChart } from './chart.ts';

/** Built by the functions below, so no part of an expression is `NOTHING` unless the whole is. */
export type Expression =
  | { kind: 'empty' }
  | { kind: 'terminal'; terminal: SymbolId }
  | { kind: 'sequence'; first: Expression; second: Expression }
  | { kind: 'choice'; options: readonly Expression[] };

export const EMPTY: Expression = { kind: 'empty' };
export const NOTHING: Expression = { kind: 'choice', options: [] };

export function sequence(first: Expression, second: Expression): Expression {
  if (first === NOTHING || second === NOTHING) return NOTHING;
  return first === EMPTY ? second : { kind: 'sequence', first, second };
}

export function choice(alternatives: readonly Expression[]): Expression {
  const options = [...new Set(alternatives)].filter((option) => option !== NOTHING);
  return options.length > 1 ? { kind: 'choice', options } : (options[0] ?? NOTHING);
}

/** Reads the expression off a full chart, from the start symbol between the initial state and each final one. */
export function* expressionOf(
  chart: ReferenceChart,
  onEntry?: (part: Expression, p: number, q: number, symbol: SymbolId) => void,
): Work<Expression> {
  const { chomsky, automaton, reach } = chart;
  const rules = rulesByLeft(chomsky);
  const built = new Map<string, Expression>();
  const readable = new Map<string, SymbolId[]>();
  let links = 0;

  /** The words that a right side derives between two states. */
  function* rightSide(p: number, q: number, right: readonly SymbolId[]): Work<Expression> {
    const [first, second] = right;
    if (right.length === 1) {
      const terminals = getOrAdd(readable, `${p} ${q}`, () => chart.terminalsBetween(p, q));
      return terminals.includes(first) ? { kind: 'terminal', terminal: first } : NOTHING;
    }
    const options: Expression[] = [];
    for (const r of reach[p]) {
      if (chart.has(p, r, first) && chart.has(r, q, second))
        options.push(sequence(yield* entry(p, r, first), yield* entry(r, q, second)));
    }
    enforceLimit('forestNodes', (links += options.length));
    return choice(options);
  }

  function* entry(p: number, q: number, symbol: SymbolId): Work<Expression> {
    const key = `${p} ${q} ${symbol}`;
    if (!built.has(key)) {
      const options: Expression[] = [];
      for (const { right } of rules[symbol]) {
        const rightKey = `${p} ${q} → ${right.join()}`;
        if (!built.has(rightKey)) built.set(rightKey, yield* rightSide(p, q, right));
        options.push(built.get(rightKey) as Expression);
      }
      built.set(key, choice(options));
      onEntry?.(built.get(key) as Expression, p, q, symbol);
      yield;
    }
    return built.get(key) as Expression;
  }

  const options = automaton.states[0].final && chomsky.acceptsEmpty ? [EMPTY] : [];
  for (const [q, { final }] of automaton.states.entries()) {
    if (final && chart.has(0, q, chomsky.root)) options.push(yield* entry(0, q, chomsky.root));
  }
  return choice(options);
}

export const acceptsEmpty: (expression: Expression) => boolean = cachedPer((expression: Expression) => {
  // The second part of a sequence is a chart entry, which is never empty.
  return expression.kind === 'choice' ? expression.options.some(acceptsEmpty) : expression.kind === 'empty';
});

/** The terminals that a word of the expression can begin with. */
export const follow: (expression: Expression) => ReadonlySet<SymbolId> = cachedPer((expression: Expression) => {
  if (expression.kind === 'choice') return new Set(expression.options.flatMap((option) => [...follow(option)]));
  if (expression.kind !== 'sequence') return new Set(expression.kind === 'terminal' ? [expression.terminal] : []);
  const { first, second } = expression;
  return acceptsEmpty(first) ? new Set([...follow(first), ...follow(second)]) : follow(first);
});

/** Brzozowski's derivative: what may come after `terminal` in the words that begin with it. */
export function derivative(whole: Expression, terminal: SymbolId): Expression {
  const derive: (expression: Expression) => Expression = cachedPer((expression: Expression) => {
    if (!follow(expression).has(terminal)) return NOTHING;
    if (expression.kind === 'choice') return choice(expression.options.map(derive));
    if (expression.kind !== 'sequence') return EMPTY;
    const { first, second } = expression;
    return choice([sequence(derive(first), second), acceptsEmpty(first) ? derive(second) : NOTHING]);
  });
  return derive(whole);
}
