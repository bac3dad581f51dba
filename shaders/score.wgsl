// The end of stage 4: scores the top node's yields with the n-gram, and writes what the host reads back.

/** The tables of ranking/ngram.ts. Each field after `discount` is a table's start in `data`, or its mask. */
struct Ngram {
  /** 0 if there is no model. */
  order: u32,
  discount: f32,
  longer: u32,
  longerMask: u32,
  counts: u32,
  countsMask: u32,
  /** By context, the sum of its counts and how many they are. */
  contexts: u32,
  data: array<i32>,
}

/** What the host reads back for a job. For each word, its weight, its surprisal and `radius` edits follow. */
struct Report {
  /** More than the radius if there is no word. */
  distance: u32,
  rootBound: u32,
  isOutOfNodes: u32,
  isOutOfHeap: u32,
  isDone: u32,
  /** The least weight that was left out, or the largest number if nothing was. */
  lightestCut: u32,
  words: u32,
  snippetSurprisal: u32,
}

@group(0) @binding(8) var<storage> ngram: Ngram;

/** Surprisals are summed as whole numbers, so that the tokens two words share cancel exactly. */
override UNITS_PER_NAT: f32;
override WORDS_PER_STEP: u32;

const ABSENT = -1;
const REPORT_SIZE = 8u;

/** x counts the words from `step * WORDS_PER_STEP`. The one after the last is the snippet itself. */
@compute @workgroup_size(GROUP)
fn scoreWords(@builtin(global_invocation_id) id: vec3u) {
  job = jobs[id.z];
  let record = recordOf(statusOf(ROOT_SLOT));
  let isDone = job.wanted > 0 && pool[record + PROGRESS] == DONE && !hasOverflowed();
  let words = select(0u, pool[record + SIZE], isDone);
  let rank = step * WORDS_PER_STEP + id.x;
  if rank > words {
    return;
  }
  let entry = pool[record + LIST] + rank * (SCRIPT + job.radius);
  let surprisal = surprisalOf(readerOf(Node(0, 0, job.length, select(0u, job.radius, rank < words)), entry));
  if rank == words {
    var report = array(statusOf(OUT_OF_NODES), statusOf(OUT_OF_HEAP), u32(isDone), ~statusOf(LIGHTEST_CUT), words, surprisal);
    for (var field = ROOT_BOUND + 1; field < REPORT_SIZE; field++) {
      results[job.report + field] = report[field - ROOT_BOUND - 1];
    }
    return;
  }
  let row = job.report + REPORT_SIZE + rank * (2 + job.radius);
  results[row] = pool[entry + YIELD_WEIGHT];
  results[row + 1] = surprisal;
  for (var edit = 0u; edit < job.radius; edit++) {
    results[row + 2 + edit] = pool[entry + SCRIPT + edit];
  }
}

fn surprisalOf(word: Reader) -> u32 {
  var reader = word;
  // The last eight tokens, two to a word, the latest in the low half of x.
  var history = vec4(0xffffffffu);
  var total = 0u;
  for (var token = 0u; token != BOUNDARY && ngram.order > 0;) {
    token = nextToken(&reader);
    total += u32(round(-log(chanceOf(token, history)) * UNITS_PER_NAT));
    history = (history << vec4(16)) | vec4(token, history.xyz >> vec3(16));
  }
  return total;
}

/** Interpolated Kneser-Ney, from the empty context to the longest that is known. */
fn chanceOf(token: u32, before: vec4u) -> f32 {
  var history = before;
  var chance = 1 / f32(grammar.terminals + 1);
  for (var context = 0; context != ABSENT;) {
    let total = f32(ngram.data[ngram.contexts + 2 * u32(context)]);
    if total == 0 {
      break;
    }
    let kinds = f32(ngram.data[ngram.contexts + 2 * u32(context) + 1]);
    let own = max(f32(lookUp(ngram.counts, ngram.countsMask, context, token)) - ngram.discount, 0);
    chance = (own + ngram.discount * kinds * chance) / total;
    context = lookUp(ngram.longer, ngram.longerMask, context, history.x & LOW_HALF);
    history = (history >> vec4(16)) | vec4(history.yzw << vec3(16), 0);
  }
  return chance;
}

/** Reads a table of base/pair-table.ts. */
fn lookUp(table: u32, mask: u32, context: i32, token: u32) -> i32 {
  let hash = ((u32(context) * 0x9e3779b1) ^ token) * 0x85ebca6b;
  var slot = table + 3 * ((hash ^ (hash >> 15)) & mask);
  while ngram.data[slot + 2] != ABSENT && (ngram.data[slot] != context || ngram.data[slot + 1] != i32(token)) {
    slot = select(slot + 3, table, slot == table + 3 * mask);
  }
  return ngram.data[slot + 2];
}
