// A model of one reading of a text. The counts of the text at hand back off to the learned tables.
// That text has its own error in it, so each place is judged by the counts of all other places.
import { offsetMapper } from '../../base/edits.ts';
import type { TextEdit } from '../../base/text.ts';
import { SOURCE } from '../tuning.ts';
import { blended, type GramCounts } from './counts.ts';
import { Grams } from './grams.ts';
import { CONTEXT, ORDER, type Reading } from './symbols.ts';
import { UNIFORM, type GramTable } from './table.ts';

export class Mixture {
  /** By symbol, its log probability as it was typed. It is 0 until it is needed. */
  private readonly logChances: Float64Array;
  private readonly place = new Grams();

  /** `counts` are of the typed text, or of more of the file that it is cut from. */
  constructor(
    readonly typed: Reading,
    private readonly counts: GramCounts,
    private readonly tables: readonly GramTable[],
  ) {
    this.logChances = new Float64Array(typed.symbols.length);
  }

  /** In nats, of the typed symbols between two indices. */
  surpriseOf(start: number, end: number): number {
    const { logChances, place } = this;
    const { symbols } = this.typed;
    let sum = 0;
    let reached = -1;
    for (let at = start; at < Math.min(end, symbols.length); at++) {
      if (logChances[at] === 0) {
        if (reached !== at) place.moveTo(symbols, at);
        logChances[at] = this.logChanceOf(symbols[at], ORDER, ORDER);
        place.advance();
        reached = at + 1;
      }
      sum -= logChances[at];
    }
    return sum;
  }

  /**
   * What the text's log probability gains if other symbols take the place of those between two indices. Where one side is
   * much the longer, the rest of it does not count: a long value would otherwise gain by being dropped, whatever it is.
   */
  private gainOf(start: number, end: number, written: Uint16Array): number {
    const { counts } = this;
    const { symbols } = this.typed;
    const counted = Math.min(end - start, written.length) + SOURCE.overhang;
    if (counted <= 2 * SOURCE.overhang) {
      const typed = this.surpriseOf(start, Math.min(start + counted, end)) + this.surpriseOf(end, end + CONTEXT);
      return typed + this.logChanceInPlaceOf(start, end, written, counted, true);
    }
    // What is written may be the typed stretch in another order, which must not vouch for it.
    counts.recount(symbols, start, end + CONTEXT, -1);
    const [before, after] = [symbols.subarray(start, end), written].map((own) =>
      this.logChanceInPlaceOf(start, end, own, counted, false),
    );
    counts.recount(symbols, start, end + CONTEXT, 1);
    return after - before;
  }

  /** Of the first few symbols that are written, and of those that have them as context. `isCounted` if the typed ones are in the counts. */
  private logChanceInPlaceOf(
    start: number,
    end: number,
    written: Uint16Array,
    counted: number,
    isCounted: boolean,
  ): number {
    const { place } = this;
    const { symbols } = this.typed;
    let sum = 0;
    place.moveTo(symbols, start);
    for (let at = 0; at < written.length; at++) {
      if (at >= counted) place.read(written[at]);
      else sum += this.logChanceOf(written[at], 0, at === 0 && isCounted ? CONTEXT : 0);
      place.advance();
    }
    for (let at = end; at < Math.min(end + CONTEXT, symbols.length); at++) {
      const shared = isCounted ? at - end + 1 : 0;
      const isFirst = at === end && written.length === 0 && isCounted;
      sum += this.logChanceOf(symbols[at], shared, isFirst ? CONTEXT : Math.max(shared - 1, 0));
      place.advance();
    }
    return sum;
  }

  /** The gain of another text, which some edits make of the typed one. Stretches that differ are judged one by one. */
  gainTo({ symbols, offsets }: Reading, edits: readonly TextEdit[]): number {
    const { typed } = this;
    const offsetAfter = offsetMapper(edits, 'from');
    let gain = 0;
    // Where the open stretch begins in each reading, and how many symbols have agreed since it last differed.
    let start = -1;
    let written = -1;
    let agreed = 0;
    let old = CONTEXT;
    let fresh = CONTEXT;
    const close = () => {
      gain += this.trimmedGainOf(start, old - agreed, symbols.subarray(written, fresh - agreed));
      start = -1;
    };
    while (old < typed.symbols.length || fresh < symbols.length) {
      const moved = old < typed.symbols.length ? offsetAfter(typed.offsets[old]) : Infinity;
      const offset = fresh < symbols.length ? offsets[fresh] : Infinity;
      const agrees = moved === offset && typed.symbols[old] === symbols[fresh];
      agreed = agrees ? agreed + 1 : 0;
      if (!agrees && start < 0) {
        start = old;
        written = fresh;
      }
      if (moved <= offset) old++;
      if (offset <= moved) fresh++;
      if (start >= 0 && agreed === CONTEXT) close();
    }
    if (start >= 0) close();
    return gain;
  }

  /** The same as `gainOf`, without what both sides begin and end with. */
  trimmedGainOf(start: number, end: number, written: Uint16Array): number {
    const { symbols } = this.typed;
    let from = 0;
    let to = written.length;
    for (; start < end && from < to && symbols[start] === written[from]; from++) start++;
    for (; start < end && from < to && symbols[end - 1] === written[to - 1]; to--) end--;
    return start === end && from === to ? 0 : this.gainOf(start, end, written.subarray(from, to));
  }

  /** Up to `ownGram` and `ownContext` symbols long, the n-gram and its context stand at this place of the typed text too. */
  private logChanceOf(symbol: number, ownGram: number, ownContext: number): number {
    const { place, counts, tables } = this;
    place.read(symbol);
    let chance = tables.length > 0 ? 0 : UNIFORM;
    for (let table = 0; table < tables.length; table++) chance += tables[table].chanceOf(place) / tables.length;
    // How often the text has a symbol at all says less than the tables do.
    for (let length = tables.length > 0 ? 2 : 1; length <= ORDER; length++) {
      const context = counts.slotOf(place.contexts[length - 1]);
      const total = counts.countAt(context) - Number(length - 1 <= ownContext);
      if (total <= 0) break;
      const count = Math.max(counts.countAt(counts.slotOf(place.grams[length])) - Number(length <= ownGram), 0);
      chance = blended(Math.min(count, total), total, Math.min(counts.followersAt(context), total), chance);
    }
    return Math.log(chance + SOURCE.leastChance);
  }
}
