// Holds a patch against the version of the grammar's authors. It shares no code with the ranking of patches.
import { leavesOf } from '../../core/grammar/expression.ts';
import type { Grammar } from '../../core/grammar/grammar.ts';
import { shortestOf, writtenRules } from '../../core/grammar/shortest.ts';
import type { RuleSyntax } from '../../core/grammar/syntax.ts';
import { spellingsOf } from '../../core/lexer/spellings.ts';
import { accepts, grammarOf, type Case } from './cases.ts';

export interface Verdict {
  /** It refuses a text that the grammar accepted, and that the authors' version accepts. */
  loses: boolean;
  /** It changes only rules that the authors changed. */
  isInPlace: boolean;
  /** It loses nothing, and the authors' version accepts all that it was found to gain. */
  isRight: boolean;
  /** It is right, and also has all that the authors' version was found to gain. */
  isSame: boolean;
}

const LONGEST_SENTENCE = 120;

export function judgeOf({ before, after, unseen }: Case): (patched: string) => Verdict {
  const old = grammarOf(before) as Grammar;
  const authors = grammarOf(after) as Grammar;
  const theirs = changedRules(authors, old);
  const wanted = textsThrough(authors, theirs);
  return (source) => {
    const patched = grammarOf({ ...before, source }) as Grammar;
    const ours = changedRules(patched, old);
    const kept = [...unseen, ...textsThrough(old, changedRules(old, patched)).filter((text) => accepts(authors, text))];
    const loses = !kept.every((text) => accepts(patched, text));
    const gained = textsThrough(patched, ours).filter((text) => !accepts(old, text));
    const isInPlace = ours.every(({ name }) => theirs.some((rule) => rule.name.text === name.text));
    const isRight = !loses && (gained.length > 0 || isInPlace) && gained.every((text) => accepts(authors, text));
    return { loses, isInPlace, isRight, isSame: isRight && wanted.every((text) => accepts(patched, text)) };
  };
}

/** Those of a grammar that the other lacks, or writes in another way. */
function changedRules(grammar: Grammar, other: Grammar): RuleSyntax[] {
  const keyOf = (rule: RuleSyntax) =>
    JSON.stringify(rule, (key, value: unknown) => (key === 'span' || key === 'label' ? undefined : value));
  const known = new Set(other.syntax.rules.map(keyOf));
  return grammar.syntax.rules.filter((rule) => !known.has(keyOf(rule)));
}

/** For each way through some rules, a shortest text that takes it, and one in which each of its symbols varies. */
function textsThrough(grammar: Grammar, written: readonly RuleSyntax[]): string[] {
  const form = writtenRules(grammar);
  const shortest = shortestOf(form);
  const spans = written.flatMap(({ alternatives }) => alternatives.flatMap((each) => [each, ...leavesOf(each)]));
  const own = form.rules.filter(({ origin }) =>
    spans.some(({ span }) => !span.inFile && span.from <= origin.from && origin.to <= span.to),
  );
  const words = own.flatMap(({ left, right }) => {
    const varied = right.flatMap((symbol, at) =>
      form.rules
        .filter((rule) => rule.left === symbol)
        .slice(0, 4)
        .map((rule) => right.toSpliced(at, 1, ...rule.right)),
    );
    return [right, ...varied]
      .filter((symbols) => shortest.margins[left] + shortest.lengthOf(symbols) <= LONGEST_SENTENCE)
      .map((symbols) => shortest.around(left, shortest.wordOf(symbols)));
  });
  const spellings = spellingsOf(grammar);
  return [...new Set(words)].flatMap((word) => {
    const pieces = word.split('').map((unit) => spellings[unit.charCodeAt(0)] ?? '');
    return [pieces.join(' '), pieces.join('')].find((text) => accepts(grammar, text)) ?? [];
  });
}
