// Brute force, sharing no code with the engine. Terminals are single letters, and a sentence is a string.

/** Every sentence of up to `maxLength` letters, by applying the rules until nothing is new. */
export function sentencesOf(rules, maxLength) {
  const derived = Object.fromEntries(Object.keys(rules).map((name) => [name, new Set()]));
  const append = (prefixes, symbol) => {
    const byLength = Array.from({ length: maxLength + 1 }, () => []);
    for (const word of derived[symbol] ?? [symbol]) byLength[word.length]?.push(word);
    return new Set(
      [...prefixes].flatMap((prefix) =>
        byLength
          .slice(0, maxLength - prefix.length + 1)
          .flat()
          .map((word) => prefix + word),
      ),
    );
  };
  for (let grew = true; grew;) {
    grew = false;
    for (const [name, alternatives] of Object.entries(rules)) {
      const before = derived[name].size;
      for (const right of alternatives) for (const word of right.reduce(append, [''])) derived[name].add(word);
      grew ||= derived[name].size > before;
    }
  }
  return [...derived.START];
}

const UNIT_COSTS = { insert: () => 1, substitute: () => 1, remove: () => 1 };

/** The cheapest way to edit `from` into `to` in at most `radius` edits, by trying them all. */
export function editCost(from, to, radius, costs = UNIT_COSTS) {
  const rest = (i, j, left) => {
    if (Math.abs(from.length - i - (to.length - j)) > left) return Infinity;
    const more = i < from.length;
    const wanted = j < to.length;
    return Math.min(
      more || wanted ? Infinity : 0,
      more && wanted && from[i] === to[j] ? rest(i + 1, j + 1, left) : Infinity,
      more && wanted && from[i] !== to[j] ? costs.substitute(i, to[j]) + rest(i + 1, j + 1, left - 1) : Infinity,
      wanted ? costs.insert(i, to[j]) + rest(i, j + 1, left - 1) : Infinity,
      more ? costs.remove(i) + rest(i + 1, j, left - 1) : Infinity,
    );
  };
  return rest(0, 0, radius);
}

/** The number of parse trees, or Infinity. It counts the trees of each height until the count settles or cannot. */
export function treeCount(rules, text) {
  const names = Object.keys(rules);
  let counts = {};
  const ways = (right, from, to) => {
    if (right.length === 0) return from === to ? 1 : 0;
    let total = 0;
    for (let middle = from; middle <= to; middle++) {
      const first = rules[right[0]]
        ? (counts[[right[0], from, middle]] ?? 0)
        : Number(text.slice(from, middle) === right[0]);
      const others = first && ways(right.slice(1), middle, to);
      if (others) total += first * others;
    }
    return total;
  };
  const grow = (rounds) => {
    for (let round = 0; round < rounds; round++) {
      const next = {};
      for (let from = 0; from <= text.length; from++) {
        for (let to = from; to <= text.length; to++) {
          for (const name of names)
            next[[name, from, to]] = rules[name].reduce((sum, right) => sum + ways(right, from, to), 0);
        }
      }
      counts = next;
    }
    return counts[['START', 0, text.length]];
  };
  // A taller tree repeats a nonterminal over one span, and can be pumped.
  const tallest = names.length * (text.length + 1) + 1;
  const settled = grow(tallest);
  return grow(tallest) === settled ? settled : Infinity;
}
