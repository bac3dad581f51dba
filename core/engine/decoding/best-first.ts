// Lazy k-best decoding of the compact chart, after Huang and Chiang (2005). The forest is never built:
// an entry is opened only when the chart's lower bound says that it could give the next word.
import { FORBIDDEN, POINTS_PER_NAT, readingWeight, weightAt } from '../lattice.ts';
import { cachedPer } from '../../base/collections.ts';
import { Heap } from '../../base/heap.ts';
import type { SymbolId, Word } from '../../grammar/grammar.ts';
import { rulesByLeft, type NormalForm } from '../../grammar/normalize.ts';
import { editsOf, type Chart } from '../cpu/chart.ts';
import type { Decoding } from './decoded.ts';
import { keyOf, NO_SYMBOL, Stream, type Cursor, type Goal, type Yield } from './stream.ts';

const NO_PREFIX: Yield = { word: '', weight: 0, edits: 0 };
/** The weight limit grows by this much at a time. A smaller step repeats more work, and a larger one overshoots. */
const DEEPENING = POINTS_PER_NAT;
const STEPS_PER_PAUSE = 20_000;

/** By nonterminal, its right sides as pairs. The second of a unit rule is `NO_SYMBOL`. */
const rightSidesOf = cachedPer((form: NormalForm) =>
  rulesByLeft(form).map((rules) => Int32Array.from(rules.flatMap(({ right }) => [right[0], right[1] ?? NO_SYMBOL]))),
);

export function* decodeBestFirst(chart: Chart, room: number): Decoding {
  const decoder = new Decoder(chart);
  const root = decoder.rootStream();
  const seen = new Set<Word>();
  let read = 0;
  for (root.limit = root.bound; ;) {
    while (read < root.yields.length) {
      const { word, weight } = root.yields[read++];
      if (!seen.has(word)) {
        seen.add(word);
        yield { word, weight };
      }
    }
    if (root.bound === Infinity) return 'exhausted';
    if (root.bound > root.limit) root.limit = root.bound + DEEPENING;
    for (const path = [root]; !decoder.advance(path); yield) if (decoder.size > room) return 'out of room';
  }
}

class Decoder {
  /** How many yields and cursors it holds. */
  size = 0;
  private stepsLeft = STEPS_PER_PAUSE;
  private readonly streams = new Map<number, Stream>();
  private readonly rightSides: Int32Array[];
  /** By position, the least weight of editing that token or inserting before it. */
  private readonly lightestEdit: number[] = [];

  constructor(private readonly chart: Chart) {
    this.rightSides = rightSidesOf(chart.form);
    const { word, terminalCount, insert, substitute, remove } = chart.lattice;
    for (let at = 0; at <= word.length; at++) {
      const isToken = at < word.length;
      let least = isToken ? remove[at] : FORBIDDEN;
      for (let index = at * terminalCount; index < (at + 1) * terminalCount; index++) {
        least = Math.min(least, insert[index], isToken ? substitute[index] : least);
      }
      this.lightestEdit.push(least);
    }
  }

  /** The root symbol over each prefix of the snippet, with the tokens after it deleted. */
  rootStream(): Stream {
    const { form, lattice } = this.chart;
    const { word, radius, remove } = lattice;
    const root = new Stream({ symbol: NO_SYMBOL, from: 0, to: word.length, budget: radius });
    const cursors = (root.cursors = new Heap());
    for (let to = word.length, edits = 0, weight = 0; edits <= radius && weight < Infinity; edits++) {
      const deletions = { word: '', weight, edits };
      this.readLast(cursors, deletions, form.root, 0, to, radius - edits);
      if (to === 0 && form.acceptsEmpty) {
        const empty = new Stream(root.goal);
        empty.offer(NO_PREFIX);
        cursors.push({
          ...root.goal,
          key: weight,
          stream: empty,
          rank: 0,
          offset: weight,
          isRough: false,
          second: NO_SYMBOL,
          prefix: deletions,
        });
      }
      weight += to > 0 ? weightAt(remove, --to) : Infinity;
    }
    root.bound = cursors.top?.key ?? Infinity;
    return root;
  }

  /**
   * Works on the last stream of the path until it has one more yield or has passed its limit, then on
   * the one before. Gives false if it stopped early for a pause.
   */
  advance(path: Stream[]): boolean {
    while (path.length > 0) {
      if (--this.stepsLeft === 0) {
        this.stepsLeft = STEPS_PER_PAUSE;
        return false;
      }
      const stream = path[path.length - 1];
      const cursors = (stream.cursors ??= this.open(stream.goal));
      const cursor = cursors.top;
      if (cursor === undefined || cursor.key > stream.limit || this.step(stream, cursors, cursor, path)) {
        stream.bound = cursors.top?.key ?? Infinity;
        path.pop();
      }
    }
    return true;
  }

  /** Advances the top cursor, or pushes the stream that it is waiting for onto the path. Gives true on a new yield. */
  private step(parent: Stream, cursors: Heap<Cursor>, cursor: Cursor, path: Stream[]): boolean {
    let awaited = (cursor.stream ??= this.streamFor(cursor));
    let besides = cursor.offset;
    if (cursor.isRough && cursor.rank > 0) {
      // Replace the rough bound by the exact weight. Otherwise exponentially many yields could be read in vain.
      const budget = parent.goal.budget - editsOf(this.chart.cell(cursor.symbol, cursor.from, cursor.to));
      besides = awaited.yields[0].weight;
      awaited = this.streamFor({ symbol: cursor.second, from: cursor.to, to: parent.goal.to, budget });
      if (awaited.yields.length > 0) {
        cursor.offset = awaited.yields[0].weight;
        cursor.isRough = false;
        return false;
      }
    } else if (cursor.rank < awaited.yields.length) {
      return this.read(parent, cursors, cursor, awaited.yields[cursor.rank]);
    }
    awaited.limit = parent.limit - besides;
    if (besides + awaited.bound > cursor.key) cursors.raiseTop(besides + awaited.bound);
    else path.push(awaited);
    return false;
  }

  /** Lets the top cursor take its child's next yield. Gives true if the parent gained one. */
  private read(parent: Stream, cursors: Heap<Cursor>, cursor: Cursor, next: Yield): boolean {
    const { prefix, second } = cursor;
    const weight = cursor.offset + next.weight;
    if (weight > cursor.key) {
      cursors.raiseTop(weight);
      return false;
    }
    cursor.rank++;
    this.size++;
    if (second === NO_SYMBOL) {
      return parent.offer(
        prefix === NO_PREFIX ? next : { word: prefix.word + next.word, weight, edits: prefix.edits + next.edits },
      );
    }
    this.readLast(cursors, next, second, cursor.to, parent.goal.to, parent.goal.budget - next.edits);
    return false;
  }

  /** A cursor for each rule and midpoint that the chart allows within the budget. */
  private open({ symbol, from, to, budget }: Goal): Heap<Cursor> {
    const { chart } = this;
    const cursors = new Heap<Cursor>();
    const sides = this.rightSides[symbol];
    for (let index = 0; index < sides.length; index += 2) {
      const first = sides[index];
      const second = sides[index + 1];
      if (second === NO_SYMBOL) {
        this.readLast(cursors, NO_PREFIX, first, from, to, budget);
        continue;
      }
      const lastMiddle = Math.min(to, from + chart.longest[first]);
      for (let middle = Math.max(from, to - chart.longest[second]); middle <= lastMiddle; middle++) {
        const before = chart.cell(first, from, middle);
        if (editsOf(before) > budget) continue;
        const after = chart.cell(second, middle, to);
        const spare = budget - editsOf(after);
        if (editsOf(before) > spare) continue;
        const offset = chart.weightOf(after);
        const key = offset + chart.weightOf(before);
        cursors.push({
          symbol: first,
          from,
          to: middle,
          budget: spare,
          key,
          stream: undefined,
          rank: 0,
          offset,
          isRough: true,
          second,
          prefix: NO_PREFIX,
        });
        this.size++;
      }
    }
    return cursors;
  }

  private readLast(
    cursors: Heap<Cursor>,
    prefix: Yield,
    symbol: SymbolId,
    from: number,
    to: number,
    budget: number,
  ): void {
    const cell = this.chart.cell(symbol, from, to);
    if (editsOf(cell) > budget) return;
    const offset = prefix.weight;
    const key = offset + this.chart.weightOf(cell);
    cursors.push({
      symbol,
      from,
      to,
      budget,
      key,
      stream: undefined,
      rank: 0,
      offset,
      isRough: false,
      second: NO_SYMBOL,
      prefix,
    });
  }

  private streamFor(goal: Goal): Stream {
    const { form, lattice } = this.chart;
    const { symbol, from, to, budget } = goal;
    const key = keyOf(this.chart, goal);
    let stream = this.streams.get(key);
    if (stream) return stream;
    this.streams.set(key, (stream = new Stream(goal)));
    const cell = this.chart.cell(symbol, from, to);
    if (symbol < form.terminalCount) this.readTerminal(stream);
    else if (editsOf(cell) > 0) stream.bound = this.chart.weightOf(cell);
    else {
      // The unedited span is the lightest yield. Any other costs at least one edit.
      stream.offer({ word: lattice.word.slice(from, to), weight: 0, edits: 0 });
      if (budget > 0) for (let at = from; at <= to; at++) stream.bound = Math.min(stream.bound, this.lightestEdit[at]);
    }
    return stream;
  }

  /** As in the chart, a terminal follows some deletions, and either reads the span's last token or is inserted. */
  private readTerminal(stream: Stream): void {
    const { lattice } = this.chart;
    const { symbol, from, to, budget } = stream.goal;
    const word = String.fromCharCode(symbol);
    let removed = 0;
    for (let at = from; at < to - 1; at++) removed += weightAt(lattice.remove, at);
    const ways: Yield[] = [];
    if (to > from) {
      const edits = to - from - (lattice.word.charCodeAt(to - 1) === symbol ? 1 : 0);
      ways.push({ word, weight: removed + readingWeight(lattice, to - 1, symbol), edits });
      removed += weightAt(lattice.remove, to - 1);
    }
    ways.push({
      word,
      weight: removed + weightAt(lattice.insert, to * lattice.terminalCount + symbol),
      edits: to - from + 1,
    });
    if (ways.length === 2 && ways[1].weight < ways[0].weight) ways.reverse();
    for (const way of ways) if (way.edits <= budget && way.weight < Infinity) stream.offer(way);
  }
}
