// Each terminal of Lark's is one regular expression. The order of alternatives and of terminals goes by how wide they are.
import { compareText, getOrAdd } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import { fail } from '../../grammar/failure.ts';
import { classOf } from '../../regular/characters.ts';
import { bare, type Expression } from '../../grammar/expression.ts';
import { readPattern } from '../../regular/javascript.ts';
import { type Pattern } from '../../regular/pattern.ts';
import { LIBRARY } from './library.ts';
import { fromPython } from './python-pattern.ts';

export interface Terminal {
  /** As JavaScript writes it. */
  source: string;
  /** The length of Lark's own text for it. */
  length: number;
  /** The same, when it is a part of another. */
  lengthAsPart: number;
  keyword?: { text: string; ignoresCase: boolean };
}

/** In place of its flags, on a pattern that stands for a terminal of Lark's library, and whose text is that name. */
export const FROM_LIBRARY = 'library';

export function widthsOf(pattern: Pattern): [least: number, most: number] {
  switch (pattern.kind) {
    case 'read':
      return [1, 1];
    case 'opaque':
      return [0, Infinity];
    case 'repeat': {
      const [least, most] = widthsOf(pattern.item);
      return [least * pattern.min, most && pattern.max && most * pattern.max];
    }
    case 'sequence':
      return pattern.items.map(widthsOf).reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0]);
    case 'choice': {
      const widths = pattern.items.map(widthsOf);
      return [Math.min(...widths.map(([least]) => least)), Math.max(...widths.map(([, most]) => most))];
    }
    default:
      return [0, 0];
  }
}

const descending = (a: number, b: number) => (a === b ? 0 : b - a);

export class Terminals {
  private readonly known = new Map<string, Terminal>();
  private readonly widths = new Map<string, [number, number]>();
  private depth = 0;

  constructor(private readonly definitions: ReadonlyMap<string, { body: Expression }>) {}

  of(expression: Expression): Terminal {
    const only = bare(expression);
    const joined = (source: string, length: number) => (
      enforceLimit('patternLength', source.length),
      { source, length, lengthAsPart: length }
    );
    const sum = (parts: Terminal[]) => parts.reduce((total, { lengthAsPart }) => total + lengthAsPart, 0);
    switch (only.kind) {
      case 'literal': {
        const { text, ignoresCase = false } = only;
        const quoted = text.replace(/[()[\]{}?*+\-|^$\\.&~#\s]/g, '\\$&');
        const source = fromPython(quoted, ignoresCase ? 'i' : '');
        return {
          source,
          length: text.length,
          lengthAsPart: quoted.length + 5 * Number(ignoresCase),
          keyword: { text, ignoresCase },
        };
      }
      case 'regex': {
        const [pattern, length] = (only.flags === FROM_LIBRARY && LIBRARY.get(only.text)) || [
          fromPython(only.text, only.flags),
          only.text.replace(/\\[nftr]/g, '_').length,
        ];
        return {
          source: pattern,
          length,
          lengthAsPart: length + (only.flags === FROM_LIBRARY ? 0 : 5 * only.flags.length),
        };
      }
      case 'set':
        return joined(classOf(only.ranges), 5);
      case 'sequence': {
        const parts = only.items.map((item) => this.of(item));
        return joined(parts.map(({ source }) => `(?:${source})`).join(''), sum(parts));
      }
      case 'choice': {
        const parts = only.items.map((item) => this.of(item));
        const width = (part: Terminal, side: 0 | 1) => this.widthsOf(part)[side];
        parts.sort((a, b) => descending(width(a, 1), width(b, 1)) || width(b, 0) - width(a, 0) || b.length - a.length);
        return joined(`(?:${parts.map(({ source }) => source).join('|')})`, sum(parts) + parts.length + 3);
      }
      case 'repeat': {
        const part = this.of(only.item);
        return joined(`(?:${part.source}){${only.min},${only.max < Infinity ? only.max : ''}}`, part.lengthAsPart + 5);
      }
      default: {
        const name = 'text' in only ? only.text : '';
        const body =
          this.definitions.get(name)?.body ??
          fail(only.span, `${name} is not a token`, 'A token may be made only of other tokens.');
        if (this.depth++ > this.definitions.size)
          fail(only.span, `${name} is made of itself`, 'Only a rule may be recursive.');
        enforceLimit('tokenNesting', this.depth);
        const terminal = getOrAdd(this.known, name, () => this.of(body));
        this.depth--;
        return terminal;
      }
    }
  }

  /** The order in which Lark's lexer tries terminals of one priority. */
  compare(a: Terminal & { name: string }, b: Terminal & { name: string }): number {
    return descending(this.widthsOf(a)[1], this.widthsOf(b)[1]) || b.length - a.length || compareText(a.name, b.name);
  }

  mayBeEmpty(terminal: Terminal): boolean {
    return this.widthsOf(terminal)[0] === 0;
  }

  private widthsOf({ source }: Terminal): [number, number] {
    return getOrAdd(this.widths, source, () => {
      try {
        return widthsOf(readPattern(new RegExp(source, 'u'), { unrollsAll: true }));
      } catch {
        // A bad pattern is reported when it is compiled.
        return [0, 0];
      }
    });
  }
}
