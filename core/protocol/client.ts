import { NearmissError } from '../base/errors.ts';
import { enforceLimit, LIMITS } from '../base/limits.ts';
import type { Call, Method, Methods, Reply, Request } from './messages.ts';

interface Pending {
  call: Call;
  /** How many engines it has been sent to. */
  attempts: number;
  onProgress?(progress: unknown): void;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** A call that has outlived this many engines is taken to be what kills them. */
const MOST_ATTEMPTS = 2;
const STOPPED_TWICE =
  `The engine stopped twice on this input. It may take ${LIMITS.memoryMegabytes.max.toLocaleString('en-US')} MB, ` +
  `and ${LIMITS.silentSeconds.max} s for one step. Try a shorter text or a smaller radius.`;

/** A window's end of the connection. Calls wait for an engine, and are repeated if it is replaced. */
export class EngineClient {
  private readonly pending = new Map<number, Pending>();
  private send: ((request: Request) => void) | undefined;
  private nextId = 0;
  private lastCause = STOPPED_TWICE;

  /** Takes the line to a new engine. */
  connect(send: (request: Request) => void): void {
    this.send = send;
    for (const pending of this.pending.values()) this.transmit(pending);
  }

  /** `cause` is why the engine stopped, if the host knows. */
  disconnect(cause = STOPPED_TWICE): void {
    this.send = undefined;
    this.lastCause = cause;
  }

  call<M extends Method>(
    method: M,
    params: Methods[M]['params'],
    { signal, onProgress }: { signal?: AbortSignal; onProgress?: (progress: Methods[M]['progress']) => void } = {},
  ): Promise<Methods[M]['result']> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      enforceLengths(params);
      const id = this.nextId++;
      const pending: Pending = { call: { id, method, params } as Call, attempts: 0, onProgress, resolve, reject };
      this.pending.set(id, pending);
      signal?.addEventListener('abort', () => {
        if (this.pending.delete(id)) this.send?.({ id, method: 'cancel' });
        pending.reject(signal.reason);
      });
      this.transmit(pending);
    });
  }

  receive(reply: Reply): void {
    const pending = this.pending.get(reply.id);
    if (!pending) return;
    if ('progress' in reply) return pending.onProgress?.(reply.progress);
    this.pending.delete(reply.id);
    if ('error' in reply) pending.reject(new NearmissError(reply.error));
    else pending.resolve(reply.result);
  }

  private transmit(pending: Pending): void {
    if (!this.send) return;
    if (pending.attempts++ < MOST_ATTEMPTS) this.send(pending.call);
    else this.receive({ id: pending.call.id, error: this.lastCause });
  }
}

/** The engine would refuse these too, but only once they had been copied to it. */
function enforceLengths(params: unknown): void {
  const { text, source, grammar, subject } = (params ?? {}) as Record<string, unknown>;
  if (typeof text === 'string') enforceLimit('textLength', text.length);
  if (typeof source === 'string') enforceLimit('grammarLength', source.length);
  for (const part of [grammar, subject]) if (part) enforceLengths(part);
}
