// Fetches the default model. It is the only code that touches the network, and it runs only when it is asked to.
import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { mkdir, open, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import path from 'node:path';
import { messageOf, NearmissError } from '../../core/base/errors.ts';
import { explained } from '../files.ts';
import { jsonIn, modelFilesIn, PARTIAL } from './folder.ts';
import { llamaAsOnnx, type LlamaConfig } from './llama.ts';
import { whileLocked } from './lock.ts';

export type Fetch = (url: string, options: RequestInit) => Promise<Response>;

export interface Published {
  /** Its name on the hub. */
  name: string;
  /** The commit that the checksums are of. */
  revision?: string;
  files: { name: string; size: number; sha256: string }[];
}

const WEIGHTS = 'model.safetensors';
/** To ask again would not help. */
const REFUSALS = [401, 403, 404, 410];
const CONVERTED = path.join('onnx', 'model_q8.onnx');

export const DEFAULT_MODEL: Published = {
  name: 'HuggingFaceTB/SmolLM2-135M',
  revision: '93efa2f097d58c2a74874c7e644dbc9b0cee75a2',
  files: [
    { name: 'config.json', size: 704, sha256: '1d556eab73b69c7f11f64c557a2f9c6f440bd4c6b89bb2584a6b498c92603843' },
    {
      name: 'tokenizer.json',
      size: 2_104_556,
      sha256: '9ca9acddb6525a194ec8ac7a87f24fbba7232a9a15ffa1af0c1224fcd888e47c',
    },
    { name: WEIGHTS, size: 269_060_552, sha256: '80521b40281d6ce74e35c9282c22539e75aa0ac8578892b2a59955ef78d55da1' },
  ],
};

export function defaultFolder(): string {
  const cache =
    process.env.XDG_CACHE_HOME ||
    process.env.LOCALAPPDATA ||
    path.join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  return path.join(cache, 'nearmiss', path.basename(DEFAULT_MODEL.name));
}

export interface DownloadOptions {
  model?: Published;
  hub?: string;
  fetch?: Fetch;
  /** Told how much is done, from 0 to 1. */
  onProgress?(share: number): void;
  signal?: AbortSignal;
}

/** What an earlier call left is gone on with. No other file in the folder is changed or removed. */
export async function downloadModel(folder: string, options: DownloadOptions = {}): Promise<void> {
  const { model = DEFAULT_MODEL, signal } = options;
  const converted = path.join(folder, CONVERTED);
  const another = (name: string) => new NearmissError(`${folder} already has another ${name}. Choose an empty folder`);
  try {
    for (const { name, sha256 } of model.files)
      if (existsSync(path.join(folder, name)) && (await digestOf(path.join(folder, name))) !== sha256)
        throw another(name);
    if (isUsable(folder)) return;
    if (existsSync(converted)) throw another(CONVERTED);
    await mkdir(path.dirname(converted), { recursive: true });
    await whileLocked(folder, async () => {
      await fetchAll(folder, model, options);
      await convertWeights(folder);
    });
  } catch (error) {
    throw signal?.aborted ? error : explained(error, `write to ${folder}`);
  }
}

async function fetchAll(folder: string, model: Published, options: DownloadOptions): Promise<void> {
  const { hub = process.env.HF_ENDPOINT || 'https://huggingface.co', onProgress } = options;
  const total = model.files.reduce((sum, { size }) => sum + size, 0);
  // A mirror may have only the main branch. The checksums tell whether that will do.
  const revisions = model.revision ? [model.revision, 'main'] : ['main'];
  let before = 0;
  for (const file of model.files) {
    const target = path.join(folder, file.name);
    const urls = revisions.map(
      (revision) => `${hub.replace(/\/$/, '')}/${model.name}/resolve/${revision}/${file.name}`,
    );
    if (!existsSync(target)) {
      await fetchInto(target + PARTIAL, urls, file, (bytes) => onProgress?.((before + bytes) / total), options);
      if (file.name !== WEIGHTS) await rename(target + PARTIAL, target);
    }
    before += file.size;
  }
}

/** Fetched weights never get their own name, so a file of that name is the user's, and stays. */
async function convertWeights(folder: string): Promise<void> {
  const converted = path.join(folder, CONVERTED);
  const weights = path.join(folder, WEIGHTS);
  const isFetched = !existsSync(weights);
  const bytes = await readFile(isFetched ? weights + PARTIAL : weights);
  await writeFile(converted + PARTIAL, llamaAsOnnx(jsonIn(folder, 'config.json') as LlamaConfig, bytes));
  await rename(converted + PARTIAL, converted);
  if (isFetched) await rm(weights + PARTIAL);
}

function isUsable(folder: string): boolean {
  try {
    return modelFilesIn(folder).onnx.endsWith(CONVERTED);
  } catch {
    return false;
  }
}

async function fetchInto(
  partial: string,
  [url, ...otherUrls]: readonly string[],
  published: Published['files'][0],
  onBytes: (count: number) => void,
  options: DownloadOptions,
): Promise<void> {
  const { size, sha256 } = published;
  const { fetch = globalThis.fetch, signal } = options;
  let have = existsSync(partial) ? (await stat(partial)).size : 0;
  const failure = (reason: string) =>
    new NearmissError(`Cannot download ${url}: ${reason}. Try again, and it goes on from where it stopped`);
  const rethrow = (error: unknown): never => {
    throw signal?.aborted ? error : failure(messageOf((error as Error).cause ?? error));
  };
  if (have < size) {
    const response = await fetch(url, {
      headers: { 'accept-encoding': 'identity', ...(have > 0 && { range: `bytes=${have}-` }) },
      signal,
    }).catch(rethrow);
    if (REFUSALS.includes(response.status)) {
      await response.body?.cancel();
      if (otherUrls.length > 0) return fetchInto(partial, otherUrls, published, onBytes, options);
      throw new NearmissError(
        `Cannot download ${url}: the server does not give that file (${response.status}). HF_ENDPOINT can name a mirror`,
      );
    }
    if (!response.ok || !response.body) throw failure(`the server answered ${response.status}`);
    // A server may ignore the range.
    if (response.status !== 206) have = 0;
    const file = await open(partial, have > 0 ? 'a' : 'w');
    const reader = response.body.getReader();
    try {
      for (
        let chunk;
        have <= size && (chunk = (await reader.read().catch(rethrow)).value);
        onBytes(Math.min((have += chunk.length), size))
      )
        await file.write(chunk);
    } finally {
      await Promise.all([file.close(), reader.cancel().catch(() => undefined)]);
    }
  }
  if ((await digestOf(partial)) === sha256) return;
  await rm(partial);
  throw new NearmissError(`${url} does not have the checksum that it should, so it was thrown away`);
}

async function digestOf(file: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(file)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}
