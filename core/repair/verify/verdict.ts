// Whether a text is valid: it has to parse, and to pass its grammar's checker.
import type { Work } from '../../base/budget.ts';
import { locate, locateAll, type Diagnostic } from '../../base/errors.ts';
import type { Earley } from '../../parsers/earley.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import type { Violation } from '../../grammar/checker.ts';
import type { Rewriting } from '../../grammar/syntax.ts';
import { spellingsIn, type Snippet } from '../../lexer/token.ts';
import { recognize, type Recognition } from '../../parsers/recognizer.ts';
import { textSpanOf } from '../../parsers/trees.ts';
import { misreadingIn } from './misreading.ts';
import { syntaxError } from '../wording.ts';

/** What the parser made of a text. */
export interface Pass extends Recognition {
  snippet: Snippet;
  /** Whether the rules accept it, arities included. Types are checked only then. */
  parses: boolean;
}

export function* judge(grammar: Grammar, snippet: Snippet): Work<Pass> {
  return passOf(grammar, snippet, yield* recognize(grammar, snippet.word));
}

export function passOf(grammar: Grammar, snippet: Snippet, { valid: parses, errorAt }: Recognition): Pass {
  const violation = parses ? violationsIn(grammar, snippet).at(0) : undefined;
  return { snippet, valid: parses && !violation, parses, errorAt: violation?.from ?? errorAt };
}

export function errorOffsetOf({ snippet, errorAt }: Pass): number {
  return snippet.tokens.at(errorAt)?.from ?? snippet.text.length;
}

/** Whether the text is the start of a valid one. The layout tokens that the lexer ends it with do not count. */
export function reachesEnd({ snippet, errorAt, parses }: Pass): boolean {
  return parses || snippet.tokens.slice(errorAt).every(({ isLayout }) => isLayout);
}

/** Whether a gesture's `beyond` is met, if it has one. */
export function* holds(grammar: Grammar, { beyond }: Rewriting<RegExp>, pass: Pass): Work<boolean> {
  if (!beyond) return true;
  beyond.lastIndex = errorOffsetOf(pass);
  return beyond.test(pass.snippet.text) && (yield* recognize(grammar, pass.snippet.word.slice(0, pass.errorAt))).valid;
}

export function violationsIn({ checker }: Grammar, snippet: Snippet): Violation[] {
  if (!checker) return [];
  const meant = snippet.tokens.map(({ mend, terminal }) => String.fromCharCode(mend?.terminal ?? terminal)).join('');
  return checker.inspect(meant, spellingsIn(snippet)).violations;
}

/** Why an invalid text is so. `parser` spares some work, if it has read the text as far as the error. */
export function complaintsOf(grammar: Grammar, { snippet, parses, errorAt }: Pass, parser?: Earley): Diagnostic[] {
  const violations = violationsIn(grammar, snippet);
  const problemOf = (violation: Violation) => ({
    kind: violation.kind,
    severity: 'error' as const,
    ...textSpanOf(snippet, violation),
    message: `${violation.demand}, but ${violation.finding}`,
  });
  if (parses) return locateAll(snippet.text, violations.map(problemOf));
  const refused = snippet.tokens.at(errorAt)?.terminal;
  const broken = violations.find((each) => each.explains?.(errorAt, refused));
  if (broken) return [locate(snippet.text, problemOf(broken))];
  // A checker has its own words for a name that is out of place.
  return [
    syntaxError(
      grammar,
      snippet,
      errorAt,
      grammar.checker ? undefined : misreadingIn(grammar, snippet, errorAt, parser),
    ),
  ];
}
