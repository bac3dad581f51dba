import { getOrAdd } from '../../base/collections.ts';
import { ABSENT, PairTable } from '../../base/pair-table.ts';
import { featuresOf, SEPARATOR } from './contexts.ts';
import type { ContextCounts } from './counts-model.ts';
import { OUTSIDE, type Place } from './places.ts';

const FIELDS = Object.keys(OUTSIDE) as (keyof Place)[];
/** No feature looks further than this from its place. */
const MARGIN = 2;

/** Numbers the strings that a model's contexts mention, so that a context is found with no string built. */
export class Vocabulary {
  private readonly ids = new Map<string, number>();

  add(text: string): number {
    return getOrAdd(this.ids, text, () => this.ids.size);
  }

  /** The fields of each place in a row, with a margin of places outside the text at each end. */
  encode(places: readonly Place[]): Int32Array {
    const encoded = new Int32Array((places.length + 2 * MARGIN) * FIELDS.length);
    let index = 0;
    for (let at = -MARGIN; at < places.length + MARGIN; at++) {
      const place = at >= 0 && at < places.length ? places[at] : OUTSIDE;
      for (const field of FIELDS) encoded[index++] = this.ids.get(place[field]) ?? ABSENT;
    }
    return encoded;
  }
}

/** One site's corrections, in a trie over each context's features. A context's own number is its root. */
export class ContextIndex {
  private readonly children = new PairTable();
  /** By context, where each feature lies from the start of a place's row. */
  private readonly offsets: number[][];
  /** By node, where its corrections start in `corrections`. They end where the next node's start. */
  private readonly starts: Int32Array;
  private readonly corrections: Int16Array;

  constructor(counts: ContextCounts, vocabulary: Vocabulary) {
    const contexts = Object.entries(counts);
    this.offsets = contexts.map(([context]) =>
      featuresOf(context).map(({ field, step }) => (step + MARGIN) * FIELDS.length + FIELDS.indexOf(field)),
    );
    const byNode = contexts.map((): number[] => []);
    contexts.forEach(([context, table], root) => {
      for (const [value, corrections] of Object.entries(table)) {
        let node = root;
        for (const feature of context === '' ? [] : value.split(SEPARATOR)) {
          const id = vocabulary.add(feature);
          if (this.children.get(node, id) === ABSENT) this.children.set(node, id, byNode.push([]) - 1);
          node = this.children.get(node, id);
        }
        byNode[node] = corrections;
      }
    });
    this.starts = new Int32Array(byNode.length + 1);
    byNode.forEach((list, node) => (this.starts[node + 1] = this.starts[node] + list.length));
    this.corrections = new Int16Array(this.starts[byNode.length]);
    byNode.forEach((list, node) => this.corrections.set(list, this.starts[node]));
  }

  /** Fills `points` with each edit's own corrections at a place, and gives those that all edits share. */
  sum(encoded: Int32Array, at: number, points: Int32Array): number {
    const { children, offsets, starts, corrections } = this;
    let shared = 0;
    points.fill(0);
    for (let root = 0; root < offsets.length; root++) {
      let node = root;
      for (let feature = 0; feature < offsets[root].length && node !== ABSENT; feature++) {
        node = children.get(node, encoded[at * FIELDS.length + offsets[root][feature]]);
      }
      if (node === ABSENT || starts[node] === starts[node + 1]) continue;
      shared += corrections[starts[node]];
      for (let index = starts[node] + 1; index < starts[node + 1]; index += 2)
        points[corrections[index]] += corrections[index + 1];
    }
    return shared;
  }
}
