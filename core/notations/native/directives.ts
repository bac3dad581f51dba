import { LIMITS } from '../../base/limits.ts';
import { SETTING_DIRECTIVES } from './settings.ts';
import type { Directive, Statement } from './statement.ts';
import { fail, StatementError } from '../../grammar/failure.ts';
import { problems } from '../../grammar/problems.ts';
import {
  DISCOUNT_NAMES,
  type Conditional,
  type GrammarSyntax,
  type OperatorLevel,
  type Rewriting,
} from '../../grammar/syntax.ts';
import type { Located } from '../../base/text.ts';
import type { Reference } from '../../grammar/expression.ts';
import { PRECEDENCE_MARK } from './rules.ts';
import { TOKEN_DIRECTIVES } from './tokens.ts';

/** What `@unreliable` adds to an edit, in nats. */
const UNRELIABLE_COST = -2;

function name(statement: Statement, hint: string): Located {
  return statement.take('name', 'a name', hint);
}

function number(statement: Statement, hint: string): number {
  return Number(statement.take('number', 'a number', hint).text);
}

function change(statement: Statement, hint: string): Rewriting['changes'][number] {
  const pattern = statement.pattern(hint);
  statement.expect('->', hint);
  return { pattern, replacement: statement.string(hint).text };
}

function rewriting(statement: Statement, hint: string, conditions = ['unless']): Rewriting {
  const changes = [change(statement, hint)];
  while (statement.next?.kind === 'pattern') changes.push(change(statement, hint));
  const [unless, beyond] = conditions.map((word) => statement.accept(word) && statement.pattern(hint));
  return { changes, unless, beyond };
}

function conditional(statement: Statement, hint: string): Conditional {
  const patterns = [statement.pattern(hint)];
  while (statement.next?.kind === 'pattern') patterns.push(statement.pattern(hint));
  const [where, unless] = ['where', 'unless'].map((word) => statement.accept(word) && statement.pattern(hint));
  return { patterns, where, unless };
}

function examples(expectation: 'valid' | 'invalid'): Directive {
  return {
    usage: `@${expectation} "text" "more text"`,
    read(statement, grammar, hint) {
      do grammar.examples.push({ expectation, ...statement.string(hint) });
      while (statement.next);
    },
  };
}

function operators(associativity: OperatorLevel['associativity']): Directive {
  return {
    usage: `@${associativity} "+" "-"`,
    read(statement, grammar, hint) {
      grammar.operators.push({ associativity, operators: statement.references(hint) });
    },
  };
}

const DIRECTIVES: Record<string, Directive> = {
  '@start': {
    usage: '@start rule',
    read(statement, grammar, hint) {
      do grammar.start.push(name(statement, hint));
      while (statement.next);
    },
  },
  '@left': operators('left'),
  '@right': operators('right'),
  '@nonassoc': operators('nonassoc'),
  [PRECEDENCE_MARK]: {
    usage: 'expression = "-" expression @prec NEGATION',
    read: (statement, _, hint) =>
      fail(
        { from: statement.offset - PRECEDENCE_MARK.length, to: statement.offset },
        '@prec belongs at the end of an alternative',
        hint,
      ),
  },
  '@soft': {
    usage: '@soft NAME "match" "case"',
    read(statement, grammar, hint) {
      const token = name(statement, hint);
      const keywords: Reference[] = [];
      do keywords.push({ kind: 'literal', ...statement.string(hint) });
      while (statement.next);
      grammar.softKeywords.push({ token, keywords });
    },
  },
  ...TOKEN_DIRECTIVES,
  '@keepspaces': {
    usage: '@keepspaces',
    read(_, grammar) {
      grammar.skipWhitespace = false;
    },
  },
  '@contextual': {
    usage: '@contextual',
    read(_, grammar) {
      grammar.isContextual = true;
    },
  },
  '@ignorecase': {
    usage: '@ignorecase',
    read(_, grammar) {
      grammar.ignoreCase = true;
    },
  },
  '@rewrite': {
    usage: '@rewrite 2 /<\\s+=/ -> "<="',
    read(statement, grammar, hint) {
      const cost = number(statement, hint);
      const reason = statement.next?.kind === 'string' ? statement.string(hint).text : undefined;
      grammar.rewrites.push({ cost, reason, ...rewriting(statement, hint) });
    },
  },
  '@gesture': {
    usage: '@gesture "remove the prompts" /^> / -> ""',
    read(statement, grammar, hint) {
      grammar.gestures.push({
        summary: statement.string(hint).text,
        ...rewriting(statement, hint, ['unless', 'beyond']),
      });
    },
  },
  '@table': {
    usage: '@table "functions.table" call',
    read(statement, grammar, hint) {
      const table = { file: statement.string(hint), rule: name(statement, hint) };
      if (grammar.table) fail(table.file.span, 'A grammar has one table', 'Join the two files.');
      grammar.table = table;
    },
  },
  '@layout': {
    usage: '@layout NEWLINE INDENT DEDENT after ":" for "if" "while"',
    read(statement, grammar, hint) {
      const newline = name(statement, hint);
      const indent = name(statement, hint);
      const dedent = name(statement, hint);
      const openers = statement.accept('after') ? statement.references(hint, 'for') : [];
      const blockWords = statement.accept('for') ? statement.references(hint) : [];
      grammar.layout = { newline, indent, dedent, openers, blockWords };
    },
  },
  '@terminator': {
    usage: '@terminator END except "(" "["',
    read(statement, grammar, hint) {
      const token = name(statement, hint);
      if (grammar.terminator) fail(token.span, 'A grammar has one terminator', 'Remove one of the two.');
      grammar.terminator = { name: token, exceptions: statement.accept('except') ? statement.references(hint) : [] };
    },
  },
  '@declare': {
    usage: '@declare TYPE NAME /(?<=\\btype +)\\w+/',
    read(statement, grammar, hint) {
      const token = name(statement, hint);
      const among = name(statement, hint);
      grammar.declarations.push({ token, among, ...conditional(statement, hint) });
    },
  },
  '@doubt': {
    usage: '@doubt "This looks like a template" /\\{\\{/',
    read(statement, grammar, hint) {
      grammar.doubts.push({ reason: statement.string(hint).text, ...conditional(statement, hint) });
    },
  },
  '@brackets': {
    usage: '@brackets "(" ")" "[" "]"',
    read(statement, grammar, hint) {
      do grammar.brackets.push([statement.reference(hint), statement.reference(hint)]);
      while (statement.next);
    },
  },
  '@cost': {
    usage: '@cost 2.5 NAME "while"',
    read(statement, grammar, hint) {
      const cost = number(statement, hint);
      const only = (['adding', 'removing'] as const).find((side) => statement.accept(side));
      for (const terminal of statement.references(hint)) grammar.costs.push({ terminal, cost, only });
    },
  },
  '@ranklike': {
    usage: '@ranklike "(" TEMPLATE_START',
    read(statement, grammar, hint) {
      const standIn = statement.reference(hint);
      for (const terminal of statement.references(hint)) grammar.standIns.push({ terminal, standIn });
    },
  },
  '@unreliable': {
    usage: '@unreliable "(" ")" ","',
    read(statement, grammar, hint) {
      for (const terminal of statement.references(hint)) grammar.costs.push({ terminal, cost: UNRELIABLE_COST });
    },
  },
  '@discount': {
    usage: '@discount 1 closing_at_end',
    read(statement, grammar, hint) {
      const amount = number(statement, hint);
      const { text, span } = name(statement, hint);
      const discount = DISCOUNT_NAMES.find((each) => each === text);
      if (!discount) fail(span, `There is no discount ${text}`, `Use one of: ${DISCOUNT_NAMES.join(', ')}`);
      grammar.discounts[discount] = amount;
    },
  },
  '@radius': {
    usage: '@radius 5',
    read(statement, grammar, hint) {
      const { text, span } = statement.take('number', 'a number', hint);
      const { max } = LIMITS.radius;
      if (!/^[1-9]\d*$/.test(text) || Number(text) > max)
        fail(span, `A radius is a whole number from 1 to ${max}`, hint);
      grammar.radius = Number(text);
    },
  },
  '@evidence': {
    usage: '@evidence 0.5',
    read(statement, grammar, hint) {
      const { text, span } = statement.take('number', 'a number', hint);
      grammar.evidence = Number(text);
      if (grammar.evidence < 0) fail(span, 'The weight of evidence cannot be negative', hint);
    },
  },
  '@tight': {
    usage: '@tight before "," ";"',
    read(statement, grammar, hint) {
      const side = (['before', 'after'] as const).find((each) => statement.accept(each));
      if (!side) return statement.unexpected('before or after', hint);
      for (const terminal of statement.references(hint)) grammar.tight.push({ terminal, side });
    },
  },
  '@model': {
    usage: '@model python',
    read(statement, grammar, hint) {
      grammar.model = name(statement, hint);
    },
  },
  '@valid': examples('valid'),
  '@invalid': examples('invalid'),
  '@repair': {
    usage: '@repair "broken text" -> "repaired text"',
    read(statement, grammar, hint) {
      const broken = statement.string(hint);
      statement.expect('->', hint);
      grammar.examples.push({ expectation: 'repair', ...broken, repaired: statement.string(hint).text });
    },
  },
};

export const DIRECTIVE_NAMES = [...Object.keys(DIRECTIVES), ...SETTING_DIRECTIVES];

export function readDirective(statement: Statement, grammar: GrammarSyntax): void {
  const keyword = statement.take('directive', 'a directive', '');
  const directive = DIRECTIVES[keyword.text];
  if (!directive) throw new StatementError(problems.unknownDirective(keyword, DIRECTIVE_NAMES));
  const hint = `Write it like this: ${directive.usage}`;
  directive.read(statement, grammar, hint);
  if (statement.next) statement.unexpected('the end of the directive', hint);
}
