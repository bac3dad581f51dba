import { LIMITS } from '../../core/base/limits.ts';
import type { Span } from '../../core/base/text.ts';
import type { EngineClient } from '../../core/service/client.ts';
import type { Subject } from '../../core/service/protocol.ts';
import type { Unfolded } from '../../core/views/folding.ts';
import type { Exportable } from '../drawing/export.ts';
import type { ChartMode } from '../pictures/chart.ts';
import type { Side } from '../pictures/closure.ts';
import type { Results } from './results.svelte.ts';

export const STAGES = ['Lattice', 'Matrices', 'Chart', 'Expression', 'Automaton', 'Tree'] as const;
export const GRAMMAR_STAGES = ['Normal form', 'Bar-Hillel', 'Rules', 'Sentences', 'Ambiguity'] as const;
export type StageName = (typeof STAGES | typeof GRAMMAR_STAGES)[number];

/** What is picked in one intersection. States and nonterminals go by name, so that a lesson can name them. */
export interface Picks {
  state?: string;
  /** The last squaring and the last round, if absent. */
  squaring?: number;
  round?: number;
  cell?: readonly string[];
  side?: Side;
  nonterminal?: string;
  prefix?: readonly string[];
  treeIndex?: string;
  page?: string;
  unfolded?: Partial<Record<'expression' | 'nfa' | 'dfa', Unfolded>>;
}

/** How the views are shown, whatever they are of. */
export interface Switches {
  view: StageName;
  showsPruning: boolean;
  chartMode: ChartMode;
  marksUnused: boolean;
  marksParikh: boolean;
  automaton: 'nfa' | 'dfa';
  treeOf: 'repair' | 'snippet';
  treeForm: 'written' | 'chomsky';
  normalStep: number;
  seed: number;
  rulesAs: 'railroad' | 'graph';
  sentences: 'shortest' | 'random';
  replaces: boolean;
}

export const USUAL_SWITCHES: Switches = {
  view: 'Lattice',
  showsPruning: false,
  chartMode: 'sets',
  marksUnused: false,
  marksParikh: false,
  automaton: 'dfa',
  treeOf: 'repair',
  treeForm: 'written',
  normalStep: 5,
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
  exportable = $state.raw<() => Exportable | undefined>();
  /** The grammar and the text that `picks` belong to. */
  private pickedIn = '';
  private isOfLongText = false;

  constructor(
    readonly client: EngineClient,
    private readonly results: Results,
  ) {}

  /** The selected repair. In valid text there is none, and the views take the text itself. */
  get selection(): { tokens?: readonly string[] } {
    const { selected } = this.results;
    return {
      tokens: selected && selected.distance <= (this.subject?.radius ?? Infinity) ? selected.tokens : undefined,
    };
  }

  /** The chosen rule, or the first if the grammar has no such rule. */
  ruleAmong(names: readonly string[]): string | undefined {
    return names.find((name) => name === this.rule) ?? names.at(0);
  }

  showWhyNot(): void {
    Object.assign(this.switches, { view: 'Tree', treeOf: 'snippet' });
    if (this.size === 'closed') this.size = 'half';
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
    if (!answer || answer.analysis.mode === 'failed') return void (this.subject = undefined);
    const { analysis, request } = answer;
    if (analysis.mode !== 'valid') this.makeRoom(analysis.mode === 'regions');
    const reach = edits <= LIMITS.radius.max ? edits : 0;
    const radius =
      analysis.mode === 'repair' ? Math.max(analysis.drawnRadius, reach) : analysis.mode === 'complete' ? undefined : 0;
    const subject = { grammar: request.grammar, text: request.text, radius, stubs: request.options.stubs };
    if (JSON.stringify(subject) === JSON.stringify(this.subject)) return;
    if (this.pickedIn !== `${subject.grammar.source}\0${subject.text}`)
      this.pickIn(subject.grammar.source, subject.text, {});
    this.pick({ unfolded: undefined });
    this.subject = subject;
  }

  /** A long text has no stages to draw, and needs their room. */
  private makeRoom(isLong: boolean): void {
    if (isLong !== this.isOfLongText && STAGES.some((name) => name === this.switches.view))
      this.size = isLong ? 'closed' : 'half';
    this.isOfLongText = isLong;
  }
}
