// A tree for broken text: that of its first repair, at the input's own offsets.
import type { Budget } from '../base/budget.ts';
import { distinctBy } from '../base/collections.ts';
import { applied, Revision } from '../base/edits.ts';
import { locate, type Diagnostic } from '../base/errors.ts';
import type { TextEdit } from '../base/text.ts';
import { lex } from '../lexer/lexer.ts';
import type { Snippet } from '../lexer/token.ts';
import { lazyForest } from '../parsers/forest.ts';
import { Trees, type ParseTree } from '../parsers/trees.ts';
import { LONGEST_SNIPPET } from '../repair/regions/fixer.ts';
import { complaintsOf, judge } from '../repair/verify/verdict.ts';
import type { Compiled } from './compile.ts';
import { passErrors } from './fix.ts';
import { markedTree } from './marked-tree.ts';
import { repair } from './repair.ts';

/** What a recovered tree rests on. */
export interface Recovery {
  /** Whether every repair is sure. If not, the tree is a guess. */
  sure: boolean;
  /** They make the text whose tree it is. */
  edits: TextEdit[];
  /** Why there is no tree, if there is none. */
  notes: string[];
}

interface Mending extends Recovery {
  diagnostics: Diagnostic[];
  isValid: boolean;
}

export async function recover(
  compiled: Compiled,
  snippet: Snippet,
  budget: Budget,
): Promise<{ parses: ParseTree[]; diagnostics: Diagnostic[]; recovery: Recovery }> {
  const { grammar } = compiled;
  const { diagnostics, isValid, ...recovery } =
    (await asOneRegion(compiled, snippet, budget)) ?? (await byRegions(compiled, snippet.text, budget));
  if (!isValid) return { parses: [], diagnostics, recovery };
  const repaired = lex(grammar, applied(snippet.text, recovery.edits));
  const forest = await budget.finish('forest', lazyForest(grammar, repaired.word));
  const trees = await budget.finish('forest', Trees.of(forest));
  return { parses: [markedTree(grammar, snippet, repaired, recovery.edits, trees)], diagnostics, recovery };
}

async function asOneRegion(compiled: Compiled, snippet: Snippet, budget: Budget): Promise<Mending | undefined> {
  if (snippet.tokens.length > LONGEST_SNIPPET) return undefined;
  const { text } = snippet;
  const { repairs, sure } = await repair(compiled, text, {}, budget);
  if (repairs.length === 0) return undefined;
  const { edits } = repairs[0];
  return { edits, sure, diagnostics: await errorsIn(compiled, text, edits, budget), isValid: true, notes: [] };
}

/** Each is what the parser says once the edits before it are made. */
async function errorsIn({ grammar }: Compiled, text: string, edits: TextEdit[], budget: Budget): Promise<Diagnostic[]> {
  const errors: Diagnostic[] = [];
  for (const made of edits.keys()) {
    const revision = Revision.of(text, edits.slice(0, made));
    const pass = await budget.finish('parse', judge(grammar, lex(grammar, revision.text)));
    for (const error of pass.valid ? [] : complaintsOf(grammar, pass)) {
      const from = revision.offsetInOriginal(error.from);
      errors.push(locate(text, { ...error, from, to: revision.offsetInOriginal(error.to) }));
    }
  }
  return distinctBy(errors, ({ from }) => String(from)).sort((a, b) => a.from - b.from);
}

async function byRegions(compiled: Compiled, text: string, budget: Budget): Promise<Mending> {
  const { regions, draft, isFinished, notes } = await passErrors(compiled, text, {}, budget);
  return {
    edits: isFinished ? draft.edits : [],
    sure: isFinished && regions.every(({ sure }) => sure),
    diagnostics: regions.map(({ diagnostic }) => diagnostic).sort((a, b) => a.from - b.from),
    isValid: isFinished,
    notes: isFinished ? [] : ['No repair makes all of the text valid, so it has no tree.', ...notes],
  };
}
