// A rule's alternatives. One with a precedence is multiplied out at its two ends, where precedence decides.
import { MOST_EXPANSIONS } from '../../grammar/unfold.ts';
import type { Span } from '../../base/text.ts';
import { childrenOf, hasRank, isBlank, isToken, type Node, type Rank, type TreeSitterFile } from './reader.ts';

/** One item of an alternative. */
export interface Step {
  node: Node;
  /** The `prec` nodes around it, the innermost last. */
  ranks: readonly Rank[];
  /** The fields, aliases and sets of reserved words around it, the innermost last. */
  wrappers: readonly (Node & { content: Node })[];
}

export interface Way {
  steps: Step[];
  span: Span;
}

const hasSymbol = (node: Node): boolean => node.type === 'symbol' || childrenOf(node).some(hasSymbol);

/** Sequences and wrappers are opened. */
function stepsOf(step: Step): Step[] {
  const { node, ranks, wrappers } = step;
  if (node.type === 'seq') return node.members.flatMap((member) => stepsOf({ ...step, node: member }));
  if (node.type === 'prec') return stepsOf({ ...step, node: node.content, ranks: [...ranks, node.rank] });
  const isWrapper = node.type === 'field' || node.type === 'alias' || node.type === 'reserved';
  return isWrapper ? stepsOf({ ...step, node: node.content, wrappers: [...wrappers, node] }) : [step];
}

export function waysOf(body: Node, file: TreeSitterFile): Way[] {
  return topWaysOf({ node: body, ranks: [], wrappers: [] }).flatMap((way) => {
    const isRanked = way.steps.some(({ node, ranks }) => ranks.length > 0 || hasRank(node));
    return isRanked ? spread(way, file) : way;
  });
}

function topWaysOf(step: Step): Way[] {
  const steps = stepsOf(step);
  const [only] = steps;
  if (steps.length !== 1 || only.node.type !== 'choice') return [{ steps, span: step.node.span }];
  return only.node.members.flatMap((node) => topWaysOf({ ...only, node }));
}

function spread(way: Way, { rules, inline }: TreeSitterFile): Way[] {
  /** What an item at an end may be. A choice among tokens has no operand in it, and stays whole. */
  const choicesAt = ({ node }: Step): Node[] | undefined => {
    if (node.type === 'choice') return hasSymbol(node) || node.members.some(isBlank) ? node.members : undefined;
    const inlined = node.type === 'symbol' && inline.has(node.text) ? rules.get(node.text)?.body : undefined;
    return inlined && !isToken(inlined) ? [inlined] : undefined;
  };
  const done: Way[] = [];
  const pending = [way.steps];
  for (let steps, opened = 0; (steps = pending.shift());) {
    const own = steps;
    const at = [0, own.length - 1].find((end) => own.length > 0 && choicesAt(own[end]));
    const choices = at === undefined ? [] : (choicesAt(own[at]) ?? []);
    opened += choices.length;
    if (at === undefined || opened > MOST_EXPANSIONS) done.push({ ...way, steps });
    else pending.unshift(...choices.map((node) => own.toSpliced(at, 1, ...stepsOf({ ...own[at], node }))));
  }
  // An option inside an option comes out empty twice.
  const isSame = (one: Way, other: Way) =>
    one.steps.length === other.steps.length && one.steps.every(({ node }, at) => node === other.steps[at].node);
  return done.filter((one, at) => done.findIndex((other) => isSame(one, other)) === at);
}
