// The forest's nodes. A node is a symbol over a span, with an exact number of edits. Its level, the span's length
// plus its edits, is higher than its children's, since unit rules are folded into the node that heads them.

struct Node {
  symbol: u32,
  start: u32,
  end: u32,
  edits: u32,
}

// A job's status, in `tallies`.
const OUT_OF_NODES = 0u;
const OUT_OF_HEAP = 1u;
const HEAP_USED = 2u;
const THRESHOLD = 3u;
/** Stored inverted, so that a cleared buffer reads as the largest number. */
const LIGHTEST_CUT = 4u;
const ROOT_SLOT = 5u;

// A node's record, in `pool`. The last five are the decoder's.
const EDGES = 0u;
const EDGE_COUNT = 1u;
const PROGRESS = 2u;
const LIST = 3u;
const SIZE = 4u;
const CAPACITY = 5u;
const QUEUE_SIZE = 6u;
const RECORD = 7u;

/** An edge is two slots of nodes, or LEAF and then a terminal, UNTOUCHED or DELETED. */
const LEAF = 0xffffffffu;
const UNTOUCHED = 0xfffeu;
const DELETED = 0xffffu;

/** Past this many tries, a table is too full to be of use. */
const MOST_PROBES = 64u;

/** The least weight of a whole word through any edge that this thread has cut for being too heavy. */
var<private> lightestCut = 0xffffffffu;
var<private> threshold: u32;

/** The node above the grammar's root. It has any number of edits up to its own. */
fn topSymbol() -> u32 {
  return grammar.symbols;
}

/** Stands for the tokens that are deleted after the root's span. */
fn tailSymbol() -> u32 {
  return grammar.symbols + 1;
}

fn statusOf(field: u32) -> u32 {
  return atomicLoad(&tallies[job.status + field]);
}

fn raise(flag: u32) {
  atomicStore(&tallies[job.status + flag], 1);
}

fn hasOverflowed() -> bool {
  return (statusOf(OUT_OF_NODES) | statusOf(OUT_OF_HEAP)) != 0;
}

fn topLevel() -> u32 {
  return job.length + job.radius + 1;
}

fn levelSize(level: u32) -> u32 {
  if level > topLevel() {
    return 0;
  }
  return min(atomicLoad(&tallies[job.levelSizes + level]), job.nodesPerLevel);
}

fn slotInLevel(level: u32, index: u32) -> u32 {
  return pool[job.levels + level * job.nodesPerLevel + index];
}

fn recordOf(slot: u32) -> u32 {
  return job.nodes + slot * RECORD;
}

/** Finds a node in the hash table, or adds it. A slot is a key, then the inverted weight of the node's context. */
fn slotOf(node: Node) -> u32 {
  let positions = job.length + 1;
  let key = ((node.symbol * positions + node.start) * positions + node.end) * (job.radius + 1) + node.edits + 1;
  let mask = job.nodeSlots - 1;
  var slot = (key * 0x9e3779b1) >> countLeadingZeros(mask);
  for (var probes = 0u; probes < MOST_PROBES;) {
    let found = atomicCompareExchangeWeak(&tallies[job.nodeKeys + 2 * slot], 0, key);
    if found.exchanged {
      enlist(slot, node.end - node.start + node.edits + select(0u, 1u, node.symbol == topSymbol()));
    }
    if found.exchanged || found.old_value == key {
      return slot;
    }
    // A weak compare-exchange may fail spuriously, and is then tried again.
    if found.old_value != 0 {
      probes++;
      slot = (slot + probes) & mask;
    }
  }
  raise(OUT_OF_NODES);
  return 0;
}

fn enlist(slot: u32, level: u32) {
  let index = atomicAdd(&tallies[job.levelSizes + level], 1);
  if index < job.nodesPerLevel {
    pool[job.levels + level * job.nodesPerLevel + index] = slot;
  } else {
    raise(OUT_OF_NODES);
  }
}

fn nodeAt(slot: u32) -> Node {
  let positions = job.length + 1;
  let key = atomicLoad(&tallies[job.nodeKeys + 2 * slot]) - 1;
  let cell = key / (job.radius + 1);
  let row = cell / positions;
  let symbol = row / positions;
  return Node(symbol, row - symbol * positions, cell - row * positions, key - cell * (job.radius + 1));
}

/** The least that the rest of a word can weigh, around a node. */
fn outsideOf(slot: u32) -> u32 {
  return ~atomicLoad(&tallies[job.nodeKeys + 2 * slot + 1]);
}

fn lowerOutside(slot: u32, weight: u32) {
  atomicMax(&tallies[job.nodeKeys + 2 * slot + 1], ~weight);
}

/** Whether a whole word of this weight is within the threshold. */
fn admits(weight: u32) -> bool {
  if weight > threshold && weight < NEVER {
    lightestCut = min(lightestCut, weight);
  }
  return weight <= threshold;
}

fn reportCut() {
  if lightestCut < NEVER {
    atomicMax(&tallies[job.status + LIGHTEST_CUT], ~lightestCut);
  }
}

fn leafWeight(node: Node, leaf: u32) -> u32 {
  if leaf == UNTOUCHED {
    return 0;
  }
  if leaf == DELETED {
    return deletionWeight(node.start, node.end);
  }
  return terminalWeight(leaf, node.start, node.end, node.edits);
}

// Counts saturate at the largest number, and never wrap.
fn cappedSum(a: u32, b: u32) -> u32 {
  return a + min(b, ~a);
}

fn cappedProduct(a: u32, b: u32) -> u32 {
  if (a | b) > LOW_HALF && a > 0 && b > 0xffffffffu / a {
    return 0xffffffffu;
  }
  return a * b;
}
