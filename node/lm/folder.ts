// Finds a causal model in a folder, laid out as the Hugging Face hub has one for ONNX.
import { closeSync, existsSync, fstatSync, openSync, readdirSync, readFileSync, readSync } from 'node:fs';
import path from 'node:path';
import { messageOf, NearmissError } from '../../core/base/errors.ts';
import { isWhole } from './protobuf.ts';

export interface ModelFiles {
  config: {
    bos_token_id?: number | null;
    eos_token_id?: number | number[] | null;
    architectures?: string[];
    is_encoder_decoder?: boolean;
  } & Record<string, unknown>;
  /** Its path. */
  onnx: string;
}

/** Small and exact enough on a CPU come first. */
const PREFERRED = ['model_q8', 'model_q4', 'model', 'model_quantized', 'model_int8', 'model_uint8'].map(
  (name) => `${name}.onnx`,
);
export const PARTIAL = '.partial';

export function unusable(folder: string, reason: string): NearmissError {
  return new NearmissError(`The language model in ${folder} cannot be used: ${reason}`);
}

/** It reads little, so that a wrong folder is told of at once, whether or not the model is then needed. */
export function modelFilesIn(folder: string): ModelFiles {
  const namesIn = (own: string) => {
    try {
      return readdirSync(own);
    } catch {
      return undefined;
    }
  };
  const names = namesIn(folder);
  if (!names) throw unusable(folder, 'there is no such folder. `nearmiss download` fetches a model');
  const models = (namesIn(path.join(folder, 'onnx')) ?? []).filter((name) => /^model.*\.onnx$/.test(name)).sort();
  const missing = [
    ...['tokenizer.json', 'config.json'].filter((name) => !names.includes(name)),
    ...(models.length > 0 ? [] : ['onnx/model*.onnx']),
  ];
  const isUnfinished = names.some((name) => name.endsWith(PARTIAL));
  if (missing.length > 0)
    throw unusable(
      folder,
      `it has no ${missing.join(' and no ')}${isUnfinished ? '. Its download is not finished, and `nearmiss download` goes on with it' : ''}`,
    );
  const config = jsonIn(folder, 'config.json') as ModelFiles['config'];
  const kind = Array.isArray(config.architectures)
    ? config.architectures.find((each) => typeof each === 'string')
    : undefined;
  if (config.is_encoder_decoder || (kind !== undefined && !/CausalLM|LMHead/.test(kind)))
    throw unusable(folder, `${kind ?? 'it'} is not a causal language model`);
  const name = PREFERRED.find((each) => models.includes(each)) ?? models[0];
  const onnx = path.join(folder, 'onnx', name);
  if (!isWholeFile(onnx)) throw unusable(folder, `onnx/${name} is cut short, or is not an ONNX file`);
  return { config, onnx };
}

/** Empty for a file that is not there. */
export function jsonIn(folder: string, name: string): object {
  try {
    return existsSync(path.join(folder, name))
      ? (Object(JSON.parse(readFileSync(path.join(folder, name), 'utf8'))) as object)
      : {};
  } catch (error) {
    throw unusable(folder, `${name} is damaged (${messageOf(error)})`);
  }
}

function isWholeFile(file: string): boolean {
  if (!existsSync(file)) return false;
  const handle = openSync(file, 'r');
  const bytes = new Uint8Array(20);
  try {
    const stats = fstatSync(handle);
    return (
      stats.isFile() &&
      isWhole(stats.size, (offset) => bytes.subarray(0, readSync(handle, bytes, 0, bytes.length, offset)))
    );
  } finally {
    closeSync(handle);
  }
}
