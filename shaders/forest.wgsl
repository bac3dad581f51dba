// Stage 3: the forest. From the top level down, each node counts its edges and adds its children. A prefix sum
// then gives each node its place, and the back-pointers are written. An edge is left out if the chart's bounds
// show that every word through it is heavier than the threshold.

// A job's report, in `results`. The words follow it.
const DISTANCE = 0u;
const ROOT_BOUND = 1u;

const SCAN_GROUP = 64u;

/** The node whose edges are being listed. */
struct Listing {
  outside: u32,
  count: u32,
  /** Where to write the edges, or 0 while they are only counted. */
  edges: u32,
}

var<private> listing: Listing;
var<workgroup> sums: array<u32, SCAN_GROUP>;

/** Reads the distance off the chart, and sets the threshold. x is not used. */
@compute @workgroup_size(1)
fn plantRoot(@builtin(global_invocation_id) id: vec3u) {
  job = jobs[id.z];
  var whole = DEAD;
  for (var deleted = 0u; deleted <= min(job.radius, job.length); deleted++) {
    let end = job.length - deleted;
    let tail = deletionWeight(end, job.length);
    if tail < NEVER {
      whole = merged(whole, rootCell(end) + cellOf(deleted, tail));
    }
  }
  results[job.report + DISTANCE] = editsOf(whole);
  results[job.report + ROOT_BOUND] = whole & WEIGHT;
  let allowed = max((whole & WEIGHT) + job.slack, job.leastThreshold);
  atomicStore(&tallies[job.status + THRESHOLD], min(allowed, NEVER - 1));
  if job.wanted > 0 {
    let slot = slotOf(Node(topSymbol(), 0, job.length, job.radius));
    lowerOutside(slot, 0);
    atomicStore(&tallies[job.status + ROOT_SLOT], slot);
  }
}

fn rootCell(end: u32) -> u32 {
  return select(readCell(spanAt(0, end) + grammar.root), 0u, end == 0 && grammar.acceptsEmpty != 0);
}

/** `step` is the level. */
@compute @workgroup_size(GROUP)
fn countEdges(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  job = jobs[id.z];
  listLevel(step, id.x, groups.x * GROUP, false);
  reportCut();
}

/** One workgroup for each job. A thread sums its share of the nodes, and places them after the shares before it. */
@compute @workgroup_size(SCAN_GROUP)
fn placeEdges(@builtin(global_invocation_id) id: vec3u) {
  job = jobs[id.z];
  let own = placeShare(id.x, 0, false);
  sums[id.x] = own;
  for (var reach = 1u; reach < SCAN_GROUP; reach *= 2) {
    workgroupBarrier();
    let earlier = select(0u, sums[(id.x - reach) % SCAN_GROUP], id.x >= reach);
    workgroupBarrier();
    sums[id.x] = cappedSum(sums[id.x], earlier);
  }
  workgroupBarrier();
  let total = sums[SCAN_GROUP - 1];
  if total > job.heapSize / 2 {
    raise(OUT_OF_HEAP);
    return;
  }
  placeShare(id.x, sums[id.x] - own, true);
  atomicStore(&tallies[job.status + HEAP_USED], 2 * total);
}

fn placeShare(thread: u32, first: u32, isPlacing: bool) -> u32 {
  var next = first;
  for (var level = 0u; level <= topLevel(); level++) {
    let size = levelSize(level);
    for (var index = thread; index < size; index += SCAN_GROUP) {
      let record = recordOf(slotInLevel(level, index));
      if isPlacing {
        pool[record + EDGES] = job.heap + 2 * next;
      }
      next = cappedSum(next, pool[record + EDGE_COUNT]);
    }
  }
  return next;
}

/** The levels are independent here, so y counts them from `step`. */
@compute @workgroup_size(GROUP)
fn writeEdges(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  job = jobs[id.z];
  listLevel(step + id.y, id.x, groups.x * GROUP, true);
}

fn listLevel(level: u32, thread: u32, threads: u32, isWriting: bool) {
  let size = levelSize(level);
  if thread >= size || hasOverflowed() {
    return;
  }
  threshold = statusOf(THRESHOLD);
  for (var index = thread; index < size; index += threads) {
    let slot = slotInLevel(level, index);
    let record = recordOf(slot);
    if isWriting && pool[record + EDGE_COUNT] == 0 {
      continue;
    }
    listing = Listing(outsideOf(slot), 0, select(0u, pool[record + EDGES], isWriting));
    listEdges(nodeAt(slot));
    pool[record + EDGE_COUNT] = listing.count;
  }
}

fn listEdges(node: Node) {
  if node.symbol == topSymbol() {
    listRoots();
    return;
  }
  if node.symbol == tailSymbol() || node.edits == 0 {
    addEdge(LEAF, select(UNTOUCHED, DELETED, node.symbol == tailSymbol()));
    return;
  }
  let span = spanAt(node.start, node.end);
  let least = lightestEdit(span);
  let descendantsEnd = grammar.data[grammar.descendantStarts + node.symbol + 1];
  for (var at = grammar.data[grammar.descendantStarts + node.symbol]; at < descendantsEnd; at++) {
    let symbol = grammar.data[at];
    let cell = readCell(span + symbol);
    if editsOf(cell) > node.edits || !admits(listing.outside + boundOf(cell, node.edits, least)) {
      continue;
    }
    if symbol >= grammar.terminals {
      listRules(Node(symbol, node.start, node.end, node.edits));
    } else if admits(listing.outside + leafWeight(node, symbol)) {
      addEdge(LEAF, symbol);
    }
  }
}

/** The grammar's root over each prefix of the snippet, with the tokens after it deleted. */
fn listRoots() {
  for (var deleted = 0u; deleted <= min(job.radius, job.length); deleted++) {
    let end = job.length - deleted;
    let tail = Node(tailSymbol(), end, job.length, deleted);
    let tailWeight = deletionWeight(end, job.length);
    for (var edits = editsOf(rootCell(end)); edits + deleted <= job.radius; edits++) {
      let span = spanAt(0, end);
      var root = Node(grammar.root, 0, end, edits);
      var weight = NEVER;
      let cell = readCell(span + grammar.root);
      if end == 0 && edits == 0 {
        root.symbol = tailSymbol();
        weight = 0;
      } else if editsOf(cell) <= edits {
        weight = boundOf(cell, edits, lightestEdit(span));
      }
      offerPair(root, weight, tail, tailWeight);
    }
  }
}

fn listRules(node: Node) {
  let rulesEnd = grammar.data[grammar.ruleStarts + node.symbol + 1];
  let length = node.end - node.start;
  for (var rule = grammar.data[grammar.ruleStarts + node.symbol]; rule < rulesEnd; rule++) {
    let children = grammar.data[rule];
    let first = children & LOW_HALF;
    let second = children >> 16;
    let lastMiddle = node.start + min(longestSpan(first), length);
    for (var middle = node.end - min(longestSpan(second), length); middle <= lastMiddle; middle++) {
      let spans = vec2(spanAt(node.start, middle), spanAt(middle, node.end));
      let cells = vec2(readCell(spans.x + first), readCell(spans.y + second));
      if editsOf(cells.x + cells.y) > node.edits || !admits(listing.outside + ((cells.x + cells.y) & WEIGHT)) {
        continue;
      }
      let least = vec2(lightestEdit(spans.x), lightestEdit(spans.y));
      for (var edits = editsOf(cells.x); edits + editsOf(cells.y) <= node.edits; edits++) {
        let left = Node(first, node.start, middle, edits);
        let right = Node(second, middle, node.end, node.edits - edits);
        offerPair(left, childBound(left, cells.x, least.x), right, childBound(right, cells.y, least.y));
      }
    }
  }
}

/** A lower bound on the weight of a cell's derivations with exactly `edits` edits. */
fn boundOf(cell: u32, edits: u32, lightestArc: u32) -> u32 {
  return min(max(cell & WEIGHT, edits * lightestArc), NEVER);
}

fn childBound(node: Node, cell: u32, lightestArc: u32) -> u32 {
  let isPastTerminal = node.symbol < grammar.terminals && node.edits > node.end - node.start + 1;
  return select(boundOf(cell, node.edits, lightestArc), NEVER, isPastTerminal);
}

fn offerPair(left: Node, leftWeight: u32, right: Node, rightWeight: u32) {
  if !admits(listing.outside + leftWeight + rightWeight) {
    return;
  }
  let slots = vec2(slotOf(left), slotOf(right));
  if listing.edges == 0 {
    lowerOutside(slots.x, listing.outside + rightWeight);
    lowerOutside(slots.y, listing.outside + leftWeight);
  }
  addEdge(slots.x, slots.y);
}

fn addEdge(left: u32, right: u32) {
  if listing.edges != 0 {
    pool[listing.edges + 2 * listing.count] = left;
    pool[listing.edges + 2 * listing.count + 1] = right;
  }
  listing.count++;
}
