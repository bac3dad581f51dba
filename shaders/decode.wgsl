// Stage 4: the k lightest distinct words of each node, from the lowest level up (Huang and Chiang, 2005).
// A node's share of the heap is its list of yields, a hash table of them, and a queue of pairs to try.
// A thread stops after QUOTA pairs, and the next sweep over the levels goes on from there.

override QUOTA: u32;

const BEGUN = 1u;
const DONE = 2u;

/** The words of a queue's entry: a weight, an edge, and the ranks of a left and a right yield. */
const PAIR = 4u;

struct List {
  node: Node,
  outside: u32,
  edges: u32,
  yields: u32,
  size: u32,
  capacity: u32,
  table: u32,
  queue: u32,
  queueSize: u32,
}

var<private> list: List;
var<private> pairsTried = 0u;

/** `step` is the level. */
@compute @workgroup_size(GROUP)
fn mergeYields(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  job = jobs[id.z];
  let size = levelSize(step);
  if id.x >= size || hasOverflowed() {
    return;
  }
  threshold = statusOf(THRESHOLD);
  for (var index = id.x; index < size && pairsTried < QUOTA; index += groups.x * GROUP) {
    advance(slotInLevel(step, index));
  }
  reportCut();
}

fn advance(slot: u32) {
  let record = recordOf(slot);
  let progress = pool[record + PROGRESS];
  if progress == DONE {
    return;
  }
  list = List();
  list.node = nodeAt(slot);
  list.edges = pool[record + EDGES];
  if progress != BEGUN && !allocate(record) {
    return;
  }
  list.outside = outsideOf(slot);
  list.capacity = pool[record + CAPACITY];
  list.yields = pool[record + LIST];
  list.table = list.yields + list.capacity * (SCRIPT + list.node.edits);
  list.queue = list.table + tableSize(list.capacity);
  if progress == BEGUN {
    list.size = pool[record + SIZE];
    list.queueSize = pool[record + QUEUE_SIZE];
  } else if list.capacity > 0 {
    for (var edge = pool[record + EDGE_COUNT]; edge > 0; edge--) {
      enqueue(edge - 1, 0, 0);
    }
  }
  for (; !isFinished() && pairsTried < QUOTA; pairsTried++) {
    takeLightest();
  }
  pool[record + SIZE] = list.size;
  pool[record + QUEUE_SIZE] = list.queueSize;
  pool[record + PROGRESS] = select(BEGUN, DONE, isFinished());
}

fn isFinished() -> bool {
  return list.queueSize == 0 || list.size == list.capacity;
}

fn tableSize(capacity: u32) -> u32 {
  return select(4u << firstLeadingBit(capacity), 0u, capacity < 2);
}

/** Allocates a node's list, once all its children's lists are done. */
fn allocate(record: u32) -> bool {
  var pairs = 0u;
  var rows = 0u;
  let edgesEnd = list.edges + 2 * pool[record + EDGE_COUNT];
  for (var edge = list.edges; edge < edgesEnd; edge += 2) {
    var sizes = vec2(1u);
    if pool[edge] != LEAF {
      let left = recordOf(pool[edge]);
      let right = recordOf(pool[edge + 1]);
      if pool[left + PROGRESS] != DONE || pool[right + PROGRESS] != DONE {
        return false;
      }
      sizes = vec2(pool[left + SIZE], pool[right + SIZE]);
    }
    pairs = cappedSum(pairs, cappedProduct(sizes.x, sizes.y));
    // A row has at most one pair in the queue, and the next row starts only when this row's first pair is taken.
    rows = cappedSum(rows, select(min(sizes.x, 2u), sizes.x, sizes.y > 1) * min(sizes.y, 1));
  }
  if pairs == 0 {
    pool[record + PROGRESS] = DONE;
    return false;
  }
  let capacity = min(pairs, job.wanted);
  let size = cappedSum(capacity * (SCRIPT + list.node.edits) + tableSize(capacity), cappedProduct(rows, PAIR));
  var used = statusOf(HEAP_USED);
  loop {
    if size > job.heapSize - used {
      raise(OUT_OF_HEAP);
      return false;
    }
    let found = atomicCompareExchangeWeak(&tallies[job.status + HEAP_USED], used, used + size);
    if found.exchanged {
      break;
    }
    used = found.old_value;
  }
  pool[record + CAPACITY] = capacity;
  pool[record + LIST] = job.heap + used;
  return true;
}

/** The address of a child's yield, or 0 if it has no more, and the child's edits. */
fn childYield(slot: u32, rank: u32) -> vec2u {
  let record = recordOf(slot);
  if rank >= pool[record + SIZE] {
    return vec2(0);
  }
  let edits = (atomicLoad(&tallies[job.nodeKeys + 2 * slot]) - 1) % (job.radius + 1);
  return vec2(pool[record + LIST] + rank * (SCRIPT + edits), edits);
}

fn takeLightest() {
  let pair = dequeue();
  let left = pool[list.edges + 2 * pair.y];
  let right = pool[list.edges + 2 * pair.y + 1];
  let entry = list.yields + list.size * (SCRIPT + list.node.edits);
  pool[entry + YIELD_WEIGHT] = pair.x;
  if left == LEAF {
    writeLeaf(entry, list.node, right);
  } else {
    let first = childYield(left, pair.z);
    let second = childYield(right, pair.w);
    writeJoined(entry, first.x, second.x, vec3(first.y, second.y, list.node.edits));
    // The next pair of this row, and after a row's first pair, the next row.
    for (var down = 0u; down <= select(0u, 1u, pair.w == 0); down++) {
      enqueue(pair.y, pair.z + down, (pair.w + 1) * (1 - down));
    }
  }
  if isNew(entry) {
    list.size++;
  }
}

/** Enters a yield in the table, unless its word is there. */
fn isNew(entry: u32) -> bool {
  if list.capacity == 1 {
    return true;
  }
  let mask = tableSize(list.capacity) - 1;
  var index = (pool[entry + HASH] * 0x9e3779b1) >> countLeadingZeros(mask);
  for (var known = pool[list.table + index]; known != 0; known = pool[list.table + index]) {
    if isSameWord(list.node, known, entry) {
      return false;
    }
    index = (index + 1) & mask;
  }
  pool[list.table + index] = entry;
  return true;
}

fn enqueue(edge: u32, leftRank: u32, rightRank: u32) {
  let left = pool[list.edges + 2 * edge];
  let right = pool[list.edges + 2 * edge + 1];
  var weight = 0u;
  if left == LEAF {
    weight = leafWeight(list.node, right);
  } else {
    let first = childYield(left, leftRank).x;
    if first == 0 {
      return;
    }
    let second = childYield(right, rightRank).x;
    if second == 0 {
      return;
    }
    weight = pool[first + YIELD_WEIGHT] + pool[second + YIELD_WEIGHT];
  }
  if !admits(list.outside + weight) {
    return;
  }
  var hole = list.queueSize;
  list.queueSize++;
  for (; hole > 0 && queuedWeight((hole - 1) >> 1) > weight; hole = (hole - 1) >> 1) {
    writePair(hole, pairAt((hole - 1) >> 1));
  }
  writePair(hole, vec4(weight, edge, leftRank, rightRank));
}

fn dequeue() -> vec4u {
  let lightest = pairAt(0);
  list.queueSize--;
  if list.queueSize == 0 {
    return lightest;
  }
  let last = pairAt(list.queueSize);
  var hole = 0u;
  for (var child = 1u; child < list.queueSize; child = 2 * hole + 1) {
    child += select(0u, 1u, child + 1 < list.queueSize && queuedWeight(child + 1) < queuedWeight(child));
    let pair = pairAt(child);
    if pair.x >= last.x {
      break;
    }
    writePair(hole, pair);
    hole = child;
  }
  writePair(hole, last);
  return lightest;
}

fn queuedWeight(index: u32) -> u32 {
  return pool[list.queue + index * PAIR];
}

fn pairAt(index: u32) -> vec4u {
  let at = list.queue + index * PAIR;
  return vec4(pool[at], pool[at + 1], pool[at + 2], pool[at + 3]);
}

fn writePair(index: u32, pair: vec4u) {
  let at = list.queue + index * PAIR;
  pool[at] = pair.x;
  pool[at + 1] = pair.y;
  pool[at + 2] = pair.z;
  pool[at + 3] = pair.w;
}
