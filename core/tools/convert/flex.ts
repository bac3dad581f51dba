// Writes a lexer for flex. It reads bytes, so a character beyond ASCII is written in UTF-8.
import { postorder } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import type { ModeChange } from '../../grammar/lexer-rules.ts';
import { ASCII, complement, intersection, LAST_CODE_POINT, type Ranges } from '../../regular/characters.ts';
import type { TokenRule } from './lexicon.ts';
import { PlainTokens } from './plain-tokens.ts';
import { escaped, fileOf, inEachCase, membersOf, printed, type Style } from './printer.ts';
import type { Source } from './source.ts';
import { Spelling } from './spelling.ts';
import { choice, mapChildren, nameOf, namesIn, NEVER, repeat, sequence, setOf, star, type Term } from './term.ts';

const LOW: Ranges = [[0, ASCII - 1]];
const HIGH: Ranges = [
  [ASCII, 0xd7ff],
  [0xe000, LAST_CODE_POINT],
];
/** The last code point of each length in UTF-8. */
const LAST_OF_LENGTH = [0x7f, 0x7ff, 0xffff];
/** A set with more ranges beyond ASCII would outgrow flex's tables. */
const MOST_RANGES = 32;
const ACTION_COLUMN = 32;

const bytesOf = (text: string) => [...new TextEncoder().encode(text)];

function inString(character: string): string {
  if (/[^\0-\x7f\p{C}\p{Z}]/u.test(character)) return character;
  return bytesOf(character)
    .map((byte) => escaped(byte, '\\"'))
    .join('');
}

/** A set of bytes stays a set, since a text is of characters. */
const byteIn = (first: number, last: number): Term => ({ kind: 'set', ranges: [[first, last]] });

/** A range is cut until each of its bytes runs through a range of its own. */
function encoded(first: number, last: number): Term[] {
  const cutAfter = (code: number) => [...encoded(first, code), ...encoded(code + 1, last)];
  const edge = LAST_OF_LENGTH.find((code) => first <= code && code < last);
  if (edge !== undefined) return cutAfter(edge);
  for (const mask of [0x3f, 0xfff, 0x3ffff]) {
    if ((first & ~mask) === (last & ~mask)) break;
    if ((first & mask) !== 0) return cutAfter(first | mask);
    if ((last & mask) !== mask) return cutAfter((last & ~mask) - 1);
  }
  if (first === last) return [setOf([[first, last]])];
  const [low, high] = [first, last].map((code) => bytesOf(String.fromCodePoint(code)));
  return [sequence(...low.map((byte, at) => byteIn(byte, high[at])))];
}

export function writeFlex(source: Source, returned: (terminal: SymbolId) => string, unknown: string): string {
  const { lexicon, name, notes } = source;
  const spelling = new Spelling('INITIAL');
  const plain = new PlainTokens(lexicon, { context: true });

  /** By name, the sets of characters beyond ASCII. */
  const wide = new Map<string, Term>();
  function wideOf(ranges: Ranges): Term {
    const key = `wide ${ranges.join()}`;
    spelling.token(`fragment ${key}`, 'WIDE');
    wide.set(key, { kind: 'choice', items: ranges.flatMap(([first, last]) => encoded(first, last)) });
    return nameOf(key);
  }

  /** With bytes in its sets. */
  function inBytes(term: Term, isLooped = false): Term {
    // flex knows the cases of ASCII alone.
    if (term.kind === 'text')
      return term.ignoresCase && /[^\0-\x7f]/.test(term.text) ? inBytes(inEachCase(term.text)) : term;
    if (term.kind === 'repeat')
      return repeat(inBytes(term.item, term.max === Infinity && term.min <= 1), term.min, term.max);
    if (term.kind !== 'set') return mapChildren(term, (child) => inBytes(child));
    const low = intersection(term.ranges, LOW);
    const high = intersection(term.ranges, HIGH);
    const lacking = intersection(complement(high), HIGH);
    if (high.length > MOST_RANGES) notes.add('A large Unicode class takes every character beyond ASCII');
    else if (lacking.length > 0) return choice(setOf(low), high.length > 0 ? wideOf(high) : NEVER);
    if (isLooped) return setOf([...low, [0x80, 0xff]]);
    return sequence(setOf([...low, [0xc0, 0xff]]), star(setOf([[0x80, 0xbf]])));
  }

  const style: Style = {
    isTight: true,
    hasCounts: true,
    empty: '""',
    leaf(leaf) {
      if (leaf.kind === 'name') return `{${spelling.fragment(leaf.name)}}`;
      if (leaf.kind === 'set') return classOf(leaf.ranges);
      if (leaf.kind !== 'text') return [];
      const quoted = `"${Array.from(leaf.text, inString).join('')}"`;
      return leaf.ignoresCase ? `(?i:${quoted})` : quoted;
    },
  };
  const modes = [...new Set([lexicon.lexer.firstMode, ...lexicon.rules.flatMap((rule) => rule.modes)])];
  const conditionOf = (mode: string) =>
    mode === modes[0] ? 'INITIAL' : spelling.token(`mode ${mode}`, `IN_${mode.replace(/^in_/i, '')}`);
  const callOf = (change: ModeChange) => {
    // flex ends the program on a pop too many.
    if (change.kind === 'pop') return 'if (yy_start_stack_ptr > 0) yy_pop_state();';
    return `${change.kind === 'push' ? 'yy_push_state' : 'BEGIN'}(${conditionOf(change.mode)});`;
  };
  const actionOf = ({ kept, changes, fate, terminal }: TokenRule) => {
    const statements = [
      ...(kept === undefined ? [] : [`yyless(${kept < 0 ? `yyleng - ${-kept}` : kept});`]),
      ...changes.map(callOf),
      ...(fate === 'more' ? ['yymore();'] : []),
      ...(fate === 'token' ? [`return ${terminal === undefined ? unknown : returned(terminal)};`] : []),
    ];
    return `{ ${statements.join(' ') || '/* skipped */'} }`;
  };
  const lineOf = (pattern: string, action: string) => `${pattern.padEnd(ACTION_COLUMN - 2)}  ${action}`;

  const terms = lexicon.rules.map((rule) => plain.termOf(rule));
  const lines = lexicon.rules.map((rule, at) => {
    const isUsual = rule.modes.every((mode) => mode === modes[0]);
    const conditions = isUsual ? '' : `<${rule.modes.map(conditionOf).join()}>`;
    const trailing = rule.trailing ? `/${printed(inBytes(lexicon.inlined(rule.trailing)), style, 'sequence')}` : '';
    const pattern = printed(inBytes(terms[at]), style, trailing || rule.startsLine ? 'sequence' : 'choice');
    return lineOf(conditions + (rule.startsLine ? '^' : '') + pattern + trailing, actionOf(rule));
  });
  const fragments = plain.finish(terms);
  const definitions = postorder([...fragments.keys()], (each) => fragments.get(each)?.flatMap(namesIn) ?? []).map(
    (each) => `${spelling.fragment(each)}  ${printed(inBytes(choice(...(fragments.get(each) ?? []))), style)}`,
  );
  const hasStack = lexicon.rules.some(({ changes }) => changes.some(({ kind }) => kind !== 'set'));
  return fileOf(
    `%option 8bit noyywrap nodefault noinput nounput${hasStack ? ' stack noyy_top_state' : ''}`,
    ['%{', `#include "${name}.tab.h"`, '%}'],
    modes.slice(1).map((mode) => `%x ${conditionOf(mode)}`),
    [...Array.from(wide, ([key, bytes]) => `${spelling.fragment(key)}  ${printed(bytes, style)}`), ...definitions],
    '%%',
    [...lines, lineOf(`${modes.length > 1 ? '<*>' : ''}.|\\n`, `{ return ${unknown}; }`)],
  );
}

function classOf(bytes: Ranges): string {
  const lacking = intersection(complement(bytes), [[0, 0xff]]);
  const isNegated =
    bytes.length === 0 || (lacking.length > 0 && lacking.length <= bytes.length && bytes.at(-1)?.[1] === 0xff);
  const write = (code: number) => escaped(code, '\\]^-[');
  return `[${isNegated ? '^' : ''}${membersOf(isNegated ? lacking : bytes, write)}]`;
}
