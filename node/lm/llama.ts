// Writes a Llama model's published weights as an ONNX graph, in eight bits. So the default model needs no Python, and
// is the very one that was measured. Inputs and outputs are named as in the hub's own ONNX files.
import { NearmissError } from '../../core/base/errors.ts';
import { encoded, type Message } from './protobuf.ts';

export interface LlamaConfig {
  hidden_size: number;
  num_attention_heads: number;
  num_key_value_heads: number;
  num_hidden_layers: number;
  rms_norm_eps: number;
  rope_theta: number;
  vocab_size: number;
}

const TYPES = { float: 1, uint8: 2, int8: 3, int32: 6, int64: 7 };
const CONTRIBUTED = ['MatMulNBits', 'GroupQueryAttention'];
const POSITIONS = 2_048;
/** Each run of so many weights has a scale of its own, and so has each such run of activations. */
const BLOCK = 32;

/** By name, from a safetensors file of 16-bit brain floats. */
function weightsIn(file: Buffer): (name: string) => { shape: number[]; values: Float32Array } {
  const start = 8 + Number(file.readBigUInt64LE(0));
  const header = JSON.parse(file.toString('utf8', 8, start)) as Record<
    string,
    { dtype: string; shape: number[]; data_offsets: number[] } | undefined
  >;
  return (name) => {
    const entry = header[`model.${name}.weight`];
    if (entry?.dtype !== 'BF16') throw new NearmissError(`The weights have no ${name} in BF16`);
    const [from, to] = entry.data_offsets;
    const bits = new Uint32Array((to - from) / 2);
    for (let at = 0, offset = start + from; at < bits.length; at++, offset += 2)
      bits[at] = (file[offset] << 16) | (file[offset + 1] << 24);
    return { shape: entry.shape, values: new Float32Array(bits.buffer) };
  };
}

/** Each byte is 128 more than its weight over its block's scale. */
function quantized(values: Float32Array): { bytes: Uint8Array; scales: Float32Array } {
  const bytes = new Uint8Array(values.length);
  const scales = new Float32Array(values.length / BLOCK);
  for (let block = 0, from = 0; block < scales.length; block++, from += BLOCK) {
    let largest = 1e-30;
    for (let at = from; at < from + BLOCK; at++) largest = Math.max(largest, Math.abs(values[at]));
    scales[block] = largest / 127;
    for (let at = from; at < from + BLOCK; at++) bytes[at] = 128.5 + values[at] / scales[block];
  }
  return { bytes, scales };
}

class Graph {
  readonly fields: Message = [[2, 'llama']];
  private count = 0;

  constant(type: keyof typeof TYPES, shape: number[], { buffer }: ArrayBufferView): string {
    const name = `constant${this.count++}`;
    this.fields.push([
      5,
      [...shape.map((size): Message[0] => [1, size]), [2, TYPES[type]], [8, name], [9, new Uint8Array(buffer)]],
    ]);
    return name;
  }

  integers(...values: number[]): string {
    return this.constant('int64', [values.length], BigInt64Array.from(values, BigInt));
  }

  /** Gives its first output. */
  node(
    operator: string,
    inputs: string[],
    attributes: Record<string, number | { float: number }> = {},
    outputs = [`value${this.count++}`],
  ): string {
    const own = Object.entries(attributes).map(([name, value]): Message[0] => [
      5,
      [[1, name], typeof value === 'number' ? [3, value] : [2, value], [20, typeof value === 'number' ? 2 : 1]],
    ]);
    const names = [...inputs.map((name): Message[0] => [1, name]), ...outputs.map((name): Message[0] => [2, name])];
    this.fields.push([
      1,
      [...names, [4, operator], ...own, [7, CONTRIBUTED.includes(operator) ? 'com.microsoft' : '']],
    ]);
    return outputs[0];
  }

  port(side: 'input' | 'output', name: string, type: keyof typeof TYPES, shape: (number | string)[]): string {
    const dimensions = shape.map((size): Message[0] => [1, [[typeof size === 'number' ? 1 : 2, size]]]);
    this.fields.push([
      side === 'input' ? 11 : 12,
      [
        [1, name],
        [
          2,
          [
            [
              1,
              [
                [1, TYPES[type]],
                [2, dimensions],
              ],
            ],
          ],
        ],
      ],
    ]);
    return name;
  }
}

/** Its embedding has to be its output layer too. */
export function llamaAsOnnx(config: LlamaConfig, safetensors: Buffer): Uint8Array[] {
  const {
    hidden_size: width,
    num_attention_heads: heads,
    num_key_value_heads: keyHeads,
    vocab_size: vocabulary,
  } = config;
  const graph = new Graph();
  const weightOf = weightsIn(safetensors);
  const headSize = width / heads;
  const matrixOf = (name: string) => {
    const {
      shape: [rows, columns],
      values,
    } = weightOf(name);
    const { bytes, scales } = quantized(values);
    const parts = [
      graph.constant('uint8', [rows, columns / BLOCK, BLOCK], bytes),
      graph.constant('float', [rows, columns / BLOCK], scales),
    ];
    return { parts, attributes: { K: columns, N: rows, bits: 8, block_size: BLOCK, accuracy_level: 4 } };
  };
  const times = (input: string, { parts, attributes }: ReturnType<typeof matrixOf>, outputs?: string[]) =>
    graph.node('MatMulNBits', [input, ...parts], attributes, outputs);
  const normed = (input: string, name: string) =>
    graph.node('SimplifiedLayerNormalization', [input, graph.constant('float', [width], weightOf(name).values)], {
      axis: -1,
      epsilon: { float: config.rms_norm_eps },
    });
  const rotations = [Math.cos, Math.sin].map((wave) => {
    const angleAt = (at: number) =>
      Math.floor(at / (headSize / 2)) * config.rope_theta ** ((-2 * (at % (headSize / 2))) / headSize);
    return graph.constant(
      'float',
      [POSITIONS, headSize / 2],
      Float32Array.from({ length: (POSITIONS * headSize) / 2 }, (_, at) => wave(angleAt(at))),
    );
  });

  const ids = graph.port('input', 'input_ids', 'int64', [1, 'fresh']);
  const mask = graph.port('input', 'attention_mask', 'int64', [1, 'total']);
  const length = graph.node('ReduceSum', [mask], { keepdims: 0 });
  const lengths = [graph.node('Sub', [length, graph.integers(1)]), length].map((each) =>
    graph.node('Cast', [each], { to: TYPES.int32 }),
  );
  const embedding = matrixOf('embed_tokens');
  const [bytes, scales] = embedding.parts.map((part) => graph.node('Gather', [part, ids]));
  const centred = graph.node('Sub', [
    graph.node('Cast', [bytes], { to: TYPES.float }),
    graph.constant('float', [], Float32Array.of(128)),
  ]);
  let state = graph.node('Reshape', [
    graph.node('Mul', [centred, graph.node('Unsqueeze', [scales, graph.integers(-1)])]),
    graph.integers(1, -1, width),
  ]);

  for (let layer = 0; layer < config.num_hidden_layers; layer++) {
    const linear = (input: string, name: string) => times(input, matrixOf(`layers.${layer}.${name}_proj`));
    const past = ['key', 'value'].map((part) =>
      graph.port('input', `past_key_values.${layer}.${part}`, 'float', [1, keyHeads, 'past', headSize]),
    );
    const present = ['key', 'value'].map((part) =>
      graph.port('output', `present.${layer}.${part}`, 'float', [1, keyHeads, 'total', headSize]),
    );
    const before = normed(state, `layers.${layer}.input_layernorm`);
    const inputs = [
      ...['q', 'k', 'v'].map((part) => linear(before, `self_attn.${part}`)),
      ...past,
      ...lengths,
      ...rotations,
    ];
    const attended = graph.node(
      'GroupQueryAttention',
      inputs,
      { num_heads: heads, kv_num_heads: keyHeads, do_rotary: 1 },
      [`attended${layer}`, ...present],
    );
    state = graph.node('Add', [state, linear(attended, 'self_attn.o')]);
    const middle = normed(state, `layers.${layer}.post_attention_layernorm`);
    const gate = linear(middle, 'mlp.gate');
    const gated = graph.node('Mul', [
      graph.node('Mul', [gate, graph.node('Sigmoid', [gate])]),
      linear(middle, 'mlp.up'),
    ]);
    state = graph.node('Add', [state, linear(gated, 'mlp.down')]);
  }

  // The output layer is a fifth of the work, and most places of a prefix have no use for it.
  const first = graph.node('Mul', [graph.port('input', 'num_logits_to_keep', 'int64', []), graph.integers(-1)]);
  const kept = graph.node('Slice', [state, first, graph.integers(POSITIONS), graph.integers(1)]);
  times(normed(kept, 'norm'), embedding, [graph.port('output', 'logits', 'float', [1, 'kept', vocabulary])]);
  return encoded([
    [1, 8],
    [7, graph.fields],
    [
      8,
      [
        [1, ''],
        [2, 17],
      ],
    ],
    [
      8,
      [
        [1, 'com.microsoft'],
        [2, 1],
      ],
    ],
  ]);
}
