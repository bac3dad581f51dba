// One snippet's search on the GPU: its buffer sizes, its weight threshold, and how to read its report.
import { weightRange } from '../lattice.ts';
import type { WeightedWord } from '../decoding/decoded.ts';
import type { Word } from '../../grammar/grammar.ts';
import { MOST_STEPS, UNITS_PER_NAT } from './device.ts';
import { TooLargeError, type GpuAnswer, type GpuQuery } from './search.ts';
import { Struct } from './source.ts';

const REPORT = new Struct('Report');

interface Report {
  distance: number;
  rootBound: number;
  isOutOfNodes: number;
  isOutOfHeap: number;
  isDone: number;
  lightestCut: number;
  words: number;
  snippetSurprisal: number;
}

// As in nodes.wgsl and yields.wgsl.
const STATUS_WORDS = 6;
const RECORD_WORDS = 7;
const INSERT = 1;
const DELETE = 3;
const NOTHING_CUT = 0xffffffff;

export const FIRST_NODE_SLOTS = 1 << 16;
const FIRST_HEAP_WORDS = 1 << 19;
const GROWTH = 4;
/** A level has room for this many times its even share of the nodes. */
const LEVEL_SKEW = 4;

/**
 * The first threshold allows one more edit, whose weight is this far from the lightest edit's to the average. With this
 * value, nine Python snippets in ten need only one forest.
 */
const FIRST_SLACK = 0.8;
const SLACK_GROWTH = 1.5;

export class Job {
  nodeSlots = FIRST_NODE_SLOTS;
  private heapSize = FIRST_HEAP_WORDS;
  private slack: number;
  private leastThreshold = 0;
  readonly length: number;
  readonly radius: number;
  /** The forest's levels are numbered from 0 up to one less than this. */
  readonly levels: number;

  constructor(readonly query: GpuQuery) {
    const { lattice, grammar } = query;
    this.length = lattice.word.length;
    this.radius = lattice.radius;
    this.levels = this.length + this.radius + 2;
    const keys = (grammar.symbols + 2) * (this.length + 1) ** 2 * (this.radius + 1);
    if (keys >= 2 ** 32 || this.levels > MOST_STEPS)
      throw new TooLargeError('The chart has too many entries for the GPU to number');
    const { least, spread } = weightRange(lattice);
    this.slack = least + Math.ceil(FIRST_SLACK * spread);
  }

  get chartWords(): number {
    return (((this.length + 1) * (this.length + 2)) / 2) * (this.query.grammar.symbols + 1);
  }

  /** The values of the `Job` struct that are not addresses. */
  get settings() {
    const { length, radius, slack, leastThreshold, nodeSlots, heapSize } = this;
    const nodesPerLevel = Math.ceil((LEVEL_SKEW * nodeSlots) / this.levels);
    return { length, radius, wanted: this.query.count, slack, leastThreshold, nodeSlots, nodesPerLevel, heapSize };
  }

  /** The sizes of the parts of each buffer that the forest and the decoder write. */
  get parts() {
    const { nodeSlots, nodesPerLevel, heapSize, wanted } = this.settings;
    return {
      tallies: { status: STATUS_WORDS, levelSizes: this.levels, nodeKeys: 2 * nodeSlots },
      pool: { levels: this.levels * nodesPerLevel, nodes: RECORD_WORDS * nodeSlots, heap: heapSize },
      results: { report: REPORT.size + wanted * (2 + this.radius) },
    };
  }

  /** Gives the answer, or what to do next. Before a restart it grows the buffers or raises the threshold. */
  review(results: Uint32Array, start: number): GpuAnswer | 'go on' | 'start again' {
    const { count, lattice } = this.query;
    const report = REPORT.unpack<Report>(results, start);
    if (report.distance > this.radius) return { distance: null, words: [] };
    if (count === 0) return { distance: report.distance, words: [] };
    if (report.isOutOfNodes) this.nodeSlots *= GROWTH;
    else if (report.isOutOfHeap) this.heapSize *= GROWTH;
    else if (!report.isDone) return 'go on';
    else if (report.words < count && report.lightestCut !== NOTHING_CUT) this.deepen(report);
    else {
      const words = Array.from({ length: report.words }, (_, rank): WeightedWord => {
        const row = start + REPORT.size + rank * (2 + this.radius);
        const surprise = ((results[row + 1] - report.snippetSurprisal) | 0) / UNITS_PER_NAT;
        return {
          word: edited(lattice.word, results.subarray(row + 2, row + 2 + this.radius)),
          weight: results[row],
          surprise,
        };
      });
      return { distance: report.distance, words };
    }
    return 'start again';
  }

  private deepen({ rootBound, lightestCut }: Report): void {
    this.slack = Math.ceil(Math.max(this.slack * SLACK_GROWTH, lightestCut - rootBound));
  }
}

function edited(word: Word, script: Uint32Array): Word {
  let result = '';
  let copied = 0;
  for (const edit of script) {
    if (edit === 0) break;
    const kind = edit >>> 30;
    const at = (edit >>> 16) & 0x3fff;
    result += word.slice(copied, at) + (kind === DELETE ? '' : String.fromCharCode(edit & 0xffff));
    copied = kind === INSERT ? at : at + 1;
  }
  return result + word.slice(copied);
}
