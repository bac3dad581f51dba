import { messageOf, type EngineClient, type Methods } from '../../core/protocol/index.ts';

/** It waits for a pause in the typing, so that it takes no time from the repairs. */
const PAUSE_MS = 300;

/** A question about many files, which is asked again as the grammar is edited. */
export class Rerun<Name extends 'corpus' | 'grade'> {
  /** It stays while the next is worked out, unless that is of another `owner`. */
  latest = $state.raw<{ request: Methods[Name]['params']; result?: Methods[Name]['result']; failure?: string }>();
  isBusy = $state(false);
  private owner: object | undefined;

  constructor(
    private readonly client: EngineClient,
    private readonly method: Name,
  ) {}

  /** Gives a function that cancels it. */
  start(owner: object, request: Methods[Name]['params']): () => void {
    const controller = new AbortController();
    const { signal } = controller;
    const isNew = owner !== this.owner;
    if (isNew) this.latest = undefined;
    this.owner = owner;
    this.isBusy = true;
    const ask = async () => {
      const onProgress = (result: Methods[Name]['progress']) => (this.latest = { request, result });
      const outcome = await this.client.call(this.method, request, { signal, onProgress }).then(
        (result) => ({ result }),
        (error: unknown) => ({ failure: messageOf(error) }),
      );
      if (signal.aborted) return;
      this.latest = { request, ...outcome };
      this.isBusy = false;
    };
    const timer = setTimeout(ask, isNew ? 0 : PAUSE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
      this.isBusy = false;
    };
  }
}
