/** The value at a key, made and stored first if there is none. */
export function getOrAdd<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

/** Sorts items into `size` lists by a numeric key. */
export function bucketed<Item>(size: number, items: Iterable<Item>, keyOf: (item: Item) => number): Item[][] {
  const buckets = Array.from({ length: size }, (): Item[] => []);
  for (const item of items) buckets[keyOf(item)].push(item);
  return buckets;
}

/** The first item with each key, in order. */
export function distinctBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const firsts = new Map<string, Item>();
  for (const item of items) getOrAdd(firsts, keyOf(item), () => item);
  return [...firsts.values()];
}

/** Every node on some path from the roots, the roots included. */
export function reachable<Node>(roots: Iterable<Node>, successors: (node: Node) => Iterable<Node>): Set<Node> {
  const found = new Set(roots);
  for (const node of found) for (const next of successors(node)) found.add(next);
  return found;
}

/** The nodes that the roots lead to, each after those that it leads to, as far as cycles allow. */
export function postorder<Node>(roots: readonly Node[], successors: (node: Node) => readonly Node[]): Node[] {
  const seen = new Set<Node>();
  const order: Node[] = [];
  const path: { node?: Node; rest: Iterator<Node, undefined> }[] = [{ rest: roots.values() }];
  while (path.length > 0) {
    const { done, value: node } = path[path.length - 1].rest.next();
    if (done) {
      const finished = path.pop()?.node;
      if (finished !== undefined) order.push(finished);
    } else if (!seen.has(node)) {
      seen.add(node);
      path.push({ node, rest: successors(node).values() });
    }
  }
  return order;
}

/** The strongly connected components of a graph. Each comes after all those that it leads to. */
export function components(successors: readonly (readonly number[])[]): number[][] {
  // Tarjan's algorithm, with an explicit stack because a grammar's chains can be thousands long.
  const UNSEEN = -1;
  const FINISHED = successors.length;
  const depth = new Array<number>(successors.length).fill(UNSEEN);
  const open: number[] = [];
  const found: number[][] = [];
  for (let root = 0; root < successors.length; root++) {
    if (depth[root] !== UNSEEN) continue;
    const path = [{ node: root, next: 0, entered: (depth[root] = open.push(root) - 1) }];
    while (path.length > 0) {
      const step = path[path.length - 1];
      const target = successors[step.node][step.next];
      if (target === undefined) {
        path.pop();
        if (depth[step.node] !== step.entered) continue;
        const members = open.splice(step.entered);
        for (const member of members) depth[member] = FINISHED;
        found.push(members);
      } else if (depth[target] === UNSEEN) {
        path.push({ node: target, next: 0, entered: (depth[target] = open.push(target) - 1) });
      } else {
        depth[step.node] = Math.min(depth[step.node], depth[target]);
        step.next++;
      }
    }
  }
  return found;
}

/** A value that is computed when it is first asked for. */
export function lazy<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** Remembers a function's result for as long as its argument lives. */
export function cachedPer<Owner extends object, Value>(make: (owner: Owner) => Value): (owner: Owner) => Value {
  const cache = new WeakMap<Owner, Value>();
  return (owner) => {
    if (cache.has(owner)) return cache.get(owner) as Value;
    const original = (originals.get(owner) as Owner | undefined) ?? owner;
    if (!cache.has(original)) cache.set(original, make(original));
    return cache.get(original) as Value;
  };
}

const originals = new WeakMap<object, object>();

/** A copy that shares all that is cached for the original. So nothing that is cached may hang on the changes. */
export function variantOf<Owner extends object>(original: Owner, changes: Partial<Owner>): Owner {
  const variant = { ...original, ...changes };
  originals.set(variant, originals.get(original) ?? original);
  return variant;
}

/** Orders strings by code unit, the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Runs of items, in order, whose sizes add up to at most `room`. A larger item stands alone. There is at least one run. */
export function partition<Item>(items: readonly Item[], sizeOf: (item: Item) => number, room: number): Item[][] {
  const runs: Item[][] = [[]];
  let used = 0;
  for (const item of items) {
    const size = sizeOf(item);
    if (used > 0 && used + size > room) {
      runs.push([]);
      used = 0;
    }
    runs[runs.length - 1].push(item);
    used += size;
  }
  return runs;
}
