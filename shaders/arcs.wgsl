// Stage 1: the automaton's arcs, written into the chart as the cells of the terminals.

/** x is a terminal, or one past them for the span's lightest edit. y is the span's start. */
@compute @workgroup_size(GROUP)
fn writeArcs(@builtin(global_invocation_id) id: vec3u) {
  job = jobs[id.z];
  let terminal = id.x;
  let start = id.y;
  for (var end = start; end <= min(start + job.radius + 1, job.length); end++) {
    if terminal < grammar.terminals {
      writeTerminal(terminal, start, end);
    } else if terminal == grammar.terminals && end <= start + 1 {
      writeCell(spanAt(start, end) + grammar.symbols, lightestArc(start, end));
    }
  }
}

fn writeTerminal(terminal: u32, start: u32, end: u32) {
  var cell = DEAD;
  for (var edits = max(end - start, 1) - 1; edits <= min(end - start + 1, job.radius); edits++) {
    let weight = terminalWeight(terminal, start, end, edits);
    if weight < NEVER {
      cell = merged(cell, cellOf(edits, weight));
    }
  }
  if cell != DEAD {
    writeCell(spanAt(start, end) + terminal, cell);
    atomicMax(&tallies[job.longest + terminal], end - start);
  }
}

/** For a span of one token or none. The fixpoint works out the longer ones. */
fn lightestArc(start: u32, end: u32) -> u32 {
  var weight = NEVER;
  for (var arc = start * grammar.terminals; arc < (end + 1) * grammar.terminals; arc++) {
    weight = min(weight, arcWeight(job.insert + arc));
  }
  if end > start {
    weight = min(weight, arcWeight(job.remove + start));
    for (var terminal = 0u; terminal < grammar.terminals; terminal++) {
      if terminal != tokenAt(start) {
        weight = min(weight, arcWeight(job.substitute + start * grammar.terminals + terminal));
      }
    }
  }
  return weight;
}
