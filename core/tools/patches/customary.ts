// The precedence that operators have by custom.

/** The loosest first. */
const LEVELS = [
  { operators: '= := += -=', toRight: true },
  { operators: '?', toRight: true },
  { operators: '-> => → ⇒', toRight: true },
  { operators: '|| or ∨ |' },
  { operators: '&& and ∧ &' },
  { operators: 'not', toRight: true },
  { operators: '== != <> ≠' },
  { operators: '< > <= >= ≤ ≥' },
  { operators: '<< >>' },
  { operators: '+ - −' },
  { operators: '* / % × ÷ · div mod' },
  { operators: '^ ** ↑', toRight: true },
];

/** A greater rank binds tighter. */
export interface Custom {
  rank: number;
  toRight: boolean;
}

/** For what has no level of its own. */
export const CUSTOMS = {
  /** Such as `if … then e` and `let … in e`, whose last operand goes on as far as it can. */
  phrase: { rank: -Infinity, toRight: true },
  juxtaposition: { rank: LEVELS.length, toRight: false },
  prefix: { rank: LEVELS.length + 1, toRight: true },
  suffix: { rank: LEVELS.length + 2, toRight: false },
} satisfies Record<string, Custom>;

export function customOf(operator: string): Custom | undefined {
  const rank = LEVELS.findIndex(({ operators }) => operators.split(' ').includes(operator.toLowerCase()));
  return rank < 0 ? undefined : { rank, toRight: LEVELS[rank].toRight ?? false };
}

/** An infix operator with no custom binds more loosely than those with one, in the order in which they are written. */
export function infixCustomOf(operator: string, place: number, count: number): Custom {
  return customOf(operator) ?? { rank: place - count, toRight: false };
}

/** As in "+ -, then * /, grouping to the left". The levels come loosest first. */
export function orderInWords(levels: readonly string[], toRight: readonly string[], hasInfix: boolean): string {
  const grouping = `, grouping to the left${toRight.length > 0 ? `, but ${toRight.join(' ')} to the right` : ''}`;
  return levels.join(', then ') + (hasInfix ? grouping : '');
}
