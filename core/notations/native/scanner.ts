import type { Span } from '../../base/text.ts';

/** The lexemes of the native notation, in the order in which they are tried. */
const LEXEMES = {
  comment: /#.*/,
  block: /"""[^]*?"""(?!")/,
  unclosedBlock: /"""[^]*/,
  string: /"(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)*'/,
  unclosedString: /["'].*/,
  pattern: /\/(?:[^/\\[\r\n]|\\.|\[(?:[^\]\\\r\n]|\\.)*\])+\/[a-z]*/,
  unclosedPattern: /\/.*/,
  directive: /@[\p{L}]*/u,
  weight: /\[(?:\d+(?:\.\d+)?|\.\d+)\]/,
  number: /-?\d+(?:\.\d+)?/,
  label: /[\p{L}_][\p{L}\p{M}\p{N}_]*:(?=[\p{L}_"'(])/u,
  name: /[\p{L}_][\p{L}\p{M}\p{N}_]*/u,
  operator: /->|::=|%%?|[=|()?*+]/,
  stray: /\S/u,
};

export interface Lexeme extends Span {
  kind: keyof typeof LEXEMES;
  text: string;
}

const KINDS = Object.keys(LEXEMES) as Lexeme['kind'][];
const ANY_LEXEME = new RegExp(KINDS.map((kind) => `(${LEXEMES[kind].source})`).join('|'), 'gu');

/** Splits a native grammar into lexemes. What is malformed becomes a lexeme too. */
export function scanNative(source: string): Lexeme[] {
  return Array.from(source.matchAll(ANY_LEXEME), (match) => ({
    kind: KINDS.find((_, group) => match[group + 1] !== undefined) ?? 'stray',
    text: match[0],
    from: match.index,
    to: match.index + match[0].length,
  }));
}
