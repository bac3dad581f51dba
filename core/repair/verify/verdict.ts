// Whether a text is valid: it has to parse, and to keep to its grammar's signatures.
import type { Work } from '../../base/budget.ts';
import { locate, locateAll, type Diagnostic } from '../../base/errors.ts';
import type { Earley } from '../../parsers/earley.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import type { Arity } from '../../formulas/signature.ts';
import { arityOf } from '../../formulas/signature.ts';
import type { Rewriting } from '../../grammar/syntax.ts';
import type { Snippet } from '../../lexer/token.ts';
import { functionsIn, inspect, type Violation } from '../../formulas/constraints.ts';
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

export function violationsIn(grammar: Grammar, snippet: Snippet): Violation[] {
  const { signatures } = grammar;
  if (!signatures) return [];
  const meant = snippet.tokens.map(({ mend, terminal }) => String.fromCharCode(mend?.terminal ?? terminal)).join('');
  return inspect(grammar, signatures, meant, functionsIn(grammar, snippet)).violations;
}

/** Why an invalid text is so. `parser` spares some work, if it has read the text as far as the error. */
export function complaintsOf(grammar: Grammar, { snippet, parses, errorAt }: Pass, parser?: Earley): Diagnostic[] {
  const violations = violationsIn(grammar, snippet);
  const problemOf = (violation: Violation) => ({
    kind: violation.kind,
    severity: 'error' as const,
    ...textSpanOf(snippet, violation),
    message: `${demandOf(violation)}, but ${violation.kind === 'arity' ? `has ${inWords(violation.count, 'none')}` : `this is ${withArticle(violation.given)}`}`,
  });
  if (parses) return locateAll(snippet.text, violations.map(problemOf));
  // The parser knows the arities, so it stops at a separator too many, or at a bracket that comes too soon.
  const { separator, close } = grammar.signatures?.call ?? {};
  const refused = snippet.tokens.at(errorAt)?.terminal;
  const broken = violations.find((each) => {
    if (each.kind !== 'arity' || errorAt <= each.from || errorAt >= each.to) return false;
    const { most } = arityOf(each.signature);
    return each.count > most ? refused === separator || most === 0 : refused === close && errorAt === each.to - 1;
  });
  if (broken) return [locate(snippet.text, problemOf(broken))];
  // Signatures have their own words for a name that is out of place.
  return [
    syntaxError(
      grammar,
      snippet,
      errorAt,
      grammar.signatures ? undefined : misreadingIn(grammar, snippet, errorAt, parser),
    ),
  ];
}

/** What the signatures ask for, as in "IsBlank takes one argument". */
export function demandOf(violation: Violation): string {
  if (violation.kind === 'arity') return `${violation.name} takes ${arityInWords(arityOf(violation.signature))}`;
  const { name, wanted, index } = violation;
  return `${name} takes ${withArticle(wanted)}${index === undefined ? '' : ` as argument ${index + 1}`}`;
}

const NUMBERS = ['one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'];

function inWords(count: number, zero: string): string {
  return count === 0 ? zero : (NUMBERS[count - 1] ?? `${count}`);
}

function arityInWords({ least, most, step }: Arity): string {
  const counted = (count: number) => `${inWords(count, 'no')} argument${count === 1 ? '' : 's'}`;
  if (least === most) return counted(least);
  if (step > 1) return `${[0, 1, 2].map((round) => least + round * step).join(', ')}, … arguments`;
  if (most === Infinity) return `at least ${counted(least)}`;
  return least === 0
    ? `at most ${counted(most)}`
    : `${inWords(least, '')} ${most - least === 1 ? 'or' : 'to'} ${counted(most)}`;
}

function withArticle(type: string): string {
  return `${/^[aeiou]/i.test(type) ? 'an' : 'a'} ${type.replaceAll('_', ' ')}`;
}
