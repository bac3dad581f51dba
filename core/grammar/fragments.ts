// The named parts of a grammar's regular expressions.
import { getOrAdd, reachable } from '../base/collections.ts';
import type { Problem } from '../base/errors.ts';
import { enforceLimit } from '../base/limits.ts';
import { callOf, callsIn, checkNesting, readPattern } from '../regular/javascript.ts';
import { oneOf, type Pattern } from '../regular/pattern.ts';
import { problems } from './problems.ts';
import type { NamedPattern, PatternSyntax } from './syntax.ts';

/** An escape, a character class or, as the only one with a group, a `{fragment}`. */
const PATTERN_PART = /\\[pPu]\{[^}]*\}|\\.|\[(?:[^\]\\]|\\.)*\]|\{([\p{L}_][\p{L}\p{M}\p{N}_]*)\}/gu;
/** A lookbehind or a back reference is left to RegExp, which has to see all of it. */
const NEEDS_WHOLE_SOURCE = /\(\?<[=!]|\\[1-9k]/;

export interface Expansion {
  /** An earlier fragment is written out. The fragment itself, or a later one, is called. */
  source: string;
  /** Every fragment is called, so that each has to be parsed only once. */
  outline: string;
}

export class Fragments {
  private readonly names: Set<string>;
  private readonly expansions = new Map<string, Expansion>();
  private readonly trees = new Map<string, Pattern>();

  constructor(
    fragments: readonly NamedPattern[],
    private readonly found: Problem[],
  ) {
    this.names = new Set(fragments.map(({ name }) => name.text));
    for (const { name, pattern } of fragments) {
      if (this.expansions.has(name.text)) found.push(problems.redefined(name));
      if (pattern.flags) found.push(problems.badPattern(pattern.span, 'a fragment takes the flags of its user'));
      const expansion = this.expand(pattern);
      if (!this.expansions.has(name.text)) this.expansions.set(name.text, expansion);
    }
  }

  expand({ text, span }: PatternSyntax): Expansion {
    let length = text.length;
    enforceLimit('patternLength', length);
    const source = text.replace(PATTERN_PART, (part, name: string | undefined, at: number) => {
      if (name === undefined) return part;
      const earlier = this.expansions.get(name)?.source;
      if (earlier === undefined && this.names.has(name)) return callOf(name);
      if (earlier === undefined) {
        const place = { from: span.from + at + 2, to: span.from + at + part.length };
        this.found.push(problems.wrongKind({ text: name, span: place }, 'a fragment', this.names));
      }
      length += earlier?.length ?? 0;
      enforceLimit('patternLength', length);
      return `(?:${earlier ?? '(?!)'})`;
    });
    if (NEEDS_WHOLE_SOURCE.test(source) || this.callsIn(source).length > 0) return { source, outline: source };
    const outline = text.replace(PATTERN_PART, (part, name?: string) => (name === undefined ? part : callOf(name)));
    return { source, outline };
  }

  /** The fragments that a source leads to by calls. */
  calledBy(source: string): string[] {
    return [...reachable(this.callsIn(source), (name) => this.callsIn(this.sourceOf(name)))];
  }

  sourceOf(name: string): string {
    return this.expansions.get(name)?.source ?? '';
  }

  /** With `unrollsAll`, a counted repetition is written out however long it is. */
  read({ source, outline }: Expansion, flags: string, unrollsAll: boolean): Pattern {
    checkNesting(source);
    const callTo = (name: string): Pattern => {
      if (!this.names.has(name)) return oneOf([]);
      const part = () => this.treeOf(name, flags, unrollsAll);
      return outline === source ? { kind: 'call', part } : part();
    };
    return readPattern(new RegExp(outline, flags), { callTo, unrollsAll });
  }

  treeOf(name: string, flags: string, unrollsAll: boolean): Pattern {
    return getOrAdd(this.trees, `${name} ${flags} ${unrollsAll}`, () => ({
      ...this.read(this.expansions.get(name) as Expansion, flags, unrollsAll),
      name,
    }));
  }

  private callsIn(source: string): string[] {
    return callsIn(source).filter((name) => this.names.has(name));
  }
}
