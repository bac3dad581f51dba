import type { EngineClient } from '../../core/protocol/client.ts';
import type { GrammarSource, Review, ReviewRequest } from '../../core/protocol/protocol.ts';

/** The review waits for a pause in the typing, so that it takes no time from the repairs. */
const PAUSE_MS = 250;

/** The examples' verdicts, the ambiguity and the difference, with the request that they are about. */
export class Reviewer {
  latest = $state.raw<{ request: ReviewRequest; review: Review }>();

  constructor(private readonly client: EngineClient) {}

  /** Gives a function that cancels it. */
  start(request: ReviewRequest): () => void {
    const controller = new AbortController();
    const take = (review: Review) => (this.latest = { request, review });
    const ask = () =>
      this.client.call('review', request, { signal: controller.signal, onProgress: take }).then(take, () => undefined);
    const timer = setTimeout(ask, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }

  /** The review, if it is of these texts. */
  of({ source, includes }: GrammarSource): Review | undefined {
    const { request, review } = this.latest ?? {};
    return request?.grammar.source === source && request.grammar.includes === includes ? review : undefined;
  }
}
