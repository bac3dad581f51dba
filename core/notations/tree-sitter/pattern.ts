// A pattern as tree-sitter reads it: in Rust's syntax, with `\d`, `\s` and `\w` in ASCII, and with nothing lazy.
import { enforceLimit } from '../../base/limits.ts';
import type { Span } from '../../base/text.ts';
import { choiceOf, repeated, sequenceOf, type Expression } from '../../grammar/expression.ts';
import { fail } from '../../grammar/failure.ts';
import {
  caseless,
  codeOf,
  complement,
  intersection,
  normalized,
  posixRanges,
  single,
  unescaped,
  type Ranges,
} from '../../regular/characters.ts';
import { propertyRanges } from '../../regular/unicode.ts';

const SHORTHANDS: Record<string, string> = { d: 'digit', s: 'space', w: 'word' };
const CODE = /\\(?:[xuU]\{([\da-fA-F]{1,6})\}|x([\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8}))/y;
const without = (one: Ranges, other: Ranges) => intersection(one, complement(other));

export function readRustPattern(source: string, flags: string, span: Span): Expression {
  return new Reader(source, flags, span).read();
}

class Reader {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly source: string,
    private flags: string,
    private readonly span: Span,
  ) {}

  read(): Expression {
    const whole = this.choice();
    return this.at < this.source.length ? this.refuse('a ) closes nothing') : whole;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private refuse(reason: string): never {
    return fail(this.span, `Bad pattern: ${reason}`, "Patterns are Rust's regular expressions, with no assertions.");
  }

  private choice(): Expression {
    enforceLimit('patternNesting', ++this.depth);
    const alternatives: Expression[] = [];
    do {
      const items: Expression[] = [];
      while (!this.take(/(?=[|)]|$)/y)) items.push(this.repetition());
      alternatives.push(sequenceOf(items, this.span));
    } while (this.take(/\|/y));
    this.depth--;
    return choiceOf(alternatives, this.span);
  }

  private repetition(): Expression {
    let item = this.atom();
    for (let match, marks = 0; (match = this.take(/(?:([*+?])|\{\s*(\d+)\s*(,\s*(\d*))?\s*\})\??/y));) {
      const [, mark, least, comma, most] = match;
      const min = Number(mark ? mark === '+' : least);
      const counted = comma ? Number(most || Infinity) : min;
      const max = mark ? { '?': 1 }[mark] : counted;
      enforceLimit('repetitions', max !== undefined && max < Infinity ? max : min);
      enforceLimit('patternNesting', ++marks);
      item = repeated(item, min, max ?? Infinity, this.span);
    }
    return item;
  }

  private atom(): Expression {
    const { span, flags } = this;
    if (this.take(/[$^]|\\[bBAz]|\(\?<?[=!]/y)) this.refuse('tree-sitter has no assertions');
    if (this.take(/[*+?]/y)) this.refuse('there is nothing to repeat');
    const group = this.take(/\((?:\?P?<\w+>|\?([imsu]*)(?:-([imsu]+))?([:)]))?/y);
    if (!group) return { kind: 'set', ranges: this.characters(), span };
    const [, on = '', off = '', end] = group;
    this.flags = [...flags, ...on].filter((flag) => !off.includes(flag)).join('');
    if (end === ')') return sequenceOf([], span);
    const inner = this.choice();
    this.flags = flags;
    return this.take(/\)/y) ? inner : this.refuse('a ( is never closed');
  }

  private characters(): Ranges {
    if (this.take(/\./y)) return complement(this.flags.includes('s') ? [] : single('\n'));
    return this.namedClass() ?? this.range(this.character());
  }

  private range(first: number, last = first): Ranges {
    if (last < first) this.refuse('a range runs backwards');
    return this.flags.includes('i') ? caseless([[first, last]]) : normalized([[first, last]]);
  }

  private character(): number {
    const digits = this.take(CODE)?.slice(1).join('');
    if (digits) return parseInt(digits, 16);
    return codeOf(unescaped(this.take(/\\?[^]/uy)?.[0] ?? this.refuse('a [ is never closed')));
  }

  /** Anything that stands for several characters, and may be a member of a class. */
  private namedClass(): Ranges | undefined {
    const posix = this.take(/\[:(\^?)(\w+):\]/y);
    if (posix) return this.known(posixRanges(posix[2]), posix[0], posix[1] !== '');
    const bracket = this.take(/\[(\^?)/y);
    if (bracket) return this.known(this.restOfClass(), bracket[0], bracket[1] !== '');
    const escape = this.take(/\\(?:([dsw])|p(?:\{([^}]*)\}|(\w)))/iy);
    if (!escape) return undefined;
    const [written, shorthand, property, letter] = escape;
    const ranges = shorthand ? posixRanges(SHORTHANDS[shorthand.toLowerCase()]) : propertyRanges(property || letter);
    return this.known(ranges, written, /[A-Z]/.test(written[1]));
  }

  private known(ranges: Ranges | undefined, written: string, isNegated: boolean): Ranges {
    if (!ranges) return this.refuse(`${written} is not known here`);
    return isNegated ? complement(ranges) : ranges;
  }

  private restOfClass(): Ranges {
    enforceLimit('patternNesting', ++this.depth);
    let ranges = this.union();
    for (let operator; (operator = this.take(/&&|--|~~/y)?.[0]);) {
      const other = this.union();
      if (operator === '&&') ranges = intersection(ranges, other);
      else if (operator === '--') ranges = without(ranges, other);
      else ranges = normalized([...without(ranges, other), ...without(other, ranges)]);
    }
    this.take(/\]/y);
    this.depth--;
    return ranges;
  }

  /** Its first member may be a `]`. */
  private union(): Ranges {
    const members: Ranges[] = [];
    do members.push(this.namedClass() ?? this.member());
    while (!this.take(/(?=\]|&&|--|~~)/y));
    return normalized(members.flat());
  }

  private member(): Ranges {
    const first = this.character();
    return this.range(first, this.take(/-(?![\]-])/y) ? this.character() : first);
  }
}
