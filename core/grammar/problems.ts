// Everything that can be wrong with a grammar, in the words that its author reads.
import type { Problem, Severity } from '../base/errors.ts';
import { closestSpelling } from '../base/spelling.ts';
import type { Span } from '../base/text.ts';
import type { Located } from './syntax.ts';

function problem(severity: Severity, kind: string, { from, to }: Span, message: string, hint: string): Problem {
  return { kind, severity, from, to, message, hint };
}

function didYouMean(typed: string, options: Iterable<string>, otherwise: string): string {
  const closest = closestSpelling(typed, options);
  return closest === undefined ? otherwise : `Did you mean ${closest}?`;
}

export const problems = {
  syntax: (span: Span, message: string, hint: string) => problem('error', 'syntax', span, message, hint),

  unknownDirective: ({ text, span }: Located, known: string[]) =>
    problem(
      'error',
      'syntax',
      span,
      `There is no directive ${text}`,
      didYouMean(text, known, `Use ${known.join(', ')}.`),
    ),

  undefinedName: ({ text, span }: Located, known: Iterable<string>) =>
    problem(
      'error',
      'undefined',
      span,
      `${text} is not defined`,
      didYouMean(text, known, `Define it, or write "${text}" in quotes if it is literal text.`),
    ),

  wrongKind: ({ text, span }: Located, kind: string, known: Iterable<string>) =>
    problem(
      'error',
      'undefined',
      span,
      `${text} is not ${kind}`,
      didYouMean(text, known, `Name ${kind} of this grammar.`),
    ),

  unusedLiteral: ({ text, span }: Located) =>
    problem('error', 'undefined', span, `No rule uses ${JSON.stringify(text)}`, 'Use it in a rule, or remove it here.'),

  redefined: ({ text, span }: Located) =>
    problem('error', 'redefined', span, `${text} is already defined`, 'Rename one of the two definitions.'),

  badPattern: (span: Span, reason: string) =>
    problem('error', 'pattern', span, `Bad pattern: ${reason}`, 'Patterns are JavaScript regular expressions.'),

  matchesEmpty: (span: Span) =>
    problem(
      'error',
      'pattern',
      span,
      'This pattern matches the empty text',
      'Use + in place of *, and make the token optional in the rules.',
    ),

  badSample: ({ text, span }: Located, token: string) =>
    problem(
      'error',
      'sample',
      span,
      `${JSON.stringify(text)} is not read as one ${token}`,
      'Give a text that this token matches, and no earlier token or literal does.',
    ),

  noSample: ({ text, span }: Located) =>
    problem(
      'warning',
      'sample',
      span,
      `No spelling was found for ${text}, so a repair cannot write one`,
      `Add @sample ${text} "…".`,
    ),

  unknownModel: ({ text, span }: Located, known: string[]) =>
    problem(
      'error',
      'undefined',
      span,
      `There is no model ${text}`,
      didYouMean(text, known, `The models are: ${known.join(', ')}.`),
    ),

  noRules: (example: string) =>
    problem('error', 'no-rules', { from: 0, to: 0 }, 'The grammar has no rules', `Write one, such as: ${example}`),

  everyRuleStarts: (span: Span) =>
    problem(
      'info',
      'no-start',
      span,
      'There is no START rule, so every nonterminal is a start',
      'Add a START rule, or choose a start.',
    ),

  emptyLanguage: ({ text, span }: Located) =>
    problem(
      'warning',
      'empty-language',
      span,
      `No text is valid, because ${text} never ends in terminals`,
      'Give its recursion an alternative that stops.',
    ),
};
