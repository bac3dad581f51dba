// Edits a grammar's source so that its tool takes its recursion and its loops. The language stays the same.
import { reachable } from '../../base/collections.ts';
import { LimitError, type Problem } from '../../base/errors.ts';
import type { Span, TextEdit } from '../../base/text.ts';
import { childrenOf, type Definition } from '../../grammar/expression.ts';
import { Emptiness } from '../convert/emptiness.ts';
import { isTolerated, leftRecursionsIn, withoutLeftRecursion, type Tolerance } from '../convert/left-recursion.ts';
import { listing } from '../convert/notes.ts';
import { printed, type Style } from '../convert/printer.ts';
import { keyOf, mapLeaves, mapRules, namesIn, type Rules, type Term } from '../convert/term.ts';

export interface Notation {
  tolerance: Tolerance;
  /** What a rewriting would lose, outside strings and sets: code, labels and comments. */
  unwritable: RegExp;
  style: Pick<Style, 'empty' | 'hasCounts'>;
  /** What stands between a rule's name and its body, and after that. */
  defines: string;
  ends: string;
  spelt(name: string): string;
}

interface Written {
  source: string;
  definitions: ReadonlyMap<string, Definition>;
  rules: Rules;
  /** The text of each leaf that is no rule, by its number. */
  leaves: readonly string[];
  /** Rules to write anew in any case, since needless brackets may be all that is wrong with one. */
  faulty: readonly string[];
}

const QUOTED = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|(?<!\w)\[(?:[^\]\\]|\\.)*\]|::=/g;

/** There is none if it would drop code, labels or comments, or change another file. */
export function rewritingOf(written: Written, notation: Notation): NonNullable<Problem['fixes']>[0] | undefined {
  const { source, definitions, rules, faulty } = written;
  const plain = mapRules(rules, (alternative) => mapLeaves(alternative, (leaf) => leaf));
  const rewritten = rewrittenOf(plain, notation.tolerance);
  if (!rewritten) return undefined;

  const emptiness = new Emptiness(new Map(rules));
  const groups = leftRecursionsIn(rules, emptiness);
  const refused = groups.filter((group) => !isTolerated(group, rules, emptiness, notation.tolerance));
  const keysOf = (alternatives: readonly Term[] = []) => alternatives.map(keyOf).join();
  const isChanged = (name: string) => faulty.includes(name) || keysOf(rewritten.get(name)) !== keysOf(plain.get(name));
  const roots = rootsOf(rules);
  const usedBefore = reachedFrom(roots, rules);
  const used = reachedFrom(roots, rewritten);
  const idle = [...usedBefore].filter((name) => !used.has(name));
  const changed = [...definitions.keys()].filter((name) => isChanged(name) && !idle.includes(name));

  const spanOf = (name: string) => spanOfRule(definitions.get(name) as Definition, source, notation);
  const isPlain = (name: string) => {
    const { from, to, inFile } = spanOf(name);
    return !inFile && !notation.unwritable.test(source.slice(from, to).replace(QUOTED, ''));
  };
  if (changed.length === 0 || ![...changed, ...idle, ...refused.flat()].every(isPlain)) return undefined;

  const added = [...reachedFrom(changed, rewritten)].filter((name) => !definitions.has(name));
  const lineEnd = /\r?\n/.exec(source)?.[0] ?? '\n';
  const textOf = (name: string) => definitionOf(name, rewritten.get(name) ?? [], written, notation);
  const replacements = changed.map((name, at): TextEdit => {
    const { from, to } = spanOf(name);
    return { from, to, insert: [name, ...(at === 0 ? added : [])].map(textOf).join(lineEnd) };
  });
  const removals = idle.map((name): TextEdit => {
    const { from, to } = spanOf(name);
    const restOfLine = /^[ \t]*\r?\n/.exec(source.slice(to))?.[0] ?? '';
    return { from, to: to + restOfLine.length, insert: '' };
  });
  const edits = [...replacements, ...removals].sort((a, b) => a.from - b.from);
  return { title: `Rewrite ${listing(changed)}`, edits };
}

/** Undefined if it is too large, or leaves a rule with no text. */
function rewrittenOf(rules: Rules, tolerance: Tolerance): Rules | undefined {
  try {
    const rewritten = withoutLeftRecursion(rules, tolerance);
    return [...rewritten.values()].some(({ length }) => length === 0) ? undefined : rewritten;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/** The first rule, and those that no other uses. */
function rootsOf(rules: Rules): string[] {
  const used = new Set([...rules].flatMap(([user, own]) => own.flatMap(namesIn).filter((name) => name !== user)));
  return [...rules.keys()].filter((name, at) => at === 0 || !used.has(name));
}

function reachedFrom(roots: readonly string[], rules: Rules): Set<string> {
  return reachable(roots, (name) => rules.get(name)?.flatMap(namesIn) ?? []);
}

function spanOfRule({ name, body }: Definition, source: string, { ends }: Notation): Span {
  const end = Math.max(name.span.to, ...childrenOf(body).map(({ span }) => span.to));
  return { ...name.span, to: ends === '' ? end : source.indexOf(ends.trim(), end) + 1 };
}

function definitionOf(name: string, alternatives: readonly Term[], { leaves }: Written, notation: Notation): string {
  const style: Style = {
    ...notation.style,
    leaf(leaf) {
      if (leaf.kind === 'token') return leaves[leaf.terminal];
      return leaf.kind === 'name' ? notation.spelt(leaf.name) : [];
    },
  };
  const body = alternatives.map((each) => printed(each, style)).join(' | ');
  return notation.spelt(name) + notation.defines + body + notation.ends;
}
