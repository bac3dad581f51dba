// Reads what the native notation says of its lexer: tokens, skips, mends and modes. docs/tokens.md describes them.
import { fail } from '../../grammar/failure.ts';
import type { GrammarSyntax, InMode, WrittenChange } from '../../grammar/syntax.ts';
import type { Located } from '../../base/text.ts';
import type { Directive, Statement } from './statement.ts';

export const MODE_DIRECTIVE = '@mode';
/** The words that follow an arrow, by the change that each makes. */
export const CHANGE_WORDS = { push: 'push', set: 'switch', pop: 'pop' } as const;

const CHANGE_HINT = 'Write -> push NAME, -> switch NAME or -> pop.';
const KINDS = Object.keys(CHANGE_WORDS) as WrittenChange['kind'][];

/** The rest of `NAME = /pattern/`. */
export function readToken(name: Located, statement: Statement, grammar: GrammarSyntax): void {
  grammar.tokens.push({ name, pattern: statement.pattern(''), ...inMode(statement) });
  if (statement.next)
    statement.unexpected('the end of the token', 'A token is one pattern. Put its choices inside it.');
}

/** The mode that a statement stands in, and the changes after its arrow. */
function inMode(statement: Statement): InMode {
  const changes: WrittenChange[] = [];
  if (statement.accept('->')) {
    do changes.push(readChange(statement));
    while (statement.next);
  }
  return { mode: statement.mode, changes };
}

function readChange(statement: Statement): WrittenChange {
  const { text, span } = statement.take('name', 'push, switch or pop', CHANGE_HINT);
  const kind = KINDS.find((each) => CHANGE_WORDS[each] === text);
  if (!kind) fail(span, `Expected push, switch or pop, not ${text}`, CHANGE_HINT);
  if (kind === 'pop') return { kind, span };
  const mode = statement.take('name', 'the name of a mode', CHANGE_HINT);
  return { kind, mode: mode.text, span: mode.span };
}

function literalsInMode(usage: string, isBefore: boolean): Directive {
  return {
    usage,
    read(statement, grammar, hint) {
      const literals = [statement.string(hint)];
      while (statement.next && statement.next.text !== '->') literals.push(statement.string(hint));
      if (isBefore && !statement.next) statement.unexpected('->', hint);
      const place = inMode(statement);
      for (const literal of literals) {
        if (literal.text === '') fail(literal.span, 'A literal cannot be empty', hint);
        grammar.switches.push({ literal: { kind: 'literal', ...literal }, isBefore, ...place });
      }
    },
  };
}

export const TOKEN_DIRECTIVES: Record<string, Directive> = {
  '@skip': {
    usage: '@skip /#.*/',
    read(statement, grammar, hint) {
      const patterns = [statement.pattern(hint)];
      while (statement.next && statement.next.text !== '->') patterns.push(statement.pattern(hint));
      const place = inMode(statement);
      grammar.skips.push(...patterns.map((pattern) => ({ ...pattern, ...place })));
    },
  },
  '@fragment': {
    usage: '@fragment digits = /[0-9]+/',
    read(statement, grammar, hint) {
      const name = statement.take('name', 'a name', hint);
      statement.expect('=', hint);
      grammar.fragments.push({ name, pattern: statement.pattern(hint) });
    },
  },
  '@sample': {
    usage: '@sample NAME "x"',
    read(statement, grammar, hint) {
      grammar.samples.push({ name: statement.take('name', 'a name', hint), sample: statement.string(hint) });
    },
  },
  '@mend': {
    usage: `@mend STRING /"[^"]*/ -> '$&"'`,
    read(statement, grammar, hint) {
      const terminal = statement.reference(hint);
      const pattern = statement.pattern(hint);
      statement.expect('->', hint);
      grammar.mends.push({ terminal, pattern, replacement: statement.string(hint).text, mode: statement.mode });
    },
  },
  [MODE_DIRECTIVE]: {
    usage: '@mode field with main, and then its tokens on indented lines',
    read(statement, grammar, hint) {
      const name = statement.take('name', 'the name of a mode', hint);
      const includes: Located[] = [];
      if (statement.accept('with')) {
        do includes.push(statement.take('name', 'the name of a mode', hint));
        while (statement.next);
      }
      grammar.modes.push({ name, includes });
    },
  },
  '@on': literalsInMode('@on "{" -> push main', false),
  '@before': literalsInMode('@before "}" -> pop', true),
};
