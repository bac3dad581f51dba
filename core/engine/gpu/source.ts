// The kernels as one module, and their structs as the host writes and reads them.
import arcs from '../../../shaders/arcs.wgsl?raw';
import common from '../../../shaders/common.wgsl?raw';
import decode from '../../../shaders/decode.wgsl?raw';
import fixpoint from '../../../shaders/fixpoint.wgsl?raw';
import forest from '../../../shaders/forest.wgsl?raw';
import nodes from '../../../shaders/nodes.wgsl?raw';
import score from '../../../shaders/score.wgsl?raw';
import yields from '../../../shaders/yields.wgsl?raw';

export const SOURCE = [common, arcs, fixpoint, nodes, forest, yields, decode, score].join('\n');

export const KERNELS = [
  'writeArcs',
  'fillSpans',
  'plantRoot',
  'countEdges',
  'placeEdges',
  'writeEdges',
  'mergeYields',
  'scoreWords',
] as const;

export type KernelName = (typeof KERNELS)[number];

/** A struct of 32-bit fields. Their order is read from the source, so the two sides cannot drift apart. */
export class Struct {
  private readonly fields: string[];

  constructor(name: string) {
    const body = new RegExp(`struct ${name} {([^}]*)}`).exec(SOURCE)?.[1] ?? '';
    this.fields = Array.from(body.matchAll(/^ *(\w+): [uf]32,/gm), (match) => match[1]);
  }

  get size(): number {
    return this.fields.length;
  }

  pack(values: Readonly<Record<string, number>>): number[] {
    return this.fields.map((field) => {
      if (!(field in values)) throw new Error(`The kernels need a value for ${field}`);
      return values[field];
    });
  }

  unpack<Values>(words: Uint32Array, start: number): Values {
    return Object.fromEntries(this.fields.map((field, index) => [field, words[start + index]])) as Values;
  }
}
