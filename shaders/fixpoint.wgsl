// Stage 2: the chart's fixpoint, a dispatch for each span length. A workgroup takes SPANS spans, and shares out
// the symbols of each among LANES threads.

override SPANS: u32;
override LANES: u32;

const SYMBOL = 0x7fffu;
/** As a sibling, it marks a unit rule. */
const NO_SYMBOL = 0x7fffu;
const FLAG = 0x8000u;

var<workgroup> unsettled: atomic<u32>;
var<workgroup> goesOn: bool;

@compute @workgroup_size(SPANS, LANES)
fn fillSpans(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) member: u32) {
  job = jobs[id.z];
  let start = id.x;
  let end = start + step;
  let isSpan = end <= job.length;
  let spans = vec3(spanAt(start, end), spanAt(start, start), spanAt(end, end));
  if isSpan && step >= 2 {
    joinSpan(start, end, id.y);
  }
  storageBarrier();
  // Only a rule that inserts a token can change a symbol already visited, so `radius` more passes are enough.
  for (var passes = 1u; ; passes++) {
    var feedsBack = false;
    for (var layer = 0u; layer < grammar.layers; layer++) {
      if isSpan {
        feedsBack |= closeLayer(layer, spans, id.y);
      }
      if LANES > 1 {
        storageBarrier();
      }
    }
    if feedsBack && passes <= job.radius {
      atomicStore(&unsettled, 1);
    }
    workgroupBarrier();
    if member == 0 {
      goesOn = atomicExchange(&unsettled, 0) != 0;
    }
    if !workgroupUniformLoad(&goesOn) {
      break;
    }
  }
}

/** Joins every rule's children at each midpoint inside the span. */
fn joinSpan(start: u32, end: u32, lane: u32) {
  let span = spanAt(start, end);
  let stride = grammar.symbols + 1;
  if lane == 0 {
    writeCell(span + grammar.symbols, min(lightestEdit(spanAt(start, end - 1)), lightestEdit(spanAt(end - 1, end))));
  }
  for (var symbol = grammar.terminals + lane; symbol < grammar.symbols; symbol += LANES) {
    var cell = DEAD;
    let rulesEnd = grammar.data[grammar.ruleStarts + symbol + 1];
    for (var rule = grammar.data[grammar.ruleStarts + symbol]; rule < rulesEnd; rule++) {
      let children = grammar.data[rule];
      let first = children & LOW_HALF;
      let second = children >> 16;
      let lastMiddle = start + min(longestSpan(first), step - 1);
      var middle = end - min(longestSpan(second), step - 1);
      var before = spanAt(start, middle) + first;
      var after = spanAt(middle, end) + second;
      for (; middle <= lastMiddle; middle++) {
        cell = merged(cell, readCell(before) + readCell(after));
        before += (middle + 1) * stride;
        after += stride;
      }
    }
    if cell != DEAD {
      writeCell(span + symbol, cell);
      atomicStore(&tallies[job.longest + symbol], step);
    }
  }
}

/**
 * Applies the rules in which one child has the whole span and its sibling, if any, is all insertions.
 * `spans` are the span, and the empty ones at its start and its end.
 * No symbol of a layer reads another. Gives whether an earlier layer has something new to read.
 */
fn closeLayer(layer: u32, spans: vec3u, lane: u32) -> bool {
  let span = spans.x;
  var feedsBack = false;
  let layerEnd = grammar.data[grammar.layerStarts + layer + 1];
  for (var entry = grammar.data[grammar.layerStarts + layer] + 2 * lane; entry < layerEnd; entry += 2 * LANES) {
    let parent = grammar.data[entry];
    let firstUse = grammar.data[entry + 1];
    var gained = DEAD;
    for (var at = firstUse; at < firstUse + (parent >> 16); at++) {
      let usage = grammar.data[at];
      let sibling = usage >> 16;
      let inserted = readCell(select(spans.y, spans.z, (usage & FLAG) != 0) + min(sibling, grammar.symbols));
      gained = merged(gained, readCell(span + (usage & SYMBOL)) + select(inserted, 0u, sibling == NO_SYMBOL));
    }
    let symbol = parent & SYMBOL;
    let old = readCell(span + symbol);
    let cell = merged(old, gained);
    if cell != old {
      writeCell(span + symbol, cell);
      atomicStore(&tallies[job.longest + symbol], step);
      feedsBack |= (parent & FLAG) != 0 && editsOf(cell) < job.radius;
    }
  }
  return feedsBack;
}
