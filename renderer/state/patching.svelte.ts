import { messageOf, type EngineClient, type Methods, type PatchRequest } from '../../core/protocol/index.ts';

export interface Inquiry extends PatchRequest {
  /** Absent while it is being looked for. */
  result?: Methods['suggest']['result'];
}

/** The search for changes to the grammar that the user has asked for. */
export class Patching {
  inquiry = $state.raw<Inquiry>();
  private controller = new AbortController();

  constructor(private readonly client: EngineClient) {}

  async start(request: PatchRequest): Promise<void> {
    this.close();
    const { signal } = (this.controller = new AbortController());
    this.inquiry = request;
    const result = await this.client
      .call('suggest', request, { signal })
      .catch((error: unknown) => ({ patches: [], notes: [`${messageOf(error)}.`] }));
    if (!signal.aborted) this.inquiry = { ...request, result };
  }

  close(): void {
    this.controller.abort();
    this.inquiry = undefined;
  }
}
