// Everything that can be wrong with a grammar, in the words that its author reads.
import type { Problem, Severity } from '../base/errors.ts';
import { closestSpelling } from '../base/spelling.ts';
import type { Located, Span, TextEdit } from '../base/text.ts';
import type { Reference } from './expression.ts';

function problem(severity: Severity, kind: string, { from, to, inFile }: Span, message: string, hint: string): Problem {
  if (!inFile) return { kind, severity, from, to, message, hint };
  return { kind, severity, from, to, inFile, message: `${inFile.name}:${inFile.line}: ${message}`, hint };
}

function didYouMean(typed: string, options: Iterable<string>, otherwise: string): string {
  const closest = closestSpelling(typed, options);
  return closest === undefined ? otherwise : `Did you mean ${closest}?`;
}

/** Adds a fix to the problem if one of the options is spelt nearly like `typed`. */
function respelt(found: Problem, typed: string, options: readonly string[]): Problem {
  const insert = closestSpelling(typed, options);
  if (insert === undefined || found.inFile) return found;
  // BNF has brackets around a name.
  const margin = (found.to - found.from - typed.length) / 2;
  return {
    ...found,
    fixes: [{ title: `Change to ${insert}`, edits: [{ from: found.from + margin, to: found.to - margin, insert }] }],
  };
}

function withFix(found: Problem, title: string, edit: TextEdit): Problem {
  return { ...found, fixes: [{ title, edits: [edit] }] };
}

function asWritten({ kind, text }: Reference): string {
  return kind === 'literal' ? JSON.stringify(text) : text;
}

/** What a grammar's own tool says of it, where it is read here all the same. */
export function objectionsOf(tool: string) {
  const objection = (severity: Severity, verb: string) => (span: Span, reason: string, hint: string) =>
    problem(severity, 'home-tool', span, `${tool} ${verb} this: ${reason}`, hint);
  return {
    refusal: objection('error', 'refuses'),
    warning: objection('warning', 'warns of'),
    /** For what it refuses unless it is given an option. */
    doubt: objection('warning', 'may refuse'),
  };
}

export const problems = {
  notImported: (span: Span, message: string, hint: string) => problem('warning', 'not-imported', span, message, hint),

  leftOut: (span: Span, message: string, hint: string) => problem('info', 'not-imported', span, message, hint),

  /** `star` is the offset of a `*` that lets a token be empty. */
  withPlus: (found: Problem, star: number) =>
    withFix(found, 'Change * to +', { from: star, to: star + 1, insert: '+' }),

  neverWins: ({ text, span }: Located, example: string, rival: string, isProof: boolean) =>
    problem(
      'warning',
      'never-matches',
      span,
      `${text} ${isProof ? 'can never win' : 'never won in a trial'}: ${JSON.stringify(example)} is read as ${rival}`,
      `Put it before ${rival}, or make that match less.`,
    ),

  swallows: ({ text, span }: Located, swallowed: string, example: string, neighbour: string) =>
    problem(
      'warning',
      'swallows',
      span,
      `${text} swallows a \`${neighbour}\` with no space beside it: \`${swallowed}\` is read as one token`,
      `So \`${example}\` is refused, though it is valid with spaces.`,
    ),

  leftUndefined: ({ text, span }: Located, known: Iterable<string>) =>
    respelt(
      problem(
        'warning',
        'undefined',
        span,
        `${text} is not defined, so it is spelt by its name`,
        didYouMean(text, known, 'Give it a rule.'),
      ),
      text,
      [...known],
    ),

  noEndOfText: ({ text, span }: Located) =>
    problem(
      'info',
      'no-eof',
      span,
      `${text} does not end with EOF, so ANTLR may stop early and pass over the rest of a text`,
      'Here the whole text has to match.',
    ),

  guessedStart: ({ text, span }: Located) =>
    problem(
      'info',
      'no-start',
      span,
      `${text} is taken as the start, since it reaches the most rules`,
      'Choose another start if that is wrong.',
    ),

  misspelt: ({ text, span }: Located, rule: string) =>
    respelt(
      problem(
        'warning',
        'misspelt',
        span,
        `${text} is a terminal, and nearly the name of a rule`,
        `Did you mean ${rule}?`,
      ),
      text,
      [rule],
    ),

  unreachable: ({ text, span }: Located, kind: 'rule' | 'token') =>
    problem(
      'warning',
      'unreachable',
      span,
      kind === 'rule' ? `${text} cannot be reached from the start` : `No rule uses ${text}`,
      'Use it, or remove it.',
    ),

  unproductive: ({ text, span }: Located) =>
    problem('warning', 'unproductive', span, `${text} never ends in terminals`, 'Give it an alternative that stops.'),

  duplicate: (span: Span, rule: string) =>
    problem(
      'warning',
      'duplicate',
      span,
      `${rule} has this alternative already`,
      'Each sentence that uses it has two trees.',
    ),

  cycle: (span: Span, names: string[]) =>
    problem(
      'warning',
      'cycle',
      span,
      `${names[0]} can be rewritten to ${names[0]} again${names.length > 1 ? `, by way of ${names.slice(1).join(', ')}` : ''}, with no terminal gained`,
      'A derivation can go round like that any number of times, so some sentences have endlessly many trees. The language is not affected.',
    ),

  /** `ways` are the two alternatives, where they are in another file. */
  ambiguous: (span: Span, rule: string, sentence: string, ways: readonly string[]) =>
    problem(
      'warning',
      'ambiguous',
      span,
      `${rule} is ambiguous: ${sentence} has two trees`,
      `${ways.length > 0 ? `They part at ${ways.join(' and at ')}. ` : ''}No shorter sentence has two.`,
    ),

  failedExample: (span: Span, message: string) =>
    problem('error', 'example', span, message, 'Change the grammar, or the example.'),

  uncovered: ({ text, span }: Located) =>
    problem('info', 'uncovered', span, `No example uses ${text}`, 'Add one that does.'),

  matchesNothing: ({ text, span }: Located) =>
    problem('warning', 'matches-nothing', span, `${text} matches no text`, 'Mend its pattern, or remove it.'),

  shadowed: ({ text, span }: Located, example: string, rivals: string[]) =>
    problem(
      'warning',
      'never-matches',
      span,
      `${text} never matched in a trial: ${JSON.stringify(example)} is read as ${rivals.join(' or ')}`,
      `Define it earlier, or add @sample ${text} "…" with a text that it does win.`,
    ),

  syntax: (span: Span, message: string, hint: string) => problem('error', 'syntax', span, message, hint),

  unknownDirective: ({ text, span }: Located, known: string[]) =>
    problem(
      'error',
      'syntax',
      span,
      `There is no directive ${text}`,
      didYouMean(text, known, `Use ${known.join(', ')}.`),
    ),

  undefinedName: ({ text, span }: Located, known: string[]) =>
    respelt(
      problem(
        'error',
        'undefined',
        span,
        `${text} is not defined`,
        didYouMean(text, known, `Define it, or write "${text}" in quotes if it is literal text.`),
      ),
      text,
      known,
    ),

  wrongKind: ({ text, span }: Located, kind: string, known: Iterable<string>) =>
    problem(
      'error',
      'undefined',
      span,
      `${text} is not ${kind}`,
      didYouMean(text, known, `Name ${kind} of this grammar.`),
    ),

  noCallRule: ({ text, span }: Located) =>
    problem(
      'error',
      'table',
      span,
      `${text} is not a rule for calls`,
      `Write it like this: ${text} = NAME "(" (argument ("," argument)*)? ")"`,
    ),

  missingTable: ({ text, span }: Located) =>
    problem(
      'error',
      'table',
      span,
      `The table ${text} was not found`,
      "Put it in the grammar's folder, with .table at the end of its name.",
    ),

  inTable: ({ text, span }: Located, line: number, column: number, message: string, hint = '') =>
    problem('error', 'table', span, `${text}:${line}:${column}: ${message}`, hint),

  strayType: ({ text, span }: Located, known: Iterable<string>) =>
    problem(
      'warning',
      'table',
      span,
      `Nothing has the type ${text}`,
      didYouMean(text, known, 'Add a row that gives it.'),
    ),

  unusedMode: ({ text, span }: Located) =>
    problem('warning', 'unreachable', span, `The lexer never enters ${text}`, `End a token with -> push ${text}.`),

  unusedLiteral: ({ text, span }: Located) =>
    problem('error', 'undefined', span, `No rule uses ${JSON.stringify(text)}`, 'Use it in a rule, or remove it here.'),

  ruleAsOperator: ({ text, span }: Located) =>
    problem(
      'error',
      'precedence',
      span,
      `${text} is a rule, and only a terminal has a precedence`,
      'List its operators here, and write them in the alternatives that use them.',
    ),

  secondPrecedence: (operator: Reference) =>
    problem(
      'error',
      'precedence',
      operator.span,
      `${asWritten(operator)} has a precedence already`,
      'For a second use, as of a minus sign, list a new name here, and end that alternative with @prec and the name.',
    ),

  unusedOperator: (operator: Reference) =>
    problem(
      'warning',
      'precedence',
      operator.span,
      `${asWritten(operator)} is no terminal of any rule, and no @prec names it`,
      'Use it, or remove it here.',
    ),

  noPrecedence: (operator: Reference) =>
    problem(
      'error',
      'precedence',
      operator.span,
      `${asWritten(operator)} has no precedence`,
      'List it after @left, @right or @nonassoc.',
    ),

  unsettled: (span: Span, rival: string, lastTerminal: string | undefined) =>
    problem(
      'warning',
      'precedence',
      span,
      `This alternative has no precedence, so it is not settled against ${rival}`,
      lastTerminal === undefined
        ? 'It has no terminal to take one from. Write its operators in it, or end it with @prec.'
        : `It takes that of its last terminal. List ${lastTerminal} too, or end the alternative with @prec.`,
    ),

  cutOff: (span: Span, terminal: string) =>
    problem(
      'warning',
      'precedence',
      span,
      `Precedence never lets this alternative go on with ${terminal}`,
      `List ${terminal} on a later line, or on the same line of @right.`,
    ),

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

  notSoft: ({ text, span }: Located, token: string) =>
    problem(
      'error',
      'soft',
      span,
      `${JSON.stringify(text)} does not match ${token}, so it cannot stand for one`,
      `To allow it all the same, write (${token} | ${JSON.stringify(text)}) in the rules.`,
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

  everyRuleStarts: ({ text, span }: Located) =>
    withFix(
      problem(
        'warning',
        'no-start',
        span,
        'There is no START rule, so every nonterminal is a start',
        'Add a START rule, or choose a start.',
      ),
      `Start from ${text}`,
      { from: span.from, to: span.from, insert: `START -> ${text}\n` },
    ),

  glued: ({ text, span }: Located, spaced: string) =>
    withFix(
      problem(
        'warning',
        'misread',
        span,
        `${text} is read as one terminal`,
        'Put spaces between symbols, or backticks around a terminal.',
      ),
      `Change to ${spaced}`,
      { ...span, insert: spaced },
    ),

  notEmpty: ({ text, span }: Located) =>
    withFix(
      problem(
        'warning',
        'misread',
        span,
        `${text} is read as a terminal`,
        'The empty word is ε here. Put backticks around a terminal.',
      ),
      'Change to ε',
      { ...span, insert: 'ε' },
    ),

  droppedLine: (span: Span, join: TextEdit) =>
    withFix(
      problem(
        'warning',
        'misread',
        span,
        'This line has no arrow, so it is read as a comment',
        'A rule is one line here.',
      ),
      'Join it to the rule',
      join,
    ),

  strayLine: (span: Span) =>
    withFix(
      problem(
        'warning',
        'misread',
        span,
        'This line is no rule, and is left out',
        'A line that continues a rule begins with |, and a comment with #.',
      ),
      'Make it a comment',
      { from: span.from, to: span.from, insert: '# ' },
    ),

  secondArrow: ({ text, span }: Located, declaration: TextEdit) =>
    withFix(
      problem(
        'warning',
        'misread',
        span,
        `This ${text} is read as a terminal`,
        'If another rule begins here, put it on a line of its own.',
      ),
      'It is a terminal',
      declaration,
    ),

  likelyEbnf: ({ text, span }: Located, declaration: TextEdit) =>
    withFix(
      problem(
        'warning',
        'misread',
        span,
        `This ${text} is read as a terminal, and not as EBNF`,
        'The native notation has groups and repetition.',
      ),
      'It is a terminal',
      declaration,
    ),

  hasNoRule: ({ text, span }: Located, isNonterminal: boolean, declaration: TextEdit) =>
    withFix(
      problem(
        'warning',
        'undefined',
        span,
        `${text} has no rule, so it ${isNonterminal ? 'derives nothing' : 'is read as a terminal'}`,
        'Give it a rule, or say which it is.',
      ),
      `Make it a ${isNonterminal ? 'terminal' : 'nonterminal'}`,
      declaration,
    ),

  notContextFree: ({ text, span }: Located) =>
    problem(
      'error',
      'context',
      span,
      `The left side ${text} is not one nonterminal, so this rule is not context-free`,
      'Only context-free grammars are read.',
    ),

  idleMove: (span: Span) =>
    problem(
      'warning',
      'unreachable',
      span,
      'No accepting run makes this move',
      'See what is on the stack when its state is reached.',
    ),

  noRun: (span: Span, accepts: string) =>
    problem(
      'warning',
      'empty-language',
      span,
      `No text is valid, because no run ends ${accepts === 'final' ? 'in a final state' : 'with an empty stack'}`,
      'Follow a short text by hand, from the symbol that the stack starts with.',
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
