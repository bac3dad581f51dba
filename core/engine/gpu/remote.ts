// A GPU in another process, reached through a message port. In Electron, only a window has WebGPU.
import { messageOf } from '../../base/errors.ts';
import { DeviceError, TooLargeError, type Adapter, type Gpu, type GpuAnswer, type GpuQuery } from './search.ts';

/** A query whose tables are named by the slots that they were sent to. */
interface SlottedQuery extends Omit<GpuQuery, 'grammar' | 'ngram'> {
  grammar: Omit<GpuQuery['grammar'], 'words'>;
  slots: { grammar: number; ngram: number };
}

type Call = { method: 'adapter' | 'prepare' } | { method: 'search'; query: SlottedQuery };

export type GpuRequest =
  (Call & { id: number }) | { method: 'cancel'; id: number } | { method: 'keep'; slot: number; words: Uint32Array };

export type GpuReply = { id: number } & ({ result: unknown } | { error: string; isTooLarge: boolean });

/** Connects to a GPU. Messages that are sent before the connection is up must be queued in order. */
export type Dial = (receive: (reply: GpuReply) => void, onClose: () => void) => (request: GpuRequest) => void;

const SLOTS = 8;

interface Line {
  send(request: GpuRequest): void;
  /** The slot of each table that the far end has, most recently used last. */
  slots: Map<Uint32Array, number>;
}

export class RemoteGpu implements Gpu {
  private line: Line | undefined;
  private known: Adapter | undefined;
  private readonly pending = new Map<number, (reply: GpuReply) => void>();
  private nextId = 0;

  constructor(private readonly dial: Dial) {}

  async adapter(): Promise<Adapter | undefined> {
    return (this.known ??= await this.call<Adapter | undefined>({ method: 'adapter' }));
  }

  prepare(): Promise<void> {
    return this.call({ method: 'prepare' });
  }

  search({ grammar: { words, ...grammar }, ngram, ...rest }: GpuQuery, signal?: AbortSignal): Promise<GpuAnswer> {
    const slots = { grammar: this.slotOf(words), ngram: this.slotOf(ngram) };
    return this.call({ method: 'search', query: { ...rest, grammar, slots } }, signal);
  }

  private connected(): Line {
    return (this.line ??= {
      slots: new Map(),
      send: this.dial(
        (reply) => this.pending.get(reply.id)?.(reply),
        () => {
          this.line = undefined;
          for (const [id, settle] of this.pending) settle({ id, error: "The GPU's window closed", isTooLarge: false });
        },
      ),
    });
  }

  private slotOf(words: Uint32Array): number {
    const { slots, send } = this.connected();
    let slot = slots.get(words);
    if (slot === undefined) {
      const [[oldest, itsSlot] = [words, 0]] = slots;
      slot = slots.size < SLOTS ? slots.size : itsSlot;
      if (slots.size === SLOTS) slots.delete(oldest);
      send({ method: 'keep', slot, words });
    }
    slots.delete(words);
    slots.set(words, slot);
    return slot;
  }

  private call<Result>(call: Call, signal?: AbortSignal): Promise<Result> {
    const { send } = this.connected();
    const id = this.nextId++;
    const cancel = () => send({ method: 'cancel', id });
    return new Promise((resolve, reject) => {
      this.pending.set(id, (reply) => {
        this.pending.delete(id);
        signal?.removeEventListener('abort', cancel);
        if ('result' in reply) resolve(reply.result as Result);
        else reject(signal?.reason ?? new (reply.isTooLarge ? TooLargeError : DeviceError)(reply.error));
      });
      signal?.addEventListener('abort', cancel);
      send({ ...call, id });
    });
  }
}

/** The serving side. It replies to every call, even a cancelled one. */
export function serveGpu(gpu: Gpu, send: (reply: GpuReply) => void): (request: GpuRequest) => void {
  const tables: Uint32Array[] = [];
  const running = new Map<number, AbortController>();
  const answer = async (call: Call & { id: number }) => {
    if (call.method !== 'search') return gpu[call.method]();
    const { slots, grammar, ...rest } = call.query;
    const controller = new AbortController();
    running.set(call.id, controller);
    const query = { ...rest, grammar: { ...grammar, words: tables[slots.grammar] }, ngram: tables[slots.ngram] };
    return gpu.search(query, controller.signal).finally(() => running.delete(call.id));
  };
  return (request) => {
    if (request.method === 'keep') tables[request.slot] = request.words;
    else if (request.method === 'cancel') running.get(request.id)?.abort();
    else
      answer(request).then(
        (result) => send({ id: request.id, result: result ?? undefined }),
        (error: unknown) =>
          send({ id: request.id, error: messageOf(error), isTooLarge: error instanceof TooLargeError }),
      );
  };
}
