// Scores texts with a causal model. They are put in a trie of tokens, so what they share is run only once.
import { Tokenizer } from '@huggingface/tokenizers';
import { readdir, readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { setImmediate as turn } from 'node:timers/promises';
import type { InferenceSession, Tensor } from 'onnxruntime-web';
import { getOrAdd } from '../../core/base/collections.ts';
import { messageOf, NearmissError } from '../../core/base/errors.ts';
import type { Runtime } from '../../web/onnx.ts';
import { anyRuntime } from '../onnx.ts';
import { jsonIn, unusable, type ModelFiles } from './folder.ts';

/** The keys and values of the tokens so far, by the name of their input. */
type Past = Record<string, Tensor>;

const PAST = 'past_key_values';
const MOST_THREADS = 4;
const MOST_TOKENS = 1_000;
/** A logit so far below the largest adds nothing to their sum. */
const NEGLIGIBLE = 16;

export class CausalModel {
  private constructor(
    private readonly runtime: Runtime,
    private readonly session: InferenceSession,
    private readonly tokenizer: Tokenizer,
    private readonly config: ModelFiles['config'],
  ) {}

  static async load(folder: string, { config, onnx }: ModelFiles, host = anyRuntime): Promise<CausalModel> {
    const { runtime, isNative } = await host();
    try {
      const tokenizer = new Tokenizer(jsonIn(folder, 'tokenizer.json'), jsonIn(folder, 'tokenizer_config.json'));
      const options = {
        intraOpNumThreads: Math.min(availableParallelism(), MOST_THREADS),
        enableCpuMemArena: false,
        logSeverityLevel: 4,
      } as const;
      const session = isNative
        ? await runtime.InferenceSession.create(onnx, options)
        : await runtime.InferenceSession.create(await readFile(onnx), { ...options, externalData: await dataOf(onnx) });
      const model = new CausalModel(runtime, session, tokenizer, config);
      if (!model.session.inputNames.includes('input_ids') || !model.session.outputNames.includes('logits'))
        throw unusable(folder, 'it does not turn input_ids into logits');
      if (!(await model.score(['a b', 'a c'])).every(Number.isFinite))
        throw unusable(folder, 'its scores are not numbers');
      return model;
    } catch (error) {
      throw error instanceof NearmissError ? error : unusable(folder, messageOf(error).split('\n')[0]);
    }
  }

  /** Each text's log-likelihood, less that of the tokens which they all begin with. */
  async score(texts: readonly string[], signal?: AbortSignal): Promise<number[]> {
    const { bos_token_id: opening, eos_token_id: closing } = this.config;
    const start = opening ?? [closing].flat()[0] ?? 0;
    const words = texts.map((text) =>
      [start, ...this.tokenizer.encode(text, { add_special_tokens: false }).ids].slice(0, MOST_TOKENS),
    );
    const scores = texts.map(() => 0);
    /** They agree up to and including the token at `from`, and those before it have been run. */
    const descend = async (members: number[], from: number, past: Past): Promise<void> => {
      const word = words[members[0]];
      let to = from + 1;
      while (to < word.length && members.every((each) => words[each][to] === word[to])) to++;
      const branches = new Map<number, number[]>();
      for (const each of members) if (words[each].length > to) getOrAdd(branches, words[each][to], () => []).push(each);
      const end = branches.size > 0 ? to : to - 1;
      if (end === from) return;
      await turn();
      signal?.throwIfAborted();
      const { logChanceAt, present } = await this.run(word, from, end, past, from === 0 ? 1 : end - from);
      for (let at = from + 1; from > 0 && at < to; at++)
        for (const each of members) scores[each] += logChanceAt(at)(word[at]);
      const logChanceOf = branches.size > 0 ? logChanceAt(to) : () => 0;
      for (const [token, own] of branches) {
        for (const each of own) scores[each] += logChanceOf(token);
        await descend(own, to, present);
      }
    };
    if (new Set(texts).size > 1) await descend([...texts.keys()], 0, {});
    return scores;
  }

  /** Runs the tokens from one index to another. Only the last `wanted` predictions are needed. */
  private async run(word: readonly number[], from: number, to: number, past: Past, wanted: number) {
    const { session, runtime } = this;
    const names = session.inputNames.filter((name) => name.startsWith(PAST));
    // A model that keeps no past is given every token again.
    if (names.length === 0) from = 0;
    const integers = (values: readonly number[], shape = [1, values.length]) =>
      new runtime.Tensor('int64', BigInt64Array.from(values, BigInt), shape);
    const inputs: Record<string, (() => Tensor) | undefined> = {
      input_ids: () => integers(word.slice(from, to)),
      attention_mask: () => integers(new Array<number>(to).fill(1)),
      position_ids: () => integers(Array.from({ length: to - from }, (_, at) => from + at)),
      num_logits_to_keep: () => integers([wanted], []),
      use_cache_branch: () => new runtime.Tensor('bool', [from > 0], [1]),
    };
    const feeds = session.inputNames.map(
      (name) => [name, inputs[name]?.() ?? past[name] ?? this.emptyPast(name)] as const,
    );
    const outputs = await session.run(Object.fromEntries(feeds));
    const { data, dims, type } = outputs.logits;
    if (type !== 'float32') throw new Error(`its logits are ${type}, and not float32`);
    const size = dims[dims.length - 1];
    const known = new Map<number, (token: number) => number>();
    /** For the token at an index. */
    const logChanceAt = (at: number) =>
      getOrAdd(known, at, () =>
        logSoftmax((data as Float32Array).subarray(data.length - (to - at + 1) * size, data.length - (to - at) * size)),
      );
    return {
      logChanceAt,
      present: Object.fromEntries(names.map((name) => [name, outputs[name.replace(PAST, 'present')]])),
    };
  }

  private emptyPast(name: string): Tensor {
    const input = this.session.inputMetadata.find((each) => each.name === name);
    if (!name.startsWith(PAST) || !input?.isTensor) throw new Error(`it has an input that is not known here, ${name}`);
    const {
      num_attention_heads: heads = this.config.n_head,
      num_key_value_heads: keyHeads = heads,
      hidden_size: width = this.config.n_embd,
    } = this.config;
    const usual = [1, Number(keyHeads), 0, Number(this.config.head_dim ?? Number(width) / Number(heads))];
    const shape = input.shape.map((size, at) => (typeof size === 'number' && size > 0 ? size : usual[at]));
    return input.type === 'float16'
      ? new this.runtime.Tensor('float16', new Uint16Array(), shape)
      : new this.runtime.Tensor('float32', [], shape);
  }
}

/** A large model keeps its weights beside it, in files such as `model.onnx_data`. */
async function dataOf(onnx: string): Promise<{ path: string; data: Uint8Array }[]> {
  const { dir, base } = path.parse(onnx);
  const names = (await readdir(dir)).filter((name) => name !== base && name.startsWith(base));
  return Promise.all(names.map(async (name) => ({ path: name, data: await readFile(path.join(dir, name)) })));
}

function logSoftmax(logits: Float32Array): (token: number) => number {
  let largest = -Infinity;
  let sum = 0;
  for (let at = 0; at < logits.length; at++) if (logits[at] > largest) largest = logits[at];
  for (let at = 0; at < logits.length; at++)
    if (logits[at] > largest - NEGLIGIBLE) sum += Math.exp(logits[at] - largest);
  return (token) => logits[token] - largest - Math.log(sum);
}
