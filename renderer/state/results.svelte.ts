import {
  messageOf,
  type Analysis,
  type AnalysisRequest,
  type EngineClient,
  type GrammarReport,
  type GrammarSource,
  type Highlight,
  type Region,
  type Repair,
  type Suggestion,
} from '../../core/protocol/index.ts';
import { aroundKept, regionsAroundKept } from './reordering.ts';

/** Why there is no analysis. */
export interface Failure {
  mode: 'failed';
  message: string;
}

/** A row of the list. A region's has no text or tokens of its own, and a completion has no chance. */
export type Listed = Omit<Suggestion, 'text' | 'tokens'> & Partial<Repair>;

/** What Apply all makes of one region. */
export interface Choice {
  region: Region;
  /** Absent if the region has none. */
  repair?: Listed;
  isGuess: boolean;
}

/** An answer that takes longer than this no longer stands behind the verdict of the one before. */
const PATIENCE_MS = 400;

/**
 * The engine cannot interrupt a compilation, and colours wait behind it. So a grammar whose check is slower than
 * typing is checked only in a pause.
 */
const KEYSTROKE_MS = 100;
const PAUSE_MS = 200;

/** The engine's latest answers, each with the text that it is about. A new question cancels the one before. */
export class Results {
  check = $state.raw<{ grammar: GrammarSource; report: GrammarReport; failure?: string }>();
  reading = $state.raw<{ text: string; highlights: Highlight[] }>();
  answer = $state.raw<{ request: AnalysisRequest; analysis: Analysis | Failure }>();
  /** Whether a newer answer is on its way. */
  isBusy = $state(false);
  /** Whether it has been so for long enough that the last verdict would mislead. */
  isOverdue = $state(false);
  /** Whether a slower and better order of the list is still to come. */
  isDraft = $state(false);
  selectedIndex = $state(0);
  /** Whether the user has asked how the list was made. */
  showsWorkings = $state(false);
  /** Whether the user has turned to the selected row, so that it must not move. */
  private isPicked = false;
  /** The rows that the user has chosen for Apply all, at most one in a region. */
  private chosen = $state.raw<readonly Listed[]>([]);
  /** The row to select in the next full answer. */
  private wanted = 0;
  private onAnswer = (): void => undefined;
  readonly firstAnswer = new Promise<void>((resolve) => (this.onAnswer = resolve));
  private lastCheckMs = 0;
  private patience: number | undefined;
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

  /** Of each region: the selected row, or else the one that was chosen, or else the first. */
  get choices(): Choice[] {
    const analysis = this.answer?.analysis;
    return (analysis?.mode === 'regions' ? analysis.regions : []).map((region) => {
      const rows: readonly Listed[] = region.repairs;
      const repair = [this.selected, ...this.chosen].find((row) => row && rows.includes(row)) ?? rows.at(0);
      return { region, repair, isGuess: !region.sure || repair !== rows[0] };
    });
  }

  /** Whether the answer is the last word on this snippet. */
  isAbout(text: string): boolean {
    return !this.isBusy && this.answer?.request.text === text && !this.answer.request.against;
  }

  /** The selected row stays its region's choice when the selection moves on. */
  choose(): void {
    this.chosen = this.choices.flatMap(({ region, repair }) =>
      repair && (repair !== region.repairs[0] || repair === this.selected || this.chosen.includes(repair))
        ? repair
        : [],
    );
  }

  pick(index: number): void {
    const analysis = this.answer?.analysis;
    const { length } = analysis?.mode === 'intersect' ? analysis.sentences : this.suggestions;
    this.selectedIndex = Math.min(Math.max(index, 0), Math.max(length - 1, 0));
    this.isPicked = true;
  }

  pickWhenAnswered(index: number): void {
    this.wanted = index;
  }

  /** Gives the report, unless a newer check has replaced this one. */
  async checkGrammar(grammar: GrammarSource, { isEdit }: { isEdit: boolean }): Promise<GrammarReport | undefined> {
    this.checking.abort();
    this.analyzing.abort();
    const { signal } = (this.checking = new AbortController());
    this.awaitAnswer();
    try {
      if (isEdit && this.lastCheckMs > KEYSTROKE_MS) await new Promise((resume) => setTimeout(resume, PAUSE_MS));
      const start = performance.now();
      const report = await this.client.call('check', grammar, { signal });
      this.lastCheckMs = performance.now() - start;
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
    this.awaitAnswer();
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
    const keepsPick = this.isPicked && (this.isAskedAgain(request) || this.isLongerList(request));
    if (keepsPick && selected && 'suggestions' in analysis) {
      const suggestions = aroundKept(analysis.suggestions, selected, this.selectedIndex, request.options.top ?? 0);
      this.selectedIndex = Math.min(this.selectedIndex, suggestions.length - 1);
      this.answer = { request, analysis: { ...analysis, suggestions } };
    } else if (keepsPick && before?.mode === 'regions' && analysis.mode === 'regions') {
      const { regions, index } = regionsAroundKept(before.regions, analysis.regions, this.selectedIndex, this.chosen);
      this.answer = { request, analysis: { ...analysis, regions } };
      this.selectedIndex = index;
    } else {
      this.answer = { request, analysis };
      this.selectedIndex = 0;
      this.isPicked = false;
      this.chosen = [];
    }
    clearTimeout(this.patience);
    this.isBusy = this.isOverdue = false;
    this.isDraft = isDraft;
    this.onAnswer();
    if (isDraft) return;
    if (this.wanted > 0 && !this.isPicked) this.pick(this.wanted);
    this.wanted = 0;
  }

  private awaitAnswer(): void {
    if (!this.isBusy) this.patience = window.setTimeout(() => (this.isOverdue = true), PATIENCE_MS);
    this.isBusy = true;
  }

  private isAskedAgain(request: AnalysisRequest): boolean {
    return JSON.stringify(this.answer?.request) === JSON.stringify(request);
  }

  private isLongerList({ text, options }: AnalysisRequest): boolean {
    const before = this.answer?.request;
    return before?.text === text && (before.options.top ?? 0) < (options.top ?? 0);
  }
}
