// What the readers of other tools' formats share: lexemes, and a cursor over them.
import { enforceLimit } from '../../base/limits.ts';
import type { Located, Span } from '../../base/text.ts';
import { fail } from '../../grammar/failure.ts';

export type Kind =
  | 'comment'
  | 'name'
  | 'string'
  | 'set'
  | 'pattern'
  | 'number'
  | 'directive'
  | 'action'
  | 'prose'
  | 'operator'
  | 'stray';

export interface Lexeme extends Span {
  kind: Kind;
  text: string;
  /** Whether only blanks and comments precede it on its line. */
  startsLine: boolean;
}

/** Gives where a lexeme that starts here ends. `before` holds those so far, without comments. */
export type Matcher = (source: string, from: number, before: readonly Lexeme[]) => number | undefined;

/** In the order in which they are tried. The patterns are sticky. */
export type Lexemes = readonly [Kind, RegExp | Matcher][];

export function endOf(pattern: RegExp, source: string, from: number): number | undefined {
  pattern.lastIndex = from;
  return pattern.test(source) ? pattern.lastIndex : undefined;
}

/** Each unclosed opener costs a scan to the end of the file. Past this many, the rest becomes one stray lexeme. */
const MOST_UNCLOSED = 200;
const OPENERS = `<["'/`;

export function scan(source: string, table: Lexemes): Lexeme[] {
  const all: Lexeme[] = [];
  const before: Lexeme[] = [];
  let startsLine = true;
  let unclosed = 0;
  for (let from = 0; from < source.length;) {
    if (/\s/.test(source[from])) {
      startsLine ||= '\r\n'.includes(source[from]);
      from++;
      continue;
    }
    let kind: Kind = 'stray';
    let to: number = from + String.fromCodePoint(source.codePointAt(from) ?? 0).length;
    for (const [own, matcher] of table) {
      const end = matcher instanceof RegExp ? endOf(matcher, source, from) : matcher(source, from, before);
      if (end === undefined) continue;
      kind = own;
      to = end;
      break;
    }
    if (kind === 'stray' && OPENERS.includes(source[from]) && ++unclosed > MOST_UNCLOSED) to = source.length;
    all.push({ kind, text: source.slice(from, to), from, to, startsLine });
    if (kind !== 'comment') {
      startsLine = false;
      before.push(all[all.length - 1]);
    }
    from = to;
  }
  return all;
}

export const C_COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/y;
const CODE_PART = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\[^'\n]*|\\')'|\\[^]|[^]/y;

/** Matches code in balanced brackets. Brackets inside its strings and comments are not counted. */
export function nested(open: string, close: string): Matcher {
  return (source, from) => {
    if (source[from] !== open) return undefined;
    for (let at = from, depth = 0; at < source.length; at = endOf(CODE_PART, source, at) as number) {
      depth += Number(source[at] === open) - Number(source[at] === close);
      if (depth === 0) return at + 1;
    }
    return source.length;
  };
}

export function located({ text, from, to }: Lexeme): Located {
  return { text, span: { from, to } };
}

export class Cursor {
  private index = 0;
  private depth = 0;
  private readonly lexemes: Lexeme[];

  /** `hint` shows what a rule looks like, in any syntax error. */
  constructor(
    lexemes: readonly Lexeme[],
    readonly hint: string,
  ) {
    this.lexemes = lexemes.filter(({ kind }) => kind !== 'comment');
  }

  get next(): Lexeme | undefined {
    return this.lexemes[this.index];
  }

  /** The end of the last lexeme taken. */
  get offset(): number {
    return this.lexemes[this.index - 1]?.to ?? 0;
  }

  peek(ahead: number): Lexeme | undefined {
    return this.lexemes[this.index + ahead];
  }

  sees(...texts: string[]): boolean {
    return this.next !== undefined && texts.includes(this.next.text);
  }

  accept(...texts: string[]): Lexeme | undefined {
    return this.sees(...texts) ? this.advance() : undefined;
  }

  acceptKind(kind: Kind): Lexeme | undefined {
    return this.next?.kind === kind ? this.advance() : undefined;
  }

  expect(text: string): Lexeme {
    return this.accept(text) ?? this.unexpected(text);
  }

  take(kind: Kind, what: string): Lexeme {
    return this.acceptKind(kind) ?? this.unexpected(what);
  }

  advance(): Lexeme {
    return this.next ? this.lexemes[this.index++] : this.unexpected('more');
  }

  /** From an offset to the end of the last lexeme taken. */
  since(from: number): Span {
    return { from: Math.min(from, this.offset), to: this.offset };
  }

  inside<Result>(read: () => Result): Result {
    enforceLimit('grammarNesting', ++this.depth);
    const result = read();
    this.depth--;
    return result;
  }

  unexpected(what: string): never {
    const { next, offset } = this;
    const found = next && (/^["']$/.test(next.text) ? 'a string that is not closed' : next.text.slice(0, 30));
    return fail(next ?? { from: offset, to: offset }, `Expected ${what}${found ? `, not ${found}` : ''}`, this.hint);
  }
}
