import { messageOf } from '../../core/base/errors.ts';
import type { Highlight } from '../../core/notations/roles.ts';
import type { Repair } from '../../core/repair/region.ts';
import type { Suggestion } from '../../core/repair/suggestions.ts';
import type { EngineClient } from '../../core/protocol/client.ts';
import type { Analysis, AnalysisRequest, GrammarReport, GrammarSource } from '../../core/protocol/protocol.ts';
import { aroundKept, regionsAroundKept } from './reordering.ts';

/** Why there is no analysis. */
export interface Failure {
  mode: 'failed';
  message: string;
}

/** A row of the list. A region's has no text or tokens of its own, and a completion has no chance. */
export type Listed = Omit<Suggestion, 'text' | 'tokens'> & Partial<Repair>;

/** The engine's latest answers, each with the text that it is about. A new question cancels the one before. */
export class Results {
  check = $state.raw<{ grammar: GrammarSource; report: GrammarReport; failure?: string }>();
  reading = $state.raw<{ text: string; highlights: Highlight[] }>();
  answer = $state.raw<{ request: AnalysisRequest; analysis: Analysis | Failure }>();
  /** Whether a newer answer is on its way. */
  isBusy = $state(false);
  /** Whether a slower and better order of the list is still to come. */
  isDraft = $state(false);
  selectedIndex = $state(0);
  /** Whether the user has asked how the list was made. */
  showsWorkings = $state(false);
  /** Whether the user has turned to the selected row, so that it must not move. */
  private isPicked = false;
  private checking = new AbortController();
  private analyzing = new AbortController();

  constructor(private readonly client: EngineClient) {}

  get suggestions(): readonly Listed[] {
    const analysis = this.answer?.analysis;
    if (analysis?.mode === 'regions') return analysis.regions.flatMap(({ repairs }) => repairs);
    return analysis && 'suggestions' in analysis ? analysis.suggestions : [];
  }

  get selected(): Listed | undefined {
    return this.suggestions.at(this.selectedIndex);
  }

  pick(index: number): void {
    const analysis = this.answer?.analysis;
    const { length } = analysis?.mode === 'intersect' ? analysis.sentences : this.suggestions;
    this.selectedIndex = Math.min(Math.max(index, 0), Math.max(length - 1, 0));
    this.isPicked = true;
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
          report: { usable: false, diagnostics: [], rules: [], examples: [], settings: [] },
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
        onProgress: (foretaste) => {
          if ('highlights' in foretaste) this.reading = { text: request.text, ...foretaste };
          // A list that is only growing is not put back in the counts' order meanwhile.
          else if (!this.isLongerList(request)) this.settle(request, foretaste.draft, true);
        },
      })
      .catch((error: unknown): Failure => ({ mode: 'failed', message: messageOf(error) }));
    if (!signal.aborted) this.settle(request, analysis);
  }

  settle(request: AnalysisRequest, analysis: Analysis | Failure, isDraft = false): void {
    const before = this.answer?.analysis;
    const selected = before && 'suggestions' in before ? before.suggestions.at(this.selectedIndex) : undefined;
    const isSameList = this.answer?.request === request || this.isLongerList(request);
    if (isSameList && this.isPicked && selected && 'suggestions' in analysis) {
      const suggestions = aroundKept(analysis.suggestions, selected, this.selectedIndex, request.options.top ?? 0);
      this.selectedIndex = Math.min(this.selectedIndex, suggestions.length - 1);
      this.answer = { request, analysis: { ...analysis, suggestions } };
    } else if (isSameList && this.isPicked && before?.mode === 'regions' && analysis.mode === 'regions') {
      const { index, ...kept } = regionsAroundKept(before.regions, analysis, this.selectedIndex);
      [this.answer, this.selectedIndex] = [{ request, analysis: { ...analysis, ...kept } }, index];
    } else [this.answer, this.selectedIndex, this.isPicked] = [{ request, analysis }, 0, false];
    [this.isBusy, this.isDraft] = [false, isDraft];
  }

  private isLongerList({ text, options }: AnalysisRequest): boolean {
    const before = this.answer?.request;
    return before?.text === text && (before.options.top ?? 0) < (options.top ?? 0);
  }
}
