// What every kernel shares: the buffers, and how to read a lattice and a chart.
// A dispatch serves several snippets of one grammar. Its z coordinate is the snippet's job.

/** The compact form. Each field after `layers` is where a table starts in `data`. grammar-tables.ts lays them out. */
struct Grammar {
  terminals: u32,
  symbols: u32,
  root: u32,
  acceptsEmpty: u32,
  layers: u32,
  ruleStarts: u32,
  layerStarts: u32,
  descendantStarts: u32,
  data: array<u32>,
}

/** One snippet. Each field from `word` on is where its part of a buffer starts. */
struct Job {
  length: u32,
  radius: u32,
  /** How many words to find. */
  wanted: u32,
  /** The forest keeps what weighs up to `slack` more than the root's bound, or up to `leastThreshold`. */
  slack: u32,
  leastThreshold: u32,
  /** A power of two. */
  nodeSlots: u32,
  nodesPerLevel: u32,
  heapSize: u32,
  // Offsets into `lattices`, in 16-bit units.
  word: u32,
  insert: u32,
  substitute: u32,
  remove: u32,
  // In `chart`.
  cells: u32,
  // In `tallies`.
  longest: u32,
  status: u32,
  levelSizes: u32,
  nodeKeys: u32,
  // In `pool`.
  levels: u32,
  nodes: u32,
  heap: u32,
  // In `results`.
  report: u32,
}

/** Which span length, level or part this dispatch is for. */
@group(0) @binding(0) var<uniform> step: u32;
@group(0) @binding(1) var<storage> grammar: Grammar;
@group(0) @binding(2) var<storage> jobs: array<Job>;
@group(0) @binding(3) var<storage> lattices: array<u32>;
@group(0) @binding(4) var<storage, read_write> chart: array<u32>;
@group(0) @binding(5) var<storage, read_write> tallies: array<atomic<u32>>;
@group(0) @binding(6) var<storage, read_write> pool: array<u32>;
@group(0) @binding(7) var<storage, read_write> results: array<u32>;

/** The workgroup size of the kernels whose threads share no memory. */
override GROUP: u32;

var<private> job: Job;

const LOW_HALF = 0xffffu;
const FORBIDDEN = 0xffffu;
/** The weight of an impossible edit. A sum of a few hundred of these does not overflow. */
const NEVER = 0x7fffffu;

fn latticeEntry(index: u32) -> u32 {
  return (lattices[index >> 1] >> ((index & 1) << 4)) & LOW_HALF;
}

fn arcWeight(index: u32) -> u32 {
  let weight = latticeEntry(index);
  return select(weight, NEVER, weight == FORBIDDEN);
}

fn tokenAt(at: u32) -> u32 {
  return latticeEntry(job.word + at);
}

fn deletionWeight(start: u32, end: u32) -> u32 {
  var weight = 0u;
  for (var at = start; at < end; at++) {
    weight += arcWeight(job.remove + at);
  }
  return min(weight, NEVER);
}

/**
 * What it weighs to turn a span into one terminal by exactly so many edits. A terminal spans the deletions
 * before it. Then it reads the span's last token, or is inserted after it.
 */
fn terminalWeight(terminal: u32, start: u32, end: u32, edits: u32) -> u32 {
  var arc = NEVER;
  var deleted = end;
  if edits == end - start + 1 {
    arc = arcWeight(job.insert + end * grammar.terminals + terminal);
  } else if end > start {
    deleted--;
    if tokenAt(deleted) == terminal {
      arc = select(NEVER, 0u, edits == deleted - start);
    } else if edits == end - start {
      arc = arcWeight(job.substitute + deleted * grammar.terminals + terminal);
    }
  }
  return min(arc + deletionWeight(start, deleted), NEVER);
}

// The chart has a cell for each span and symbol: the fewest edits that make the span derive the symbol, in the
// high byte, and a lower bound on their weight. Adding two cells joins them. After the symbols, each span has
// the weight of its lightest edit. All are stored xor DEAD, so a cleared chart is empty.
const DEAD = 0x7f000000u | NEVER;
const WEIGHT = 0xffffffu;

fn cellOf(edits: u32, weight: u32) -> u32 {
  return (edits << 24) | weight;
}

fn editsOf(cell: u32) -> u32 {
  return cell >> 24;
}

/** Merges another derivation of the same span into a cell, if it is within the radius. */
fn merged(cell: u32, other: u32) -> u32 {
  let both = (min(cell, other) & ~WEIGHT) | min(cell & WEIGHT, other & WEIGHT);
  return select(cell, both, editsOf(other) <= job.radius);
}

/** The address of a span's first cell. */
fn spanAt(start: u32, end: u32) -> u32 {
  return job.cells + (((end * (end + 1)) >> 1) + start) * (grammar.symbols + 1);
}

fn readCell(address: u32) -> u32 {
  return chart[address] ^ DEAD;
}

fn writeCell(address: u32, cell: u32) {
  chart[address] = cell ^ DEAD;
}

fn lightestEdit(span: u32) -> u32 {
  return readCell(span + grammar.symbols) & WEIGHT;
}

/** The longest span that a symbol has so far. */
fn longestSpan(symbol: u32) -> u32 {
  return atomicLoad(&tallies[job.longest + symbol]);
}
