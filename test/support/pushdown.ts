// Brute force for automata, sharing no code with the engine. Symbols are single letters, and a row of them is a string.

export function wordsUpTo(length, letters = 'ab') {
  const words = [''];
  for (const word of words) if (word.length < length) words.push(...[...letters].map((letter) => word + letter));
  return words;
}

/** It has empty loops, moves that pop or read two symbols, and moves that leave the stack alone. */
export function randomPushdown({ below, pick, several }) {
  const size = 1 + below(3);
  const move = () => ({
    from: below(size),
    to: below(size),
    read: pick(['', '', 'a', 'a', 'b', 'b', 'ab']),
    pop: pick(['', 'Z', 'Z', 'A', 'A', 'B', 'AZ', 'AA']),
    push: pick(['', '', '', 'Z', 'A', 'AZ', 'AA', 'BAZ']),
  });
  const finals = several(size, () => below(3) === 0);
  return {
    finals,
    moves: several(4 + below(6), move),
    bottom: pick(['Z', 'Z', 'Z', '']),
    accepts: pick(['final', 'empty']),
  };
}

export function typedPushdown({ finals, moves, bottom, accepts }) {
  return [
    'start q0',
    ...finals.flatMap((final, state) => (final ? `final q${state}` : [])),
    `by ${accepts}`,
    `stack ${bottom || 'ε'}`,
    ...moves.map(({ from, to, read, pop, push }) => `q${from} -> q${to}: ${read || 'ε'}, ${pop || 'λ'} / ${push}`),
  ].join('\n');
}

export function jflapPushdown({ finals, moves }) {
  const field = (name, text) => (text === '' ? `<${name}/>` : `<${name}>${text}</${name}>`);
  const states = finals.map(
    (final, id) => `<state id="${id}" name="q${id}">${id === 0 ? '<initial/>' : ''}${final ? '<final/>' : ''}</state>`,
  );
  const transitions = moves.map(
    (move) =>
      `<transition>${Object.entries(move)
        .map(([name, text]) => field(name, text))
        .join('')}</transition>`,
  );
  return `<?xml version="1.0"?><structure><type>pda</type><automaton>${[...states, ...transitions].join('')}</automaton></structure>`;
}

/** True or false, by trying every configuration. Undefined if it found no run, and had to leave out a stack that was too high. */
export function accepts({ finals, moves, bottom, accepts: by }, word, highest = 9) {
  const seen = new Map([[`0 0 ${bottom}`, [0, 0, bottom]]]);
  let isWhole = true;
  for (const [state, at, stack] of seen.values()) {
    if (at === word.length && (by === 'final' ? finals[state] : stack === '')) return true;
    for (const { from, to, read, pop, push } of moves) {
      if (from !== state || !word.startsWith(read, at) || !stack.startsWith(pop)) continue;
      const next = [to, at + read.length, push + stack.slice(pop.length)];
      if (next[2].length > highest) isWhole = false;
      else seen.set(next.join(' '), next);
    }
  }
  return isWhole ? false : undefined;
}

/** Arcs as `[from, to, label]`. The label of an empty arc is the empty string. */
export function randomGraph({ below, pick, several }, labels = ['a', 'b']) {
  const size = 2 + below(3);
  return {
    size,
    finals: several(size, () => below(2) === 0),
    arcs: several(3 + below(5), () => [below(size), below(size), pick(labels)]),
  };
}

export function typedGraph({ size, finals, arcs }) {
  const states = Array.from({ length: size }, (_, state) => (finals[state] ? `final n${state}` : `at n${state} 0 0`));
  return ['start n0', ...states, ...arcs.map(([from, to, label]) => `n${from} -> n${to}: ${label || 'ε'}`)].join('\n');
}

/** For a graph with no empty arc. */
export function graphAccepts({ finals, arcs }, word) {
  const after = (states, letter) =>
    arcs.flatMap(([from, to, label]) => (states.includes(from) && label === letter ? to : []));
  return [...word].reduce(after, [0]).some((state) => finals[state]);
}
