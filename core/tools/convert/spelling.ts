// Names that other tools can take.
import { Names } from '../../notations/names.ts';
import { hex } from './printer.ts';
import type { Term } from './term.ts';

/** Each sign, and then its name. */
const SIGNS = new Map(
  String.raw`! BANG " QUOTE # HASH $ DOLLAR % PERCENT & AMP ' APOSTROPHE ( LPAREN ) RPAREN * STAR + PLUS , COMMA - MINUS
  . DOT / SLASH : COLON ; SEMICOLON < LESS = EQUALS > GREATER ? QUESTION @ AT [ LBRACKET \ BACKSLASH ] RBRACKET ^ CARET
  _ UNDERSCORE { LBRACE | BAR } RBRACE ~ TILDE`
    .match(/\S \w+/g)
    ?.map((pair) => [pair[0], pair.slice(2)]),
);
const UNSEEN = new Map(Object.entries({ '`': 'BACKTICK', ' ': 'SPACE', '\t': 'TAB', '\n': 'LF', '\r': 'CR' }));
const byCode = (character: string) => `U${hex(character.codePointAt(0) as number, 4)}`;

/** For a token that has no name. */
export function nameOfTerm(term: Term): string {
  const ofText = (text: string) =>
    (text.match(/[a-z\d]+(?:_[a-z\d]+)*|[^]/giu) ?? [])
      .map((part) => SIGNS.get(part) ?? UNSEEN.get(part) ?? (/^[a-z\d]/i.test(part) ? part : byCode(part)))
      .join('_');
  if (term.kind === 'text') return ofText(term.text);
  if (term.kind !== 'set') return 'PATTERN';
  if (term.ranges.length > 1) return 'CHARS';
  return term.ranges[0].map((code) => ofText(String.fromCodePoint(code))).join('_TO_');
}

/** ASCII letters, digits and single underscores, with a letter first. */
export function asciiOf(name: string, prefix: string): string {
  const plain = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/['′]/g, '_prime')
    .replace(/[^\0-\x7f]/gu, (character) => (/[\p{L}\p{N}]/u.test(character) ? byCode(character) : '_'))
    .replace(/[\W_]+/g, '_')
    .replace(/^_|_$/g, '');
  return /^[a-z]/i.test(plain) ? plain : `${prefix}_${plain}`.replace(/_$/, '');
}

const snakeOf = (name: string) => name.replace(/(?<=[a-z])(?=[A-Z])/g, '_');

/** Gives out the names of one export: rules in lower case, tokens in upper case, and none twice. */
export class Spelling {
  private readonly names: Names<unknown>;

  /** With `isOneCase`, a token's name is in lower case too. */
  constructor(
    reserved: string,
    private readonly isOneCase = false,
  ) {
    this.names = new Names(new Set(reserved.split(/\s+/)));
  }

  rule(name: string): string {
    return this.names.of(`rule ${name}`, snakeOf(asciiOf(name, 'rule')).toLowerCase());
  }

  /** As it was, but for its first letter. */
  camelRule(name: string): string {
    const ascii = asciiOf(name, 'rule');
    const lowered = /[a-z]/.test(ascii) ? ascii[0].toLowerCase() + ascii.slice(1) : ascii.toLowerCase();
    return this.names.of(`rule ${name}`, lowered);
  }

  /** `key` tells one token from another. */
  token(key: unknown, name: string): string {
    const snake = snakeOf(asciiOf(name, 'token'));
    return this.names.of(key, this.isOneCase ? snake.toLowerCase() : snake.toUpperCase());
  }

  fragment(name: string): string {
    return this.token(`fragment ${name}`, name);
  }
}
