// Examples as training/ reads them: one run of 16-bit integers each. `Example` in training/ gives the layout.
import { closeSync, openSync, renameSync, writeSync } from 'node:fs';
import type { TokenEdit } from '../../core/repair/alignment.ts';

const KINDS = ['insert', 'substitute', 'delete'];

export interface Example {
  places: Int32Array;
  placeCount: number;
  edits: readonly TokenEdit[];
  /** The example's weight in the loss, usually 1. */
  weight: number;
  candidates: readonly (readonly number[])[];
  /** The index of the person's fix among the candidates, or -1. */
  winner: number;
}

/** Writes to a temporary name and then renames, so that an interrupted run never leaves a file that looks complete. */
export async function writeExamples(file: string, examples: AsyncIterable<Example>): Promise<void> {
  const draft = `${file}.part`;
  const output = openSync(draft, 'w');
  for await (const { places, placeCount, edits, weight, candidates, winner } of examples) {
    const body = [
      placeCount,
      edits.length,
      candidates.length,
      winner,
      Math.round(100 * weight),
      ...places,
      ...edits.flatMap(({ kind, at, terminal }) => [KINDS.indexOf(kind), at, kind === 'delete' ? 0 : terminal]),
      ...candidates.map(({ length }) => length),
      ...candidates.flat(),
    ];
    writeSync(output, Int16Array.from([body.length >> 15, body.length & 0x7fff, ...body]));
  }
  closeSync(output);
  renameSync(draft, file);
}
