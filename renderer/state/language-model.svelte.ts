import { messageOf, type EngineClient } from '../../core/protocol/index.ts';

/** The user's choice of a model for second opinions. */
export class LanguageModel {
  /** Undefined while it is off. */
  folder = $state<string>();
  /** From 0 to 1, while a model is being fetched or loaded. */
  progress = $state<number>();
  problem = $state<string>();
  private controller = new AbortController();

  constructor(private readonly client: EngineClient) {}

  /** Without a folder, it downloads the default model. A model is taken only once it has run. */
  async use(folder?: string): Promise<void> {
    this.turnOff();
    const { signal } = (this.controller = new AbortController());
    this.progress = 0;
    try {
      this.folder = await this.client.call(
        'model',
        { folder },
        { signal, onProgress: (share) => (this.progress = share) },
      );
    } catch (error) {
      if (!signal.aborted) this.problem = messageOf(error);
    }
    if (!signal.aborted) this.progress = undefined;
  }

  turnOff(): void {
    this.controller.abort();
    this.folder = this.progress = this.problem = undefined;
  }
}
