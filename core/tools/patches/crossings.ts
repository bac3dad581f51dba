// The bridges that get a parser as far as its error. There may be millions, so only the cheapest are kept and made.
import { getOrAdd } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import type { Item } from '../../parsers/network/earley.ts';
import type { State } from '../../parsers/network/network.ts';
import type { Outlook } from '../../parsers/network/outlook.ts';
import type { Change } from './changes.ts';
import { ROUGHLY } from './costs.ts';
import type { Phrase } from './phrases.ts';

export interface Crossing {
  from: State;
  to: State;
  /** The parser's items that it leaves from, and their token. */
  seeds: readonly Item[];
  at: number;
  /** The ways to write what it reads. */
  wordings: SymbolId[][];
  /** Of the whole reading that it gives. */
  surprisal: number;
  make(symbols: readonly SymbolId[]): Iterable<Change>;
}

interface Offered extends Pick<Crossing, 'at' | 'surprisal'> {
  estimate: number;
  details(): Omit<Crossing, 'at' | 'surprisal'>;
}

/** By how many new symbols they have. The longer cost more, and would be crowded out if they were not kept apart. */
type Pools = Record<keyof typeof MOST, { kept: Offered[]; bound: number }>;

const KINDS = ['none', 'single', 'phrase'] as const;
/** Of those that get equally far. */
const MOST = { none: 300, single: 400, phrase: 200 };
/** Where many distances are reached, all but the furthest share what this many would get. */
const FULL_SHARES = 6;

export class Crossings {
  /** By the token that they get to. */
  private readonly pools = new Map<number, Pools>();

  constructor(private readonly outlook: Outlook) {}

  /** `total` is the cost of its reading in the outlook. `phrase` is what it writes anew. */
  offer(total: number, at: number, phrase: Phrase | undefined, details: Offered['details']): void {
    const reached = this.outlook.reachOf(total);
    if (reached <= at) return;
    const surprisal = this.outlook.surprisalOf(total);
    const estimate = (phrase?.cost ?? 0) + ROUGHLY.reading * surprisal;
    const kind = KINDS[Math.min(phrase?.symbols.length ?? 0, 2)];
    const pool = getOrAdd(this.pools, reached, emptyPools)[kind];
    if (estimate >= pool.bound) return;
    pool.kept.push({ at, surprisal, estimate, details });
    if (pool.kept.length < 2 * MOST[kind]) return;
    pool.kept = cheapest(pool.kept, MOST[kind]);
    pool.bound = pool.kept[MOST[kind] - 1].estimate;
  }

  /** By the token that they get to. It then begins anew. */
  take(): Map<number, Crossing[]> {
    const furthest = Math.max(...this.pools.keys());
    const taken = new Map<number, Crossing[]>();
    for (const [reached, pools] of this.pools) {
      const share = reached === furthest ? 1 : Math.min(FULL_SHARES / this.pools.size, 1);
      const kept = KINDS.flatMap((kind) => cheapest(pools[kind].kept, share * MOST[kind]));
      taken.set(
        reached,
        kept.map(({ at, surprisal, details }) => ({ ...details(), at, surprisal })),
      );
    }
    this.pools.clear();
    return taken;
  }
}

function emptyPools(): Pools {
  const empty = () => ({ kept: [], bound: Infinity });
  return { none: empty(), single: empty(), phrase: empty() };
}

function cheapest(offered: Offered[], count: number): Offered[] {
  return offered.sort((a, b) => a.estimate - b.estimate).slice(0, count);
}
