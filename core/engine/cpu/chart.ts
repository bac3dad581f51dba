// The chart by token positions. For each symbol and span length, a row has a 16-bit cell for each start:
// the fewest edits that make the span derive the symbol, in the high byte, and a lower bound on their weight.
// A row ends in a vector of dead cells, so it can be read shifted. A row with no live cell is not stored.
import { FORBIDDEN, weightAt, type Lattice } from '../lattice.ts';
import type { Work } from '../../base/budget.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import type { NormalForm } from '../../grammar/normalize.ts';
import { reserve, type Kernel } from './kernel.ts';
import { ruleTablesOf } from './rule-tables.ts';
import { LARGEST_BYTE, scaleOf, type Scale } from './scale.ts';

/** A span that needs more edits than the radius. */
export const DEAD = 0xffff;
const VECTOR_BYTES = 16;

export function editsOf(cell: number): number {
  return cell >> 8;
}

function wholeVectors(bytes: number): number {
  return Math.ceil(bytes / VECTOR_BYTES) * VECTOR_BYTES;
}

export class Chart {
  /** By symbol, the longest span that it has. */
  longest = new Int32Array();
  /** The address of each row, at `symbol * positions + length`, or 0. */
  private rows = new Int32Array();
  private cells = new Uint16Array();
  private readonly positions: number;
  private readonly scale: Scale;

  constructor(
    readonly form: NormalForm,
    readonly lattice: Lattice,
    private readonly kernel: Kernel,
  ) {
    this.positions = lattice.word.length + 1;
    const worstCase = form.symbolCount * this.positions * (this.positions + 2 * VECTOR_BYTES);
    enforceLimit('chartMegabytes', Math.ceil(worstCase / 2 ** 20));
    this.scale = scaleOf(lattice);
  }

  cell(symbol: SymbolId, from: number, to: number): number {
    const row = this.rows[symbol * this.positions + to - from];
    return row === 0 ? DEAD : this.cells[(row >> 1) + from];
  }

  /** A lower bound on the weight of the cell's derivations within the radius. */
  weightOf(cell: number): number {
    return editsOf(cell) * this.scale.base + ((cell & LARGEST_BYTE) << this.scale.shift);
  }

  /** The fewest edits that make the whole word valid, or null if that is past the radius. */
  distance(): number | null {
    const { word, radius, remove } = this.lattice;
    let least = Infinity;
    for (let end = word.length; end >= 0 && (end === word.length || remove[end] !== FORBIDDEN); end--) {
      const edits = end === 0 && this.form.acceptsEmpty ? 0 : editsOf(this.cell(this.form.root, 0, end));
      least = Math.min(least, edits + word.length - end);
    }
    return least <= radius ? least : null;
  }

  *fill(): Work<this> {
    const { kernel, positions } = this;
    const { symbolCount } = this.form;
    let open = this.layOut();
    for (let length = 0; length < positions; length++) {
      const stride = wholeVectors(2 * (positions - length)) + VECTOR_BYTES;
      this.view(open + symbolCount * stride);
      this.cells.fill(DEAD, open / 2, (open + symbolCount * stride) / 2);
      if (length <= this.lattice.radius + 1) this.writeTerminals(length, open / 2, stride / 2);
      // An empty span's sibling is also an empty span, so these rows are indexed before they are finished.
      if (length === 0)
        for (let symbol = 0; symbol < symbolCount; symbol++) this.rows[symbol * positions] = open + symbol * stride;
      else kernel.join(length, open, stride);
      kernel.prune(open, stride);
      kernel.close(length, open, stride);
      open = kernel.keep(length, open, stride);
      yield;
    }
    return this;
  }

  /** Writes the tables that precede the rows, and gives the address after them. */
  private layOut(): number {
    const { kernel, positions } = this;
    const { symbolCount } = this.form;
    const { words, rulesEnd, useStarts } = ruleTablesOf(this.form);
    const rows = words.byteLength;
    const longest = rows + 4 * (symbolCount + 1) * positions;
    const changed = longest + 4 * symbolCount;
    const freeRow = wholeVectors(changed + symbolCount);
    const end = freeRow + wholeVectors(2 * positions);
    const settings = {
      symbols: symbolCount,
      positions,
      radius: this.lattice.radius,
      rulesEnd,
      useStarts,
      rows,
      longest,
      changed,
    };
    for (const [name, value] of Object.entries(settings)) kernel[name as keyof typeof settings].value = value;

    this.view(end);
    new Int32Array(this.cells.buffer).fill(0, 0, end / 4).set(words);
    this.rows[symbolCount * positions] = freeRow;
    return end;
  }

  private view(size: number): void {
    const { kernel, form } = this;
    const buffer = reserve(kernel, size);
    if (buffer === this.cells.buffer) return;
    this.cells = new Uint16Array(buffer);
    this.rows = new Int32Array(buffer, kernel.rows.value, (form.symbolCount + 1) * this.positions);
    this.longest = new Int32Array(buffer, kernel.longest.value, form.symbolCount);
  }

  /** Fills the terminals' rows. After some deletions, a terminal reads the span's last token or is inserted. */
  private writeTerminals(length: number, open: number, stride: number): void {
    const { word, radius, terminalCount, insert, substitute, remove } = this.lattice;
    const { base, shift } = this.scale;
    for (let from = 0, to = length; to <= word.length; from++, to++) {
      let removed = 0;
      for (let at = from; at < to - 1; at++) removed += weightAt(remove, at);
      if (removed === Infinity) continue;
      if (length > 0) {
        const matched = word.charCodeAt(to - 1);
        if (length <= radius) this.writeArcs(substitute, to - 1, length, removed, open + from, stride);
        if (matched < terminalCount)
          lower(this.cells, open + from + matched * stride, length - 1, (removed - (length - 1) * base) >> shift);
        removed += weightAt(remove, to - 1);
      }
      if (length < radius && removed < Infinity) this.writeArcs(insert, to, length + 1, removed, open + from, stride);
    }
  }

  private writeArcs(
    table: Uint16Array,
    at: number,
    edits: number,
    removed: number,
    first: number,
    stride: number,
  ): void {
    const { cells } = this;
    const { base, shift } = this.scale;
    const besides = (removed - edits * base) | 0;
    const { terminalCount } = this.lattice;
    for (let arc = at * terminalCount, end = arc + terminalCount, index = first; arc < end; arc++, index += stride) {
      if (table[arc] !== FORBIDDEN) lower(cells, index, edits, (besides + table[arc]) >> shift);
    }
  }
}

function lower(cells: Uint16Array, index: number, edits: number, steps: number): void {
  const cell = cells[index];
  cells[index] = (Math.min(editsOf(cell), edits) << 8) | Math.min(cell & LARGEST_BYTE, steps);
}
