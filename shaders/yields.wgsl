// A yield is a word that a node can become, held as the edits that make it. Its hash is a polynomial in its
// tokens, and `POWER` is that polynomial's base to the word's length, so that two yields join without being read.

const YIELD_WEIGHT = 0u;
const HASH = 1u;
const POWER = 2u;
/** The edit script starts here, with a word for each of the node's edits. The top node's may end early, with zeros. */
const SCRIPT = 3u;

const HASH_BASE = 0x2545f491u;

// An edit is its kind in the top two bits, its position, and its terminal in the low half.
const INSERT = 1u;
const SUBSTITUTE = 2u;
const DELETE = 3u;

/** What a reader gives after the last token. The n-gram knows the ends of a word by the same number. */
const BOUNDARY = 0xffffu;

/** Applies a script to a span, one token at a time. */
struct Reader {
  at: u32,
  end: u32,
  script: u32,
  scriptEnd: u32,
}

fn editOf(kind: u32, at: u32, terminal: u32) -> u32 {
  return (kind << 30) | (at << 16) | terminal;
}

fn readerOf(node: Node, entry: u32) -> Reader {
  return Reader(node.start, node.end, entry + SCRIPT, entry + SCRIPT + node.edits);
}

fn nextToken(reader: ptr<function, Reader>) -> u32 {
  for (; (*reader).script < (*reader).scriptEnd;) {
    let edit = pool[(*reader).script];
    if edit == 0 || ((edit << 2) >> 18) != (*reader).at {
      break;
    }
    (*reader).script++;
    (*reader).at += select(1u, 0u, edit >> 30 == INSERT);
    if edit >> 30 != DELETE {
      return edit & LOW_HALF;
    }
  }
  if (*reader).at >= (*reader).end {
    return BOUNDARY;
  }
  (*reader).at++;
  return tokenAt((*reader).at - 1);
}

/** Compares two yields token by token, since equal hashes may be a collision. */
fn isSameWord(node: Node, one: u32, other: u32) -> bool {
  if pool[one + HASH] != pool[other + HASH] {
    return false;
  }
  var agreed = 0u;
  while agreed < node.edits && pool[one + SCRIPT + agreed] == pool[other + SCRIPT + agreed] {
    agreed++;
  }
  if agreed == node.edits {
    return true;
  }
  var first = readerOf(node, one);
  var second = readerOf(node, other);
  var token = 0u;
  while token != BOUNDARY {
    token = nextToken(&first);
    if token != nextToken(&second) {
      return false;
    }
  }
  return true;
}

fn writeLeaf(entry: u32, node: Node, leaf: u32) {
  var hash = 0u;
  var power = 1u;
  if leaf == UNTOUCHED {
    for (var at = node.start; at < node.end; at++) {
      hash = hash * HASH_BASE + tokenAt(at) + 1;
      power *= HASH_BASE;
    }
  }
  for (var index = 0u; index < node.edits; index++) {
    pool[entry + SCRIPT + index] = editOf(DELETE, node.start + index, 0);
  }
  if leaf < UNTOUCHED {
    hash = leaf + 1;
    power = HASH_BASE;
    let length = node.end - node.start;
    if node.edits >= length {
      let kind = select(SUBSTITUTE, INSERT, node.edits > length);
      pool[entry + SCRIPT + node.edits - 1] = editOf(kind, node.start + node.edits - 1, leaf);
    }
  }
  pool[entry + HASH] = hash;
  pool[entry + POWER] = power;
}

/** `edits` are those of the left yield, the right one and the node. */
fn writeJoined(entry: u32, left: u32, right: u32, edits: vec3u) {
  let power = pool[right + POWER];
  pool[entry + HASH] = pool[left + HASH] * power + pool[right + HASH];
  pool[entry + POWER] = pool[left + POWER] * power;
  for (var index = 0u; index < edits.z; index++) {
    let source = select(right + index - edits.x, left + index, index < edits.x);
    pool[entry + SCRIPT + index] = select(0u, pool[source + SCRIPT], index < edits.x + edits.y);
  }
}
