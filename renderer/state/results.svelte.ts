import { messageOf } from '../../core/base/errors.ts';
import type { Highlight } from '../../core/grammar/highlight.ts';
import type { Suggestion } from '../../core/language/suggestions.ts';
import type { EngineClient } from '../../core/service/client.ts';
import type { Analysis, AnalysisRequest, GrammarReport, GrammarSource } from '../../core/service/protocol.ts';

/** Why there is no analysis. */
export interface Failure {
  mode: 'failed';
  message: string;
}

/** The engine's latest answers, each with the text that it is about. A new question cancels the one before. */
export class Results {
  check = $state.raw<{ grammar: GrammarSource; report: GrammarReport; failure?: string }>();
  reading = $state.raw<{ text: string; highlights: Highlight[] }>();
  answer = $state.raw<{ request: AnalysisRequest; analysis: Analysis | Failure }>();
  /** Whether a newer answer is on its way. */
  isBusy = $state(false);
  selectedIndex = $state(0);
  private checking = new AbortController();
  private analyzing = new AbortController();

  constructor(private readonly client: EngineClient) {}

  get suggestions(): readonly Suggestion[] {
    const analysis = this.answer?.analysis;
    return analysis && 'suggestions' in analysis ? analysis.suggestions : [];
  }

  /** Gives the report, unless a newer check has replaced this one. */
  async checkGrammar(grammar: GrammarSource): Promise<GrammarReport | undefined> {
    this.checking.abort();
    this.analyzing.abort();
    const { signal } = (this.checking = new AbortController());
    this.isBusy = true;
    try {
      const report = await this.client.call('check', grammar, { signal });
      this.check = { grammar, report };
      return report;
    } catch (error) {
      if (!signal.aborted)
        this.check = {
          grammar,
          report: { usable: false, diagnostics: [], rules: [], examples: [] },
          failure: messageOf(error),
        };
      return undefined;
    }
  }

  async analyze(request: AnalysisRequest): Promise<void> {
    this.analyzing.abort();
    const { signal } = (this.analyzing = new AbortController());
    this.isBusy = true;
    const analysis = await this.client
      .call('analyze', request, {
        signal,
        onProgress: ({ highlights }) => (this.reading = { text: request.text, highlights }),
      })
      .catch((error: unknown): Failure => ({ mode: 'failed', message: messageOf(error) }));
    if (!signal.aborted) this.settle(request, analysis);
  }

  settle(request: AnalysisRequest, analysis: Analysis | Failure): void {
    const before = this.answer?.request;
    const isLongerList = before?.text === request.text && (before.options.top ?? 0) < (request.options.top ?? 0);
    if (!isLongerList) this.selectedIndex = 0;
    this.answer = { request, analysis };
    this.isBusy = false;
  }
}
