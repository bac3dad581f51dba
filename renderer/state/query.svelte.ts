import { untrack } from 'svelte';
import { messageOf, type Subject, type ViewData, type ViewName, type ViewParams } from '../../core/protocol/index.ts';
import type { Stage } from './stage.svelte.ts';

export interface QueryStatus {
  /** What the engine is doing, while the data is of an earlier subject. */
  readonly activity: string | undefined;
  readonly problem: { message: string; isTooLarge: boolean } | undefined;
}

/**
 * Keeps one view's data following the subject, for as long as the component that made it lives. A new subject
 * cancels the request. New parameters wait for it, so that a scrubbed slider still sees frames.
 */
export class Query<Name extends ViewName> implements QueryStatus {
  /** The latest, which may be of an earlier subject. */
  data = $state.raw<ViewData<Name>>();
  subject = $state.raw<Subject>();
  activity = $state<string>();
  problem = $state.raw<QueryStatus['problem']>();
  private running: { subject: Subject; controller: AbortController; next?: string } | undefined;

  /** While `params` gives undefined, nothing is asked. */
  constructor(
    private readonly stage: Stage,
    private readonly name: Name,
    params: () => ViewParams<Name> | undefined,
  ) {
    const wanted = $derived(JSON.stringify(params()) as string | undefined);
    $effect(() => {
      const { subject } = stage;
      const json = wanted;
      untrack(() => this.ask(subject, json));
    });
    $effect(() => () => this.running?.controller.abort());
  }

  /** The data, if it is of the same subject as another query's. Indices from two subjects do not mix. */
  beside(other: { subject: Subject | undefined }): ViewData<Name> | undefined {
    return this.subject === other.subject ? this.data : undefined;
  }

  private ask(subject: Subject | undefined, json: string | undefined): void {
    if (subject && json && this.running?.subject === subject) return void (this.running.next = json);
    this.running?.controller.abort();
    this.running = undefined;
    if (subject && json) void this.run(subject, json);
    else this.data = this.subject = this.activity = this.problem = undefined;
  }

  private async run(subject: Subject, json: string): Promise<void> {
    const running: NonNullable<typeof this.running> = (this.running = { subject, controller: new AbortController() });
    const { signal } = running.controller;
    if (this.subject !== subject) this.activity = 'Working';
    const request = { subject, name: this.name, params: JSON.parse(json) as unknown };
    const outcome = await this.stage.client
      .call('view', request, { signal, onProgress: (activity) => (this.activity = activity) })
      .catch((error: unknown) => ({ failure: messageOf(error) }));
    if (signal.aborted) return;
    this.running = this.activity = undefined;
    this.subject = subject;
    this.data = 'data' in outcome ? (outcome.data as ViewData<Name>) : undefined;
    this.problem =
      'data' in outcome
        ? undefined
        : { message: 'tooLarge' in outcome ? outcome.tooLarge : outcome.failure, isTooLarge: 'tooLarge' in outcome };
    if (running.next) void this.run(subject, running.next);
  }
}
