// Flex's regular expressions.
import { enforceLimit } from '../../base/limits.ts';
import { fail } from '../../grammar/failure.ts';
import {
  caseless,
  codeOf,
  complement,
  intersection,
  LAST_CODE_POINT,
  normalized,
  posixRanges,
  rangesOf,
  single,
  unescaped,
  type Ranges,
} from '../../regular/characters.ts';
import { repeated, type Expression } from '../../grammar/expression.ts';

export interface Flags {
  ignoresCase: boolean;
  dotTakesAll?: boolean;
  isSpaced?: boolean;
}

const HINT = 'A rule looks like: [0-9]+  { return NUMBER; }';
const ESCAPE = String.raw`\\(?:x[\da-fA-F]{1,2}|[0-7]{1,3}|[^])`;
const CLASS = new RegExp(String.raw`\[\^?\]?(?:\[:\^?\w+:\]|${ESCAPE}|[^\]\\\r\n])*\]`, 'y');

const characterOf = (written: string) =>
  /^\\x./.test(written) ? String.fromCharCode(parseInt(written.slice(2), 16)) : unescaped(written);

/** Flex reads bytes. A class that has the leading bytes of UTF-8 is taken to have every character beyond ASCII. */
function widened(ranges: Ranges): Ranges {
  const hasLeads = intersection(ranges, [[0xc2, 0xdf]]).join() === [0xc2, 0xdf].join();
  return normalized(hasLeads ? [...ranges, [0x80, LAST_CODE_POINT]] : ranges);
}

export class FlexPattern {
  private depth = 0;

  /** `define` gives what `{name}` stands for. */
  constructor(
    private readonly source: string,
    public at: number,
    private readonly define: (name: string, flags: Flags) => Expression | undefined,
  ) {}

  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  /** It ends at a blank, a `/`, or a `$` before a blank. */
  choice(flags: Flags): Expression {
    enforceLimit('grammarNesting', this.depth++);
    const from = this.at;
    const items = [] as Expression[];
    do {
      const row: Expression[] = [];
      while ((flags.isSpaced && this.take(/(?:\s|\/\*[^]*?\*\/)+/y), !this.take(/(?=[\s|)/]|\$(?!\S)|$)/y)))
        row.push(this.repetition(flags));
      items.push({ kind: 'sequence', items: row, span: this.since(from) });
    } while (this.take(/\|/y));
    this.depth--;
    return { kind: 'choice', items, span: this.since(from) };
  }

  private since(from: number) {
    return { from, to: this.at };
  }

  private repetition(flags: Flags): Expression {
    const from = this.at;
    let item = this.atom(flags);
    for (let match, marks = 0; (match = this.take(/[*+?]|\{(\d+)(,(\d*))?\}/y));) {
      const [mark, least, comma, most] = match;
      const [min, max] = least
        ? [Number(least), Number(comma ? most || Infinity : least)]
        : [Number(mark === '+'), mark === '?' ? 1 : Infinity];
      enforceLimit('repetitions', max < Infinity ? max : min);
      enforceLimit('grammarNesting', marks++);
      item = repeated(item, min, max, this.since(from));
    }
    return item;
  }

  private atom(flags: Flags): Expression {
    const from = this.at;
    if (this.take(/\(\?#[^)]*\)/y)) return { kind: 'sequence', items: [], span: this.since(from) };
    const group = this.take(/\((?:\?([isx]*)(?:-([isx]*))?:)?/y);
    if (group) {
      const [, on = '', off = ''] = group;
      const has = (flag: string, before = false) => on.includes(flag) || (before && !off.includes(flag));
      const inner = this.choice({
        ignoresCase: has('i', flags.ignoresCase),
        dotTakesAll: has('s', flags.dotTakesAll),
        isSpaced: has('x', flags.isSpaced),
      });
      return this.take(/\)/y) ? inner : fail(this.since(from), 'This ( is never closed', HINT);
    }
    const name = this.take(/\{([a-z_][\w-]*)\}/iy)?.[1];
    if (name !== undefined)
      return (
        this.define(name, flags) ?? fail(this.since(from), `${name} is not defined`, 'Define it before the first %%.')
      );
    if (this.source[from] === '[') {
      let ranges = this.characterClass(flags);
      for (let operator; (operator = this.take(/\{([-+])\}/y));) {
        const other = this.characterClass(flags);
        ranges = operator[1] === '+' ? normalized([...ranges, ...other]) : intersection(ranges, complement(other));
      }
      return { kind: 'set', ranges, span: this.since(from) };
    }
    if (this.take(/\./y))
      return { kind: 'set', ranges: complement(flags.dotTakesAll ? [] : single('\n')), span: this.since(from) };
    const match = this.take(new RegExp(String.raw`"((?:[^"\\\r\n]|\\.)*)"|${ESCAPE}|[^"*+?]`, 'uy'));
    if (!match)
      return fail(
        { from, to: from + 1 },
        this.source[from] === '"' ? 'This string is never closed' : 'This has nothing to repeat',
        HINT,
      );
    const text = (match[1] ?? match[0]).replace(new RegExp(ESCAPE, 'g'), characterOf);
    return { kind: 'literal', text, ignoresCase: flags.ignoresCase, span: this.since(from) };
  }

  private characterClass({ ignoresCase }: Flags): Ranges {
    const from = this.at;
    const [written] = this.take(CLASS) ?? fail({ from, to: from + 1 }, 'This class is never closed', HINT);
    const listed = (inner: string): Ranges => {
      const members = inner.match(new RegExp(String.raw`\[:\^?\w+:\]|${ESCAPE}|[^]`, 'gu')) ?? [];
      const named = members
        .filter((member) => member.startsWith('[:'))
        .flatMap((member) => {
          const ranges =
            posixRanges(member.replace(/\W/g, '')) ?? fail(this.since(from), `There is no class ${member}`, HINT);
          return member[2] === '^' ? complement(ranges) : ranges;
        });
      const codes = members.flatMap((member) =>
        member.startsWith('[:') ? [] : [member === '-' ? undefined : codeOf(characterOf(member))],
      );
      return [...named, ...rangesOf(codes)];
    };
    const own = listed(written.replace(/^\[\^?|\]$/g, ''));
    const ranges = widened(ignoresCase ? caseless(own) : own);
    return written[1] === '^' ? complement(ranges) : ranges;
  }
}
