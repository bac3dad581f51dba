// What a patch does to a grammar's language, beyond its examples.
import type { Work } from '../../base/budget.ts';
import { cachedPer } from '../../base/collections.ts';
import type { Revision } from '../../base/edits.ts';
import { isWordLike, type Span, type TextEdit } from '../../base/text.ts';
import { terminalNames, UNKNOWN, wordOf, type Grammar, type SymbolId } from '../../grammar/grammar.ts';
import { rulesByLeft } from '../../grammar/normalize.ts';
import { shortestOf, writtenRules } from '../../grammar/shortest.ts';
import { lex } from '../../lexer/lexer.ts';
import { countTrees, parseForest } from '../../parsers/forest.ts';
import { recognize } from '../../parsers/recognizer.ts';
import { AmbiguitySearch } from '../sentences/ambiguity.ts';
import { Comparison } from '../sentences/difference.ts';
import type { Reach } from '../sentences/reach.ts';
import { bounded } from '../sentences/searches.ts';
import type { Version } from './versions.ts';

/** Its reach is that of the comparison with the old grammar. */
export interface Patch extends Reach {
  /** The whole patched grammar. */
  text: string;
  edits: TextEdit[];
  summary: string;
  /** A shortest sentence that only the patched grammar has, and one that only the old one has. Past `checkedUpTo`, it is a short one. */
  gained: string[] | null;
  lost: string[] | null;
  /** A sentence that has two trees now, and had not before. */
  ambiguity: string[] | null;
  /** Whether it only adds to the rules, so that it loses no sentence of any length. */
  onlyAdds?: boolean;
  /** Whether it loses sentences because the examples demand that. */
  demanded?: boolean;
  /** Its new literals that were read as some other token, such as a name, and no longer are. */
  reserved?: string[];
}

const LONGEST_COMPARED = 12;
/** Of the sentences through the changed rules. */
const SURPLUS = { longest: 200, most: 150, variants: 4 };

/** `milliseconds` are for each of its searches. With `wantsSame`, no ambiguity is looked for once the sentences differ. */
export function* patchOf(
  before: Grammar,
  { grammar, revision, summaries }: Version,
  milliseconds: number,
  { wantsSame = false, onlyAdds = false } = {},
): Work<Patch> {
  const comparison = new Comparison([before, grammar]);
  const search = new AmbiguitySearch(grammar);
  yield* bounded(comparison.run(LONGEST_COMPARED), milliseconds);
  const { result } = comparison;
  if (!(wantsSame && result.witness)) yield* bounded(search.run(LONGEST_COMPARED), milliseconds);
  const { text, edits } = revision;
  const written = edits.map(({ to, insert }) => {
    const end = revision.offsetInText(to);
    return { from: end - insert.length, to: end };
  });
  const gained = result.gained ?? (yield* surplusOf(grammar, before, written));
  // Precedence is settled on the whole grammar, so under it even an addition may lose a sentence.
  const isKept = onlyAdds && !before.operators && !(before.bison && before.syntax.bans);
  const lost = result.lost ?? (isKept ? null : yield* surplusOf(before, grammar, edits));
  let ambiguity: string[] | null = null;
  for (const names of [search.found && terminalNames(grammar, search.found.word), gained])
    if (names && !ambiguity && (yield* treesOf(grammar, names)) > 1 && (yield* treesOf(before, names)) < 2)
      ambiguity = names;
  return {
    text,
    edits: tightened(revision),
    summary: summaries.join(' · '),
    gained,
    lost,
    checkedUpTo: result.checkedUpTo,
    inconclusive: result.inconclusive,
    ambiguity,
    onlyAdds: isKept && !lost,
    demanded: false,
    reserved: reservedBy(grammar, before),
  };
}

/** None, one, or 2 for more. */
export function* treesOf(grammar: Grammar, names: readonly string[]): Work<number> {
  const word = wordIn(grammar, names);
  if (!(yield* recognize(writtenRules(grammar), word)).valid) return 0;
  return (yield* countTrees(yield* parseForest(writtenRules(grammar), word)))?.size === 0 ? 1 : 2;
}

const idsOf = cachedPer(
  ({ terminals }: Grammar) => new Map(terminals.map(({ name }, id) => [name, id] as const).reverse()),
);

function wordIn(grammar: Grammar, names: readonly string[]): string {
  return wordOf(names.map((name) => idsOf(grammar).get(name) ?? UNKNOWN));
}

/** In a large grammar the comparison does not get far. Short sentences through the changed rules often show the difference. */
function* surplusOf(grammar: Grammar, other: Grammar, spans: readonly Span[]): Work<string[] | null> {
  const form = writtenRules(grammar);
  const shortest = shortestOf(form);
  const rules = rulesByLeft(form);
  const variantsOf = (right: readonly SymbolId[]) =>
    right.flatMap((symbol, at) =>
      rules[symbol].slice(0, SURPLUS.variants).map((rule) => right.toSpliced(at, 1, ...rule.right)),
    );
  const words = form.rules
    .filter(({ origin }) => !origin.inFile && spans.some(({ from, to }) => origin.from <= to && from <= origin.to))
    .flatMap(({ left, right }) =>
      [right, ...variantsOf(right)]
        .filter((symbols) => shortest.margins[left] + shortest.lengthOf(symbols) < SURPLUS.longest)
        .map((symbols) => shortest.around(left, shortest.wordOf(symbols))),
    );
  for (const word of [...new Set(words)].sort((a, b) => a.length - b.length).slice(0, SURPLUS.most)) {
    const names = terminalNames(grammar, word);
    if (!(yield* recognize(writtenRules(other), wordIn(other, names))).valid) return names;
  }
  return null;
}

function reservedBy(grammar: Grammar, before: Grammar): string[] {
  if (before.lexicon.isContextual) return [];
  return grammar.terminals.flatMap(({ kind, name, text = '' }) => {
    if (kind !== 'literal' || idsOf(before).has(name)) return [];
    const { word } = lex(before, text);
    return before.terminals.at(word.charCodeAt(0))?.kind === 'token' && isWordLike(text) ? text : [];
  });
}

/** Without what an edit writes again as it was. */
function tightened({ original, edits }: Revision): TextEdit[] {
  return edits.map(({ from, to, insert }) =>
    insert.startsWith(original.slice(from, to))
      ? { from: to, to, insert: insert.slice(to - from) }
      : { from, to, insert },
  );
}
