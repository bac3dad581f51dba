// Which view is on show, and what is picked in it. It is stored and shared, so a value that is not known falls back.
import * as v from 'valibot';
import { TABLE_KINDS, type TableKind, type TransformName, type Unfolded } from '../../core/protocol/index.ts';

export const VIEW_GROUPS = {
  Text: ['Tokens', 'Tree', 'Derivation'],
  Grammar: ['Rules', 'Sets', 'Sentences', 'Ambiguity', 'Transform'],
  Intersection: ['Lattice', 'Matrices', 'Chart', 'Expression', 'Automaton', 'Bar-Hillel'],
} as const;
export type StageName = (typeof VIEW_GROUPS)[keyof typeof VIEW_GROUPS][number];

export const TRANSFORM_TITLES: Record<TransformName, string> = {
  'no-useless': 'Remove useless rules',
  'no-empty': 'Remove empty rules',
  'no-unit': 'Remove unit rules',
  cnf: 'Chomsky normal form',
  'no-left-recursion': 'Remove left recursion',
  'left-factored': 'Left-factor',
};

const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const flag = v.fallback(v.boolean(), false);
const maybe = <Schema extends v.GenericSchema>(schema: Schema) => v.fallback(v.optional(schema), undefined);

/** The first is the usual one. */
function oneOf<const Value extends string>(usual: Value, ...others: readonly Value[]) {
  return v.fallback(v.picklist([usual, ...others]), usual);
}

/** How the views are shown, whatever they are of. */
const SWITCHES = v.object({
  view: oneOf<StageName>('Lattice', ...Object.values(VIEW_GROUPS).flat()),
  showsPruning: flag,
  chartAs: oneOf('matrix', 'triangle'),
  chartMode: oneOf('sets', 'bits', 'one'),
  marksUnused: flag,
  marksParikh: flag,
  automaton: oneOf('dfa', 'nfa'),
  treeOf: oneOf('repair', 'snippet'),
  treeForm: oneOf('written', 'chomsky'),
  unfoldsChains: flag,
  derivation: oneOf('leftmost', 'rightmost'),
  transform: oneOf<TransformName>('cnf', ...(Object.keys(TRANSFORM_TITLES) as TransformName[])),
  setsAs: oneOf('sets', 'table', 'items', 'parse'),
  tableKind: oneOf<TableKind>('lalr1', ...(Object.keys(TABLE_KINDS) as TableKind[])),
  seed: v.fallback(v.number(), 1),
  rulesAs: oneOf('railroad', 'graph'),
  sentences: oneOf('shortest', 'random'),
  replaces: flag,
});

/** What is picked in one intersection. States and nonterminals go by name, so that a lesson can name them. */
const PICKS = v.object({
  state: maybe(v.string()),
  /** The last squaring and the last round, if absent. */
  squaring: maybe(count),
  round: maybe(count),
  /** Of a derivation, a transformation or the CYK triangle. The last, if absent. */
  step: maybe(count),
  cell: maybe(v.array(v.string())),
  side: maybe(v.picklist(['adjacency', 'reachability'])),
  nonterminal: maybe(v.string()),
  prefix: maybe(v.array(v.string())),
  /** Of a parse table. */
  conflict: maybe(count),
  row: maybe(count),
  treeIndex: maybe(v.string()),
  page: maybe(v.pipe(v.string(), v.digits())),
});

export type Switches = v.InferOutput<typeof SWITCHES>;
export type Picks = Partial<v.InferOutput<typeof PICKS>> & {
  /** By the ids of nodes, which mean nothing to another engine. So it is neither stored nor shared. */
  unfolded?: Partial<Record<'expression' | 'nfa' | 'dfa', Unfolded>>;
};

export const USUAL_SWITCHES: Switches = v.parse(SWITCHES, {});

export const SCENE = v.object({
  switches: v.fallback(SWITCHES, USUAL_SWITCHES),
  picks: v.fallback(v.partial(PICKS), {}),
  size: oneOf('half', 'closed', 'full'),
  /** The rule that the views of the grammar are of. */
  rule: maybe(v.string()),
  /** The row of the results. */
  selected: v.fallback(count, 0),
});

export type Scene = v.InferOutput<typeof SCENE>;
