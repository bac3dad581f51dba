// Runs the four stages for snippets of one grammar, all in the same dispatches.
import { WORK_PER_SUBMISSION, type Commands } from './commands.ts';
import { WORDS_PER_STEP, type Device } from './device.ts';
import { FIRST_NODE_SLOTS, type Job } from './job.ts';
import type { GpuAnswer } from './search.ts';
import { Struct } from './source.ts';

const JOB = new Struct('Job');

/** If this many decoding dispatches all used their full quota, they would occupy a GPU for about a second. */
const MERGES_PER_SUBMISSION = 32;
const MOST_SWEEPS_PER_READ_BACK = 16;

type Addresses = Record<string, number>;

/** Gives out consecutive parts of a buffer. */
class Extent {
  constructor(public size = 0) {}

  take<Part extends string>(sizes: Record<Part, number>): Record<Part, number> {
    const starts = Object.entries<number>(sizes).map(([part, size]) => [part, (this.size += size) - size]);
    return Object.fromEntries(starts) as Record<Part, number>;
  }
}

export class Batch {
  /** Where each job's lattice and chart are. They stay there while its forest is built again. */
  private readonly homes = new Map<Job, Addresses>();
  private readonly lattices: Uint32Array;
  private readonly chartWords: number;
  /** How many words at the start of the `tallies` buffer belong to the charts. */
  private readonly chartTallies: number;
  /** The jobs that have no answer yet, with where their reports are. */
  private reports = new Map<Job, number>();

  constructor(
    private readonly device: Device,
    private readonly commands: Commands,
    private jobs: readonly Job[],
  ) {
    const halves = new Extent();
    const chart = new Extent();
    const tallies = new Extent();
    for (const job of jobs) {
      const { word, insert, substitute, remove } = job.query.lattice;
      const sizes = { word: word.length, insert: insert.length, substitute: substitute.length, remove: remove.length };
      const places = {
        ...chart.take({ cells: job.chartWords }),
        ...tallies.take({ longest: job.query.grammar.symbols }),
      };
      this.homes.set(job, { ...halves.take(sizes), ...places });
    }
    this.chartTallies = tallies.size;
    this.chartWords = chart.size;
    this.lattices = new Uint32Array((halves.size >> 1) + 1);
    const packed = new Uint16Array(this.lattices.buffer);
    for (const [{ query }, home] of this.homes) {
      const { word } = query.lattice;
      for (let at = 0; at < word.length; at++) packed[home.word + at] = word.charCodeAt(at);
      for (const table of ['insert', 'substitute', 'remove'] as const) packed.set(query.lattice[table], home[table]);
    }
  }

  async run(): Promise<Map<Job, GpuAnswer>> {
    const { device, commands } = this;
    const answers = new Map<Job, GpuAnswer>();
    commands.clear(device.reserve('chart', this.chartWords), 0, this.chartWords);
    commands.send(device.reserve('lattices', this.lattices.length), this.lattices);
    let resultWords = this.layOut();
    commands.clear(device.reserve('tallies', this.chartTallies), 0, this.chartTallies);
    await commands.stage('arcs', () => this.writeArcs());
    await commands.stage('chart', () => this.fillChart());
    for (let sweeps = 1; ;) {
      if (sweeps === 1) await commands.stage('forest', () => this.buildForest());
      await commands.stage('decode', () => this.decode(sweeps));
      const results = await commands.readBack(device.reserve('results', resultWords), resultWords);
      let isStartingAgain = false;
      for (const [job, start] of this.reports) {
        const outcome = job.review(results, start);
        isStartingAgain ||= outcome === 'start again';
        if (typeof outcome === 'string') continue;
        this.reports.delete(job);
        answers.set(job, outcome);
      }
      if (this.reports.size === 0) return answers;
      sweeps = isStartingAgain ? 1 : Math.min(2 * sweeps, MOST_SWEEPS_PER_READ_BACK);
      if (!isStartingAgain) continue;
      this.jobs = [...this.reports.keys()];
      resultWords = this.layOut();
    }
  }

  /** Makes room for empty forests, and gives the size of the results. */
  private layOut(): number {
    const { device, commands, jobs } = this;
    // Address 0 of the pool is reserved to mean "none".
    const extents = { tallies: new Extent(this.chartTallies), pool: new Extent(1), results: new Extent() };
    this.reports = new Map();
    const structs = jobs.flatMap((job) => {
      const { tallies, pool, results } = job.parts;
      const { report } = extents.results.take(results);
      this.reports.set(job, report);
      const addresses = { ...this.homes.get(job), ...extents.tallies.take(tallies), ...extents.pool.take(pool) };
      return JOB.pack({ ...job.settings, ...addresses, report });
    });
    const buffers = {
      grammar: device.table(jobs[0].query.grammar.words),
      ngram: device.table(jobs[0].query.ngram),
      jobs: device.reserve('jobs', structs.length),
      lattices: device.reserve('lattices', this.lattices.length),
      chart: device.reserve('chart', this.chartWords),
      tallies: device.reserve('tallies', extents.tallies.size, this.chartTallies),
      pool: device.reserve('pool', extents.pool.size),
      results: device.reserve('results', extents.results.size),
    };
    commands.send(buffers.jobs, Uint32Array.from(structs));
    commands.clear(buffers.tallies, this.chartTallies, extents.tallies.size);
    commands.clear(buffers.pool, 0, extents.pool.size);
    commands.use(device.bind(buffers));
    return extents.results.size;
  }

  private async writeArcs(): Promise<void> {
    const { terminals } = this.jobs[0].query.grammar;
    const groups = Math.ceil((terminals + 1) / this.device.shape.group);
    const work = this.sum(({ length, radius }) => terminals * length * (radius + 2) ** 2);
    await this.commands.dispatch(
      'writeArcs',
      0,
      [groups, this.most(({ length }) => length) + 1, this.jobs.length],
      work,
    );
  }

  private async fillChart(): Promise<void> {
    const { rules } = this.jobs[0].query.grammar;
    const longest = this.most(({ length }) => length);
    for (let span = 0; span <= longest; span++) {
      const groups = Math.ceil((longest + 1 - span) / this.device.shape.spans);
      const work = this.sum(({ length, radius }) => Math.max(length + 1 - span, 0) * rules * (span + 4 * radius));
      await this.commands.dispatch('fillSpans', span, [groups, 1, this.jobs.length], work);
    }
  }

  private async buildForest(): Promise<void> {
    const { commands, jobs, levels, levelGroups } = this;
    await commands.dispatch('plantRoot', 0, [1, 1, jobs.length], 0);
    if (levels === 0) return;
    // A node reads a few rules at each midpoint.
    const levelWork = this.sum(({ nodeSlots, chartWords }) => 16 * Math.min(nodeSlots, chartWords));
    for (let level = levels - 1; level >= 0; level--)
      await commands.dispatch('countEdges', level, [levelGroups, 1, jobs.length], levelWork);
    await commands.dispatch('placeEdges', 0, [1, 1, jobs.length], levelWork);
    const together = Math.ceil(WORK_PER_SUBMISSION / levelWork);
    for (let level = 0; level < levels; level += together) {
      const count = Math.min(together, levels - level);
      await commands.dispatch('writeEdges', level, [levelGroups, count, jobs.length], count * levelWork);
    }
  }

  private async decode(sweeps: number): Promise<void> {
    const { commands, jobs, levels, levelGroups } = this;
    for (let index = 0; index < sweeps * levels; index++) {
      const work = WORK_PER_SUBMISSION / MERGES_PER_SUBMISSION;
      await commands.dispatch('mergeYields', index % levels, [levelGroups, 1, jobs.length], work);
    }
    const words = this.most(({ query }) => query.count) + 1;
    for (let first = 0; first < words; first += WORDS_PER_STEP) {
      const count = Math.min(words - first, WORDS_PER_STEP);
      const groups = Math.ceil(count / this.device.shape.group);
      const work = this.sum(({ length }) => 32 * count * length);
      await commands.dispatch('scoreWords', first / WORDS_PER_STEP, [groups, 1, jobs.length], work);
    }
  }

  /** How many levels the tallest forest has. A job that wants only the distance has none. */
  private get levels(): number {
    return this.most(({ levels, query }) => (query.count > 0 ? levels : 0));
  }

  private get levelGroups(): number {
    return this.device.shape.levelGroups * Math.sqrt(this.most(({ nodeSlots }) => nodeSlots) / FIRST_NODE_SLOTS);
  }

  private most(measure: (job: Job) => number): number {
    return Math.max(...this.jobs.map(measure));
  }

  private sum(measure: (job: Job) => number): number {
    return this.jobs.reduce((total, job) => total + measure(job), 0);
  }
}
