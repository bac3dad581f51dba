import {
  LIMITS,
  NearmissError,
  type EngineClient,
  type Span,
  type Subject,
  type ViewData,
  type ViewName,
  type ViewParams,
} from '../../core/protocol/index.ts';
import type { FigureSource } from '../drawing/export.ts';
import type { Results } from './results.svelte.ts';
import { USUAL_SWITCHES, VIEW_GROUPS, type Picks, type Scene, type StageName } from './scene.ts';

/** The bottom half of the window: what it is of, what is picked in it, and what it lights in the editors. */
export class Stage {
  subject = $state.raw<Subject>();
  switches = $state({ ...USUAL_SWITCHES });
  picks = $state.raw<Picks>({});
  size = $state<Scene['size']>('half');
  /** The rule and the text that the visible view points at. */
  pointedRule = $state.raw<Span>();
  pointedText = $state.raw<Span>();
  /** The snippet editor's selection, once the user has moved it. */
  cursor = $state.raw<Span>();
  /** The rule that the views of the grammar are of. */
  rule = $state<string>();
  exportable = $state.raw<FigureSource>();
  /** The grammar and the text that `picks` belong to. With no text, they are for the first that comes. */
  private pickedIn: { source: string; text?: string } = { source: '' };
  private isOfLongText = false;

  constructor(
    readonly client: EngineClient,
    private readonly results: Results,
  ) {}

  /** The selected repair. In valid text there is none, and the views take the text itself. */
  get selection(): { tokens?: readonly string[] } {
    const { selected, answer, selectedIndex } = this.results;
    if (answer?.analysis.mode === 'intersect') return { tokens: answer.analysis.sentences.at(selectedIndex)?.tokens };
    return {
      tokens: selected && selected.distance <= (this.subject?.radius ?? Infinity) ? selected.tokens : undefined,
    };
  }

  /** Where the selected repair first changes the snippet. */
  get editAt(): number | undefined {
    return this.results.selected?.edits.at(0)?.from;
  }

  get scene(): Scene {
    const { switches, picks, size, rule, results } = this;
    const { unfolded, ...lasting } = picks;
    return { switches: { ...switches }, picks: lasting, size, rule, selected: results.selectedIndex };
  }

  /** Sets the scene for a grammar and a text that are about to be shown. */
  enter({ switches, picks, size, rule, selected }: Scene, source: string, text?: string): void {
    Object.assign(this.switches, switches);
    Object.assign(this, { size, rule });
    this.pickIn(source, text, picks);
    this.results.pickWhenAnswered(selected);
  }

  /** The chosen rule, or the first if the grammar has no such rule. */
  ruleAmong(names: readonly string[]): string | undefined {
    return names.find((name) => name === this.rule) ?? names.at(0);
  }

  /** Asks for a view once. */
  async fetch<Name extends ViewName>(name: Name, params: ViewParams<Name>): Promise<ViewData<Name>> {
    const outcome = await this.client.call('view', { subject: this.subject as Subject, name, params });
    if ('tooLarge' in outcome) throw new NearmissError(`This is too large: ${outcome.tooLarge}`);
    return outcome.data as ViewData<Name>;
  }

  show(view: StageName): void {
    if (view !== this.switches.view) this.pick({ step: undefined });
    this.switches.view = view;
    if (this.size === 'closed') this.size = 'half';
  }

  /** The CYK triangle is of the text as it stands, valid or not. */
  get isTriangle(): boolean {
    return (
      this.switches.view === 'Chart' && this.switches.chartAs === 'triangle' && !this.results.answer?.request.against
    );
  }

  showWhyNot(): void {
    this.switches.treeOf = 'snippet';
    this.show('Tree');
  }

  pick(changes: Picks): void {
    this.picks = { ...this.picks, ...changes };
  }

  /** Sets the picks for a text that is about to be shown. */
  pickIn(source: string, text: string | undefined, picks: Picks): void {
    this.pickedIn = { source, text };
    this.picks = picks;
  }

  /** The stages widen to hold the selected repair, which has so many edits. */
  follow(answer: Results['answer'], edits = 0): void {
    if (!answer || answer.analysis.mode === 'failed' || answer.analysis.mode === 'unread')
      return void (this.subject = undefined);
    const { analysis, request } = answer;
    if (analysis.mode !== 'valid') this.makeRoom(analysis.mode === 'regions');
    const reach = edits <= LIMITS.radius.max ? edits : 0;
    const radius =
      analysis.mode === 'repair' && !this.isTriangle
        ? Math.max(analysis.drawnRadius, reach)
        : analysis.mode === 'complete'
          ? undefined
          : 0;
    const { grammar, text, against, options } = request;
    const subject = against ? { grammar, text, against } : { grammar, text, radius, stubs: options.stubs };
    if (JSON.stringify(subject) === JSON.stringify(this.subject)) return;
    const isSame = this.pickedIn.source === grammar.source && (this.pickedIn.text ?? text) === text;
    this.pickIn(grammar.source, text, isSame ? this.picks : {});
    this.pick({ unfolded: undefined });
    this.subject = subject;
  }

  /** A long text has no stages to draw, and needs their room. */
  private makeRoom(isLong: boolean): void {
    if (isLong !== this.isOfLongText && !VIEW_GROUPS.Grammar.some((name) => name === this.switches.view))
      this.size = isLong ? 'closed' : 'half';
    this.isOfLongText = isLong;
  }
}
