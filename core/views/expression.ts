import { indexOfWord, nodeCount, partsOf, treeAt, treeCount, type Branch } from '../engine/counting/measures.ts';
import type { Stages } from '../tools/trace/stages.ts';
import type { Work } from '../base/budget.ts';
import { cachedPer, getOrAdd } from '../base/collections.ts';
import type { TextEdit } from '../base/text.ts';
import { terminalNames, type Word } from '../grammar/grammar.ts';
import { acceptsEmpty, derivative, follow, NOTHING, type Expression } from '../engine/reference/expression.ts';
import { counted } from '../base/numbers.ts';
import { folded, type Graph, type Unfolded } from './folding.ts';
import { chomskyNames } from '../grammar/fresh-names.ts';
import { stateName, wordNamed } from './names.ts';
import { expressionIn } from './intersection.ts';
import { firstEditIn, selectedWord, spliced, tokenTexts, type Selection } from './selection.ts';

export interface ExpressionRequest extends Selection {
  /** The terminals that the derivative is taken by. */
  prefix: readonly string[];
  /** In decimal. Only that tree is then drawn. */
  index?: string;
  unfolded: Unfolded;
}

export interface ExpressionView {
  graph: Graph;
  nodes: number;
  trees: string;
  /** Written out, if it is short. */
  formula?: string;
  follow: string[];
  /** Set if the prefix is itself a complete repair. */
  finished?: { edits: TextEdit[] };
  /** The tree that is lit: the one asked for, or the first of the selected sentence. */
  tree?: { index: string; tokens: string[]; edits: TextEdit[] };
}

const ROOM = 36;
/** The longest formula that is written out, roughly in terminals. */
const LONGEST_FORMULA = 80n;

/** Node ids and derivatives are cached with the stages, so that what the user unfolds stays unfolded. */
const memoryOf = cachedPer<
  Stages,
  { parts: Expression[]; ids: Map<Expression, number>; derivatives: Map<Word, Expression> }
>(() => ({
  parts: [],
  ids: new Map(),
  derivatives: new Map(),
}));

export function* expressionView(stages: Stages, request: ExpressionRequest): Work<ExpressionView> {
  const { grammar } = stages;
  const prefix = wordNamed(grammar, request.prefix);
  let expression = yield* expressionIn(stages);
  for (let at = 0; at < prefix.length; at++, yield) {
    expression = getOrAdd(memoryOf(stages).derivatives, prefix.slice(0, at + 1), () =>
      derivative(expression, prefix.charCodeAt(at)),
    );
  }
  const trees = treeCount(expression);
  const word = selectedWord(stages, request);
  const asked = request.index === undefined ? undefined : BigInt(request.index);
  const index = asked ?? (word.startsWith(prefix) ? indexOfWord(expression, word.slice(prefix.length)) : undefined);
  const branch = index !== undefined && index >= 0n && index < trees ? treeAt(expression, index) : undefined;
  return {
    graph:
      expression === NOTHING
        ? { nodes: [], edges: [] }
        : graphOf(stages, expression, branch && { ...branch, prefix }, asked !== undefined, request.unfolded),
    nodes: nodeCount(expression),
    trees: trees.toString(),
    formula: trees * BigInt(word.length + 1) <= LONGEST_FORMULA ? formulaOf(stages, expression) : undefined,
    follow: [...follow(expression)].sort((a, b) => a - b).map((terminal) => grammar.terminals[terminal].name),
    finished: acceptsEmpty(expression) ? spliced(stages, prefix) : undefined,
    tree: branch && {
      index: String(index),
      tokens: terminalNames(grammar, prefix + branch.word),
      edits: spliced(stages, prefix + branch.word).edits,
    },
  };
}

function graphOf(
  stages: Stages,
  root: Expression,
  branch: (Branch & { prefix: Word }) | undefined,
  onlyBranch: boolean,
  unfolded: Unfolded,
): Graph {
  const { parts, ids } = memoryOf(stages);
  const { states } = stages.automaton();
  const names = chomskyNames(stages.grammar);
  const idOf = (part: Expression) => getOrAdd(ids, part, () => parts.push(part) - 1);
  const { prefix = '', word = '', spans = [] } = branch ?? {};
  const texts = branch ? tokenTexts(stages, prefix + word).slice(prefix.length) : [];
  const edit = branch ? Math.max(firstEditIn(stages, prefix + word) - prefix.length, 0) : 0;
  const way = spans.filter(({ from, to }) => from <= edit && edit < to).map(({ part }) => idOf(part));
  /** A choice within a choice is drawn as one, unless it is an entry of the chart. */
  const childrenOf = (part: Expression, isLit: boolean): { child: Expression; isLit: boolean }[] =>
    partsOf(part).flatMap((child) => {
      const isTaken = isLit && (branch?.taken.get(part)?.includes(child) ?? false);
      const isInner = part.kind === 'choice' && child.kind === 'choice' && !stages.entryOf.has(child);
      return isInner ? childrenOf(child, isTaken) : [{ child, isLit: isTaken }];
    });
  const edgesOf = (from: number) =>
    childrenOf(parts[from], true)
      .map(({ child, isLit }, order) => ({
        from,
        to: idOf(child),
        isLit,
        label: parts[from].kind === 'sequence' ? String(order + 1) : '',
      }))
      .filter(({ isLit }) => isLit || !onlyBranch || !branch);
  const describe = (id: number) => {
    const part = parts[id];
    const entry = stages.entryOf.get(part);
    const place = entry && `${stateName(stages, states[entry.p])}→${stateName(stages, states[entry.q])}`;
    const isLit = branch?.taken.has(part) ?? false;
    if (part.kind === 'terminal' || part.kind === 'empty')
      return { label: formulaOf(stages, part), note: place ?? '', shape: 'terminal' as const, isLit };
    const count = counted(treeCount(part).toString(), 'tree');
    const label = (part.kind === 'choice' ? '∨' : '•') + (entry ? ` ${names[entry.symbol]}` : '');
    const span = spans.find((each) => each.part === part);
    const spells = span && texts.slice(span.from, span.to).join(' ');
    return { label, note: place ? `${place} · ${count}` : count, spells, shape: 'operator' as const, isLit };
  };
  return folded(idOf(root), edgesOf, describe, unfolded, ROOM, { nodes: way, home: way.length - 1 });
}

/** Angle brackets group, since a terminal may well be a round bracket. */
function formulaOf(stages: Stages, part: Expression, isInSequence = false): string {
  if (part.kind === 'terminal') return stages.grammar.terminals[part.terminal].name;
  if (part.kind === 'sequence') return `${formulaOf(stages, part.first, true)} ${formulaOf(stages, part.second, true)}`;
  if (part.kind === 'empty' || part === NOTHING) return part === NOTHING ? '∅' : 'ε';
  const options = part.options.map((option) => formulaOf(stages, option)).join(' ∨ ');
  return isInSequence ? `⟨${options}⟩` : options;
}
