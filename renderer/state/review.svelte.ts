import {
  messageOf,
  type Diagnostic,
  type EngineClient,
  type GrammarSource,
  type Review,
  type ReviewRequest,
} from '../../core/protocol/index.ts';

/** The review waits for a pause in the typing, so that it takes no time from the repairs. */
const PAUSE_MS = 250;

/** The examples' verdicts, the ambiguity and the difference, with the request that they are about. */
export class Reviewer {
  latest = $state.raw<{ request: ReviewRequest; review: Review }>();

  constructor(private readonly client: EngineClient) {}

  /** Gives a function that cancels it. */
  start(request: ReviewRequest): () => void {
    const controller = new AbortController();
    const { signal } = controller;
    let known: Review = { verdicts: [], diagnostics: [] };
    const take = (review: Review) => {
      known = review;
      this.latest = { request, review };
    };
    const fail = (error: unknown) => {
      if (!signal.aborted) take({ ...known, diagnostics: [...known.diagnostics, unfinished(error)] });
    };
    const ask = () => this.client.call('review', request, { signal, onProgress: take }).then(take, fail);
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

/** Without it, a review that broke off would look like one that found no fault. */
function unfinished(error: unknown): Diagnostic {
  const message = `The grammar's tests and its search for ambiguity did not finish: ${messageOf(error).replace(/\.$/, '')}`;
  return { kind: 'unfinished', severity: 'warning', message, from: 0, to: 0, line: 1, column: 1 };
}
