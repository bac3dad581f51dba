/** A seeded generator (xorshift), so that a failure can be replayed from its seed. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  const below = (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 4) % limit;
  };
  const pick = (items) => items[below(items.length)];
  return { below, pick, several: (length, make) => Array.from({ length }, make) };
}

/** Rules as `{ S: [['a', 'S'], []] }`. They often have empty rules, unit cycles and useless symbols. */
export function randomRules({ below, pick, several }) {
  const nonterminals = ['START', 'A', 'B', 'C'].slice(0, 1 + below(4));
  const symbols = [...nonterminals, ...['a', 'b', 'c'].slice(0, 2 + below(2))];
  const alternative = () =>
    below(5) === 0 ? [pick(nonterminals)] : several(pick([0, 1, 1, 2, 2, 3, 4]), () => pick(symbols));
  const ending = () => several(pick([0, 1, 1, 1, 2]), () => [pick(['a', 'b', 'c'])]);
  return Object.fromEntries(nonterminals.map((name) => [name, [...several(2 + below(3), alternative), ...ending()]]));
}

export function plainSource(rules) {
  return Object.entries(rules)
    .map(([name, alternatives]) => `${name} -> ${alternatives.map((right) => right.join(' ') || 'ε').join(' | ')}`)
    .join('\n');
}
