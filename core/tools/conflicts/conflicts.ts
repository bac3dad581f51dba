// A table's conflicts, told in the grammar's own rules.
import type { Work } from '../../base/budget.ts';
import { bucketed } from '../../base/collections.ts';
import { LimitError } from '../../base/errors.ts';
import { plural, type Span } from '../../base/text.ts';
import type { Grammar, Word } from '../../grammar/grammar.ts';
import { shortestOf } from '../../grammar/shortest.ts';
import { spellingsOf } from '../../lexer/spellings.ts';
import type { TreeNode, Trees } from '../../parsers/trees.ts';
import { ambiguityOf, bounded } from '../sentences/searches.ts';
import { approachOf, pathsIn, type Approach } from './approach.ts';
import { causeOf, type Cause } from './causes.ts';
import { ruleText, type TableForm } from '../../parsers/tables/form.ts';
import { TABLE_KINDS, type TableKind } from '../../parsers/tables/kinds.ts';
import { clashesIn, tableOf, type Action, type Clash, type Table } from '../../parsers/tables/table.ts';

export interface Conflict {
  /** An LL table's conflict is between two predictions. */
  kind: 'shift/reduce' | 'reduce/reduce' | 'predict/predict';
  /** The row: an LR state's number, or the index of an LL table's nonterminal. */
  state: number;
  token: string;
  /** What the parser could do, and the place of each one's rule. */
  choices: (Span & { action: string })[];
  /** The tokens of a shortest text after which it is met. */
  prefix: string[];
  /** `merging` also stands for the blur of FOLLOW sets, or of no lookahead at all. */
  cause: Cause['cause'];
  explanation: string;
  /** For an ambiguity: a sentence, and two of its trees in brackets. */
  sentence?: string[];
  trees?: string[];
  /** The same two, to draw. */
  drawings?: ConflictNode[][];
}

/** Parents come first. The span is in tokens. */
export interface ConflictNode extends Span {
  name: string;
  /** An index into the list, or -1. */
  parent: number;
  /** A token's spelling. */
  text?: string;
  /** Whether the other tree lacks it. */
  differs: boolean;
}

export interface Counts {
  shiftReduce: number;
  reduceReduce: number;
}

/** For each conflict. */
const SEARCH_MS = 400;

/** As Bison counts them. In an LL table, each rule too many in a cell counts as a reduce/reduce conflict would. */
export function countsOf(clashes: readonly Clash[]): Counts {
  const shifts = ({ actions }: Clash) => Number(actions[0].kind === 'shift' || actions[0].kind === 'accept');
  return {
    shiftReduce: clashes.reduce((sum, clash) => sum + shifts(clash), 0),
    reduceReduce: clashes.reduce((sum, clash) => sum + clash.actions.length - shifts(clash) - 1, 0),
  };
}

/** Null where the table is past its limit. */
export function* classesOf(grammar: Grammar): Work<Record<TableKind, boolean | null>> {
  const isIn = function* (kind: TableKind) {
    return clashesIn(yield* tableOf(grammar, kind)).next().done === true;
  };
  const classes = {
    ll1: yield* isIn('ll1'),
    lr0: yield* isIn('lr0'),
    slr1: yield* isIn('slr1'),
    lalr1: yield* isIn('lalr1'),
  };
  // Merging states makes no shift/reduce conflict.
  if (classes.lalr1 || countsOf([...clashesIn(yield* tableOf(grammar, 'lalr1'))]).shiftReduce > 0)
    return { ...classes, lr1: classes.lalr1 };
  try {
    return { ...classes, lr1: yield* isIn('lr1') };
  } catch (error) {
    if (error instanceof LimitError) return { ...classes, lr1: null };
    throw error;
  }
}

/** Without `searches`, its cause is not looked for. */
export function* conflictOf(grammar: Grammar, table: Table, clash: Clash, searches = true): Work<Conflict> {
  const { form, kind, rows } = table;
  const { row, terminal, actions } = clash;
  const found: { approach?: Approach; cause?: Cause } = {};
  const search = function* () {
    found.cause = yield* causeOf(table, clash, (found.approach = yield* approachOf(table, clash)));
  };
  if (searches) yield* bounded(search(), SEARCH_MS);
  const { cause = { cause: 'unknown' } } = found;
  const before =
    found.approach?.before ?? (kind === 'll1' ? (yield* approachOf(table, clash)).before : pathsIn(table)[rows[row]]);
  const checked = cause.cause === 'unknown' && searches ? (yield* ambiguityOf(grammar)()).checkedUpTo : -1;
  const namesIn = (word: Word) => word.split('').map((unit) => form.names[unit.charCodeAt(0)]);
  return {
    kind: kind === 'll1' ? 'predict/predict' : actions[0].kind === 'reduce' ? 'reduce/reduce' : 'shift/reduce',
    state: row,
    token: form.names[terminal],
    choices: actions.map((action) => choiceOf(table, clash, action)),
    prefix: namesIn(shortestOf(form).wordOf(before)),
    cause: cause.cause,
    explanation: searches
      ? explanationOf(cause, kind, checked)
      : 'Its cause was not looked for, since there are so many',
    ...(cause.cause === 'ambiguity' && {
      sentence: namesIn(cause.sentence),
      trees: [0n, cause.trees.numbered - 1n].map((index) => bracketed(form, cause.trees, index)),
      drawings: drawingsOf(grammar, form, cause.trees),
    }),
  };
}

function choiceOf(
  { form, states, rows }: Table,
  { row, terminal }: Clash,
  { kind, to }: Action,
): Conflict['choices'][0] {
  if (kind === 'reduce' || kind === 'expand')
    return { ...form.rules[to].origin, action: `${kind} ${ruleText(form, to)}` };
  const [{ rule, dot }] = states[states[rows[row]].next.get(terminal) as number].kernel;
  return { ...form.rules[rule].origin, action: kind === 'accept' ? kind : `shift ${ruleText(form, rule, dot - 1)}` };
}

function explanationOf(cause: Cause, kind: TableKind, checkedUpTo: number): string {
  switch (cause.cause) {
    case 'ambiguity':
      return `The grammar is ambiguous${cause.trees.count === 'Infinity' ? ', since a rule can derive itself' : ''}, so no lookahead would help`;
    case 'lookahead':
      return `It needs more lookahead. After this text ${cause.tokens} tokens would decide, though after a longer one it may take more`;
    case 'left-recursion':
      return 'The rule is left-recursive, so no lookahead would help';
    case 'merging':
      return kind === 'lalr1'
        ? 'It comes of merging states, and the LR(1) table does not have it'
        : `It comes of ${TABLE_KINDS[kind]}'s coarse lookahead: in any one context, the next token decides`;
    default:
      return checkedUpTo < 0
        ? 'Its cause was not found'
        : `An ambiguity was not found up to ${plural(checkedUpTo, 'token')}. It may need unbounded lookahead`;
  }
}

function bracketed({ names, symbolCount }: TableForm, trees: Trees, index: bigint): string {
  const nodes = trees.at(index, (symbol) => symbol < symbolCount);
  const children = nodes.map((): number[] => []);
  nodes.forEach(({ parent }, at) => children[parent]?.push(at));
  const textOf = (at: number): string =>
    nodes[at].rule ? `[${[names[nodes[at].symbol], ...children[at].map(textOf)].join(' ')}]` : names[nodes[at].symbol];
  return textOf(0);
}

function drawingsOf(grammar: Grammar, { names, symbolCount, terminalOf }: TableForm, trees: Trees): ConflictNode[][] {
  const listed = [0n, trees.numbered - 1n].map((index) => trees.at(index, (symbol) => symbol < symbolCount));
  const keyOf = ({ symbol, rule, from, to }: TreeNode) => `${symbol} ${rule?.right} ${from} ${to}`;
  const spellingOf = (terminal: number) =>
    spellingsOf(grammar)[terminalOf.indexOf(terminal)]?.trim() || names[terminal];
  return listed.map((nodes, side) => {
    const others = new Set(listed[1 - side].map(keyOf));
    return nodes.map((node) => {
      const { symbol, parent, from, to, rule } = node;
      return {
        name: names[symbol],
        parent,
        from,
        to,
        ...(!rule && { text: spellingOf(symbol) }),
        differs: !others.has(keyOf(node)),
      };
    });
  });
}

/** A node that the other tree has too goes on one line, as its text. One that differs has a star. */
function outlineOf(nodes: readonly ConflictNode[]): string[] {
  const tokens = nodes.flatMap(({ text }) => text ?? []);
  const children = bucketed(nodes.length + 1, nodes.keys(), (at) => nodes[at].parent + 1);
  const holdsDifference = (at: number): boolean => nodes[at].differs || children[at + 1].some(holdsDifference);
  const linesOf = (at: number, branch: string, margin: string): string[] => {
    const { name, from, to, text, differs } = nodes[at];
    if (!holdsDifference(at)) return [branch + (text ?? `${name}: ${tokens.slice(from, to).join(' ') || 'ε'}`)];
    const below = children[at + 1].flatMap((child, place, all) =>
      place === all.length - 1
        ? linesOf(child, `${margin}└ `, `${margin}  `)
        : linesOf(child, `${margin}├ `, `${margin}│ `),
    );
    return [`${branch}${name}${differs ? ' *' : ''}`, ...below];
  };
  return linesOf(0, '', '');
}

/** With `drawsTrees`, the two trees of an ambiguity stand side by side under it. */
export function conflictLines(
  { kind, token, prefix, choices, explanation, drawings }: Conflict,
  { drawsTrees = false } = {},
): string[] {
  const sentence = drawings?.[0].flatMap(({ text }) => text ?? []);
  const [left = [], right = []] =
    drawsTrees && drawings?.[0].some(({ differs }) => differs) ? drawings.map(outlineOf) : [];
  const width = Math.max(0, ...left.map(({ length }) => length)) + 4;
  const beside = (_: unknown, row: number) => ((left[row] ?? '').padEnd(width) + (right[row] ?? '')).trimEnd();
  return [
    `A ${kind} conflict on ${token}, ${prefix.length > 0 ? `after: ${prefix.join(' ')}` : 'at the start'}`,
    ...choices.map(({ action }) => action),
    `${explanation}${sentence ? `: ${sentence.join(' ') || 'the empty text'}` : '.'}`,
    ...Array.from({ length: Math.max(left.length, right.length) }, beside),
  ];
}
