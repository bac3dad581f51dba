import { messageOf, NearmissError } from '../base/errors.ts';
import { notationFor } from '../notations/guess.ts';
import type { EngineMethods } from './methods.ts';
import type { Call, Reply, Request } from '../protocol/messages.ts';
import { amend, partsOf, rename, scan } from './sources.ts';

/** The engine's end of one connection. Every call that is not cancelled is answered, even if with an error. */
export class EngineConnection {
  private readonly running = new Map<number, AbortController>();

  constructor(
    private readonly methods: EngineMethods,
    private readonly send: (reply: Reply) => void,
  ) {}

  receive(message: unknown): void {
    if (typeof (message as Partial<Request> | null)?.id !== 'number') return;
    const request = message as Request;
    if (request.method === 'cancel') this.running.get(request.id)?.abort();
    else void this.answer(request);
  }

  close(): void {
    for (const controller of this.running.values()) controller.abort();
  }

  private async answer(call: Call): Promise<void> {
    const { id } = call;
    const controller = new AbortController();
    this.running.set(id, controller);
    try {
      // When calls have piled up, this lets their cancellations arrive before any work is spent on them.
      await new Promise((resume) => setTimeout(resume));
      controller.signal.throwIfAborted();
      this.send({ id, result: await this.dispatch(call, controller.signal) });
    } catch (error) {
      if (!controller.signal.aborted) this.send({ id, error: messageOf(error) });
    } finally {
      this.running.delete(id);
    }
  }

  private dispatch(call: Call, signal: AbortSignal): unknown {
    const tell = (progress: unknown) => this.send({ id: call.id, progress });
    switch (call.method) {
      case 'languages':
        return this.methods.builtins;
      case 'check':
        return this.methods.check(call.params, signal);
      case 'review':
        return this.methods.review(call.params, signal, tell);
      case 'describe':
        return this.methods.describe(call.params, signal);
      case 'next':
        return this.methods.next(call.params, signal);
      case 'convert':
        return this.methods.convert(call.params);
      case 'export':
        return this.methods.export(call.params);
      case 'corpus':
        return this.methods.corpus(call.params, signal, tell);
      case 'grade':
        return this.methods.grade(call.params, signal);
      case 'suggest':
        return this.methods.suggest(call.params, signal);
      case 'scan':
        return scan(call.params);
      case 'rename':
        return rename(call.params);
      case 'notation':
        return notationFor(call.params.name, call.params.text);
      case 'parts':
        return partsOf(call.params);
      case 'amend':
        return amend(call.params);
      case 'analyze':
        return this.methods.analyze(call.params, signal, tell);
      case 'model':
        return this.methods.model(call.params, signal, tell);
      case 'learn':
        return this.methods.learn(call.params, signal, tell);
      case 'view':
        return this.methods.view(call.params, signal, tell);
      default:
        throw new NearmissError(`The engine has no method ${String((call as Request).method)}`);
    }
  }
}
