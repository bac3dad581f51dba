import { largestFragments } from '../tools/trace/fragments.ts';
import type { Stages } from '../tools/trace/stages.ts';
import type { Work } from '../base/budget.ts';
import { cachedPer, getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import type { Span, TextEdit } from '../base/text.ts';
import { chomskyForm } from '../grammar/chomsky.ts';
import type { Grammar, RuleSet, SymbolId } from '../grammar/grammar.ts';
import { lex } from '../lexer/lexer.ts';
import { textOf, type Snippet } from '../lexer/token.ts';
import { parseForest } from '../parsers/forest.ts';
import { recognize } from '../parsers/recognizer.ts';
import { labelsOf, textSpanOf, Trees, writtenName, type Labels, type TreeNode } from '../parsers/trees.ts';
import { chomskyNames } from '../grammar/fresh-names.ts';
import { selectedWord, spliced, type Selection } from './selection.ts';

/** Its span refers to the original snippet, even in the tree of a repair. */
export interface DrawnNode extends Span, Labels {
  name: string;
  /** An index into the list, or -1. */
  parent: number;
  /** The rule's alternative in the grammar. */
  origin?: Span;
  /** A terminal's text. */
  text?: string;
  /** For a token that a repair wrote, or that fits in no fragment. */
  flag?: 'written' | 'loose';
}

export interface TreeView {
  /** Parents first, left to right. Text that does not parse has a root for each fragment and each loose token. */
  nodes: DrawnNode[];
  /** In decimal, or `Infinity`. It is 0 for fragments. */
  count: string;
  /** How many trees can be paged through. */
  numbered: string;
}

const startingFrom = cachedPer<Grammar, Map<SymbolId, RuleSet>>(() => new Map());

export function* treeView(
  stages: Stages,
  request: Selection & { form: 'written' | 'chomsky'; index: string },
): Work<TreeView> {
  const { grammar } = stages;
  const word = selectedWord(stages, request);
  if (!(yield* recognize(grammar, word)).valid)
    return { nodes: yield* fragmentNodes(stages), count: '0', numbered: '0' };
  // Chomsky normal form has no tree for the empty text.
  const inChomsky = request.form === 'chomsky' && word !== '';
  const nameOf = (symbol: SymbolId) => (inChomsky ? chomskyNames(grammar)[symbol] : writtenName(grammar, symbol));
  const trees = new Trees(yield* parseForest(inChomsky ? chomskyForm(grammar) : grammar, word));
  const found = trees.at(BigInt(request.index) % trees.numbered, (symbol) => nameOf(symbol) !== undefined);
  enforceLimit('treeNodes', found.length);

  const { text, edits } = spliced(stages, word);
  const nodes = drawn(lex(grammar, text), found, nameOf).map((node): DrawnNode => {
    const isWritten =
      !stages.given && node.text !== undefined && node.to > node.from && inInput(edits, node.from, 'from').isNew;
    return {
      ...node,
      from: inInput(edits, node.from, 'from').offset,
      to: inInput(edits, node.to, 'to').offset,
      flag: isWritten ? 'written' : undefined,
    };
  });
  return { nodes, count: trees.count, numbered: trees.numbered.toString() };
}

function drawn(
  snippet: Snippet,
  nodes: readonly TreeNode[],
  nameOf: (symbol: SymbolId) => string | undefined,
): DrawnNode[] {
  return nodes.map((node) => {
    const span = textSpanOf(snippet, { from: node.from, to: Math.min(node.to, snippet.tokens.length) });
    return {
      name: nameOf(node.symbol) ?? '?',
      ...span,
      ...labelsOf(node),
      parent: node.parent,
      origin: node.rule?.origin,
      text: node.rule ? undefined : textOf(snippet, span).trim(),
    };
  });
}

function* fragmentNodes({ grammar, snippet }: Stages): Work<DrawnNode[]> {
  const nameOf = (symbol: SymbolId) => writtenName(grammar, symbol);
  const fragments = yield* largestFragments(grammar, snippet.word);
  const nodes: DrawnNode[] = [];
  for (let at = 0; at < snippet.word.length;) {
    const fragment = fragments.find(({ from }) => from === at);
    if (!fragment) {
      const [token] = drawn(
        snippet,
        [{ symbol: snippet.word.charCodeAt(at), from: at, to: ++at, parent: -1, rule: undefined }],
        nameOf,
      );
      nodes.push({ ...token, flag: 'loose' });
      continue;
    }
    const rooted = getOrAdd(startingFrom(grammar), fragment.symbol, () => ({ ...grammar, root: fragment.symbol }));
    const found = new Trees(yield* parseForest(rooted, snippet.word.slice(at, fragment.to))).at(
      0n,
      (symbol) => nameOf(symbol) !== undefined,
    );
    const shifted = found.map((node) => ({
      ...node,
      from: node.from + at,
      to: node.to + at,
      parent: node.parent < 0 ? -1 : node.parent + nodes.length,
    }));
    enforceLimit('treeNodes', nodes.push(...drawn(snippet, shifted, nameOf)));
    at = fragment.to;
  }
  return nodes;
}

/** Maps an offset in the repaired text to the input. An offset inside an edit maps to the given side of that edit. */
function inInput(edits: readonly TextEdit[], offset: number, side: 'from' | 'to'): { offset: number; isNew: boolean } {
  let shift = 0;
  for (const edit of edits) {
    const start = edit.from + shift;
    if (offset < start || (offset === start && side === 'to')) break;
    if (offset < start + edit.insert.length) return { offset: edit[side], isNew: true };
    shift += edit.insert.length - (edit.to - edit.from);
  }
  return { offset: offset - shift, isNew: false };
}

/** The alternatives in the grammar that the selected sentence's first tree uses. */
export function* rulesView(stages: Stages, selection: Selection): Work<Span[]> {
  const { grammar } = stages;
  const word = selectedWord(stages, selection);
  if (!(yield* recognize(grammar, word)).valid) return [];
  const nodes = new Trees(yield* parseForest(grammar, word)).at(
    0n,
    (symbol) => writtenName(grammar, symbol) !== undefined,
  );
  return [...new Set(nodes.flatMap(({ rule }) => rule?.origin ?? []))];
}
