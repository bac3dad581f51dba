import {
  LIMITS,
  NearmissError,
  type DerivationOrder,
  type EngineClient,
  type Span,
  type Subject,
  type TableKind,
  type TransformName,
  type Unfolded,
  type ViewData,
  type ViewName,
  type ViewParams,
} from '../../core/protocol/index.ts';
import type { FigureSource } from '../drawing/export.ts';
import type { ChartMode } from '../pictures/chart.ts';
import type { Side } from '../pictures/closure.ts';
import type { Results } from './results.svelte.ts';

export const VIEW_GROUPS = {
  Text: ['Tokens', 'Tree', 'Derivation'],
  Grammar: ['Rules', 'Sets', 'Sentences', 'Ambiguity', 'Transform'],
  Intersection: ['Lattice', 'Matrices', 'Chart', 'Expression', 'Automaton', 'Bar-Hillel'],
} as const;
export type StageName = (typeof VIEW_GROUPS)[keyof typeof VIEW_GROUPS][number];

/** What is picked in one intersection. States and nonterminals go by name, so that a lesson can name them. */
export interface Picks {
  state?: string;
  /** The last squaring and the last round, if absent. */
  squaring?: number;
  round?: number;
  /** Of a derivation, a transformation or the CYK triangle. The last, if absent. */
  step?: number;
  cell?: readonly string[];
  side?: Side;
  nonterminal?: string;
  prefix?: readonly string[];
  /** Of a parse table. */
  conflict?: number;
  row?: number;
  treeIndex?: string;
  page?: string;
  unfolded?: Partial<Record<'expression' | 'nfa' | 'dfa', Unfolded>>;
}

/** How the views are shown, whatever they are of. */
export interface Switches {
  view: StageName;
  showsPruning: boolean;
  chartAs: 'matrix' | 'triangle';
  chartMode: ChartMode;
  marksUnused: boolean;
  marksParikh: boolean;
  automaton: 'nfa' | 'dfa';
  treeOf: 'repair' | 'snippet';
  treeForm: 'written' | 'chomsky';
  unfoldsChains: boolean;
  derivation: DerivationOrder;
  transform: TransformName;
  setsAs: 'sets' | 'table' | 'items' | 'parse';
  tableKind: TableKind;
  seed: number;
  rulesAs: 'railroad' | 'graph';
  sentences: 'shortest' | 'random';
  replaces: boolean;
}

export const USUAL_SWITCHES: Switches = {
  view: 'Lattice',
  showsPruning: false,
  chartAs: 'matrix',
  chartMode: 'sets',
  marksUnused: false,
  marksParikh: false,
  automaton: 'dfa',
  treeOf: 'repair',
  treeForm: 'written',
  unfoldsChains: false,
  derivation: 'leftmost',
  transform: 'cnf',
  setsAs: 'sets',
  tableKind: 'lalr1',
  seed: 1,
  rulesAs: 'railroad',
  sentences: 'shortest',
  replaces: false,
};

/** The bottom half of the window: what it is of, what is picked in it, and what it lights in the editors. */
export class Stage {
  subject = $state.raw<Subject>();
  switches = $state({ ...USUAL_SWITCHES });
  picks = $state.raw<Picks>({});
  size = $state<'closed' | 'half' | 'full'>('half');
  /** The rule and the text that the visible view points at. */
  pointedRule = $state.raw<Span>();
  pointedText = $state.raw<Span>();
  /** The snippet editor's selection, once the user has moved it. */
  cursor = $state.raw<Span>();
  /** The rule that the views of the grammar are of. */
  rule = $state<string>();
  exportable = $state.raw<FigureSource>();
  /** The grammar and the text that `picks` belong to. */
  private pickedIn = '';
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
  pickIn(source: string, text: string, picks: Picks): void {
    this.pickedIn = `${source}\0${text}`;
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
    if (this.pickedIn !== `${subject.grammar.source}\0${subject.text}`)
      this.pickIn(subject.grammar.source, subject.text, {});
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
