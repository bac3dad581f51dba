// Decodes an expression token by token: `follow` says what may come next, and the derivative what remains.
// The prefixes form a tree, so each word comes out once however ambiguous the expression is.
import { readingWeight, weightAt, type Lattice } from '../lattice.ts';
import { Heap } from '../../base/heap.ts';
import type { SymbolId, Word } from '../../grammar/grammar.ts';
import { acceptsEmpty, derivative, follow, type Expression } from '../reference/expression.ts';
import type { Decoding } from './decoded.ts';

/** The least weight with which a prefix reaches each state of the lattice, as `[position][edits]`. */
type Front = number[][];

interface Prefix {
  /** A lower bound on the weight of any word with this prefix. */
  key: number;
  word: Word;
  /** The derivative and the front before the last terminal. A finished word has none. */
  before?: { rest: Expression; front: Front };
}

/** A prefix holds a front and a derivative, so it takes about this many times the memory of a partial word. */
const PREFIX_SIZE = 4;

export function* decodeByDerivatives(expression: Expression, lattice: Lattice, room: number): Decoding {
  const prefixes = new Heap<Prefix>();
  let made = 0;
  const extend = (word: Word, rest: Expression, front: Front) => {
    if (acceptsEmpty(rest)) prefixes.push({ key: Math.min(...front[lattice.word.length]), word });
    for (const terminal of follow(rest)) {
      const key = Math.min(...advanced(lattice, front, terminal).flat());
      prefixes.push({ key, word: word + String.fromCharCode(terminal), before: { rest, front } });
      made++;
    }
  };
  extend('', expression, advanced(lattice));
  for (let prefix; (prefix = prefixes.pop());) {
    const { key, word, before } = prefix;
    yield before ? undefined : { word, weight: key };
    if (made * PREFIX_SIZE > room) return 'out of room';
    const terminal = word.charCodeAt(word.length - 1);
    if (before) extend(word, derivative(before.rest, terminal), advanced(lattice, before.front, terminal));
  }
  return 'exhausted';
}

/** The front after one more terminal, or with no arguments the first front. */
function advanced(lattice: Lattice, front?: Front, terminal: SymbolId = 0): Front {
  const { word, radius, terminalCount, insert, remove } = lattice;
  const next: Front = [];
  const at = (of: Front | undefined, position: number, edits: number) =>
    of && edits >= 0 ? of[position][edits] : Infinity;
  for (let position = 0; position <= word.length; position++) {
    next.push([]);
    for (let edits = 0; edits <= radius; edits++) {
      let least =
        !front && position + edits === 0
          ? 0
          : at(front, position, edits - 1) + weightAt(insert, position * terminalCount + terminal);
      if (position > 0) {
        const readEdits = word.charCodeAt(position - 1) === terminal ? edits : edits - 1;
        const read = at(front, position - 1, readEdits) + readingWeight(lattice, position - 1, terminal);
        least = Math.min(least, read, at(next, position - 1, edits - 1) + weightAt(remove, position - 1));
      }
      next[position].push(least);
    }
  }
  return next;
}
