// A Llama model with random weights and a token for each byte, and a forward pass that is written out plainly.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { llamaAsOnnx } from '../../node/lm/llama.ts';
import { folderWith } from './cli.ts';
import { seeded } from './random.ts';

const WIDTH = 32;
const HEADS = 2;
const HEAD = 16;
const LAYERS = 2;
const TOKENS = 128;
const CONFIG = {
  architectures: ['LlamaForCausalLM'],
  bos_token_id: 0,
  hidden_size: WIDTH,
  num_attention_heads: HEADS,
  num_key_value_heads: 1,
  num_hidden_layers: LAYERS,
  rms_norm_eps: 1e-5,
  rope_theta: 100,
  vocab_size: TOKENS,
};
const range = (length) => [...Array(length).keys()];
const random = seeded(5);
/** Each is a multiple of 1/64, which 16 bits hold exactly. */
const matrix = (rows, columns = WIDTH) => range(rows).map(() => range(columns).map(() => (random.below(41) - 20) / 64));
const gains = () => range(WIDTH).map(() => 1 + random.below(8) / 16);
const WEIGHTS = { embed_tokens: matrix(TOKENS), norm: gains() };
for (const layer of range(LAYERS)) {
  const shapes = {
    'self_attn.q': [WIDTH],
    'self_attn.k': [HEAD],
    'self_attn.v': [HEAD],
    'self_attn.o': [WIDTH],
    'mlp.gate': [64],
    'mlp.up': [64],
    'mlp.down': [WIDTH, 64],
  };
  for (const [name, shape] of Object.entries(shapes)) WEIGHTS[`layers.${layer}.${name}_proj`] = matrix(...shape);
  for (const name of ['input', 'post_attention']) WEIGHTS[`layers.${layer}.${name}_layernorm`] = gains();
}

function safetensors() {
  const header = {};
  const parts = [];
  for (const [name, weight] of Object.entries(WEIGHTS)) {
    const halves = Uint16Array.from(new Uint32Array(Float32Array.from(weight.flat()).buffer), (bits) => bits >>> 16);
    const from = Buffer.concat(parts).length;
    parts.push(Buffer.from(halves.buffer));
    header[`model.${name}.weight`] = {
      dtype: 'BF16',
      shape: [weight.length, weight[0].length].filter(Boolean),
      data_offsets: [from, from + halves.byteLength],
    };
  }
  const text = Buffer.from(JSON.stringify(header));
  return Buffer.concat([Buffer.from(BigUint64Array.of(BigInt(text.length)).buffer), text, ...parts]);
}

const TOKENIZER = {
  added_tokens: [],
  normalizer: null,
  post_processor: null,
  decoder: { type: 'ByteLevel' },
  pre_tokenizer: { type: 'ByteLevel', add_prefix_space: false, use_regex: true },
  model: {
    type: 'BPE',
    merges: [],
    vocab: Object.fromEntries(range(127).map((code) => [String.fromCharCode(code > 32 ? code : code + 256), code])),
  },
};
const FILES = {
  'config.json': Buffer.from(JSON.stringify(CONFIG)),
  'tokenizer.json': Buffer.from(JSON.stringify(TOKENIZER)),
  'model.safetensors': safetensors(),
};

export const PUBLISHED = {
  name: 'test/tiny',
  files: Object.entries(FILES).map(([name, bytes]) => ({
    name,
    size: bytes.length,
    sha256: createHash('sha256').update(bytes).digest('hex'),
  })),
};

export function tinyModelFolder() {
  const folder = folderWith({ 'config.json': FILES['config.json'], 'tokenizer.json': FILES['tokenizer.json'] });
  mkdirSync(path.join(folder, 'onnx'));
  writeFileSync(
    path.join(folder, 'onnx', 'model.onnx'),
    Buffer.concat(llamaAsOnnx(CONFIG, FILES['model.safetensors'])),
  );
  return folder;
}

/** Serves its files under any model's name. `send` may spoil an answer, and `has` deny a file. */
export async function tinyHub(send = (response, bytes) => response.end(bytes), has = (url) => Boolean(url)) {
  const requests = [];
  const server = createServer(({ url, headers: { range } }, response) => {
    if (!has(url)) return response.writeHead(404).end();
    const bytes = FILES[path.basename(url)];
    const from = Number(/\d+/.exec(range ?? '0'));
    requests.push([path.basename(url), from]);
    send(
      response.writeHead(from > 0 ? 206 : 200, { 'content-length': bytes.length - from }),
      bytes.subarray(from),
      path.basename(url),
    );
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    requests,
    close: () => (server.closeAllConnections(), server.close()),
  };
}

export function logLikelihoodOf(text) {
  const ids = [0, ...Buffer.from(text)];
  const dot = (one, other) => one.reduce((sum, each, at) => sum + each * other[at], 0);
  const times = (name, vector) => WEIGHTS[name].map((row) => dot(row, vector));
  const normed = (name, vector) =>
    vector.map((each, at) => (each * WEIGHTS[name][at]) / Math.sqrt(dot(vector, vector) / WIDTH + 1e-5));
  const plus = (one, other) => one.map((each, at) => each + other[at]);
  const rotated = (vector, place) =>
    vector.map((each, at) => {
      const angle = place * 100 ** ((-2 * (at % (HEAD / 2))) / HEAD);
      return (
        each * Math.cos(angle) + (at < HEAD / 2 ? -vector[at + HEAD / 2] : vector[at - HEAD / 2]) * Math.sin(angle)
      );
    });
  const softmax = (logits) =>
    logits.map(Math.exp).map((each, _, all) => each / all.reduce((sum, other) => sum + other));
  let states = ids.map((id) => WEIGHTS.embed_tokens[id]);
  for (const layer of range(LAYERS).map((number) => `layers.${number}.`)) {
    const [queries, keys, values] = [...'qkv'].map((part) =>
      states.map((state) => times(`${layer}self_attn.${part}_proj`, normed(`${layer}input_layernorm`, state))),
    );
    states = states.map((state, place) => {
      const attended = range(HEADS).flatMap((head) => {
        const query = rotated(queries[place].slice(head * HEAD, (head + 1) * HEAD), place);
        const shares = softmax(
          range(place + 1).map((other) => dot(query, rotated(keys[other], other)) / Math.sqrt(HEAD)),
        );
        return range(HEAD).map((at) =>
          dot(
            shares,
            values.map((value) => value[at]),
          ),
        );
      });
      const middle = plus(state, times(`${layer}self_attn.o_proj`, attended));
      const [gate, up] = ['gate', 'up'].map((part) =>
        times(`${layer}mlp.${part}_proj`, normed(`${layer}post_attention_layernorm`, middle)),
      );
      return plus(
        middle,
        times(
          `${layer}mlp.down_proj`,
          gate.map((each, at) => (each * up[at]) / (1 + Math.exp(-each))),
        ),
      );
    });
  }
  return ids
    .slice(1)
    .reduce((sum, id, place) => sum + Math.log(softmax(times('embed_tokens', normed('norm', states[place])))[id]), 0);
}
