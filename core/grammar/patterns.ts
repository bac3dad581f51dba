import { getOrAdd, reachable } from '../base/collections.ts';
import { LimitError, messageOf, type Problem } from '../base/errors.ts';
import { enforceLimit } from '../base/limits.ts';
import { callOf, callsIn, readPattern } from '../regular/javascript.ts';
import { contains, isLook, matchesEmptyText, mayBeginWith, oneOf, type Pattern } from '../regular/pattern.ts';
import { TimedPattern } from '../regular/timed-pattern.ts';
import type { Matching } from './lexer-rules.ts';
import { problems } from './problems.ts';
import type { NamedPattern, PatternSyntax } from './syntax.ts';

/** An escape, a character class or, as the only one with a group, a `{fragment}`. */
const PATTERN_PART = /\\[pPu]\{[^}]*\}|\\.|\[(?:[^\]\\]|\\.)*\]|\{([\p{L}_][\p{L}\p{M}\p{N}_]*)\}/gu;
const MATCHES_NOTHING = /(?!)/y;
const NO_RECURSION = 'a fragment that uses itself or a later one cannot be';

/** Compiles a grammar's regular expressions. A bad one is reported, and matches nothing. */
export class PatternCompiler {
  /** An earlier fragment is written out. The fragment itself, or a later one, is called. */
  private readonly fragments = new Map<string, string>();
  private readonly names: Set<string>;

  constructor(
    fragments: readonly NamedPattern[],
    private readonly found: Problem[],
    private readonly ignoreCase: boolean,
    private readonly isLenient: boolean,
  ) {
    this.names = new Set(fragments.map(({ name }) => name.text));
    for (const { name, pattern } of fragments) {
      if (this.fragments.has(name.text)) found.push(problems.redefined(name));
      if (pattern.flags) found.push(problems.badPattern(pattern.span, 'a fragment takes the flags of its user'));
      this.fragments.set(name.text, this.expand(pattern));
    }
  }

  /** For what RegExp matches. It is sticky, or with `searches` it finds its matches anywhere. */
  compile(pattern: PatternSyntax, searches = false): RegExp {
    return this.checked(pattern, MATCHES_NOTHING, (regex, called) => {
      if (called.length > 0) throw new SyntaxError(`${NO_RECURSION} used here`);
      // Only counted repetitions can make a pattern slow on the empty text.
      const probe = /\{\d+[,}]/.test(regex.source.replace(/\{[01],/g, '')) ? new TimedPattern(regex) : regex;
      const result = new TimedPattern(regex.source, searches ? regex.flags.replace('y', 'gm') : regex.flags);
      return { result, matchesEmpty: probe.test('') };
    });
  }

  /** For a lexer's rule. With `captures`, its groups are needed. */
  matching(syntax: PatternSyntax, captures = false): Matching {
    return this.checked<Matching>(syntax, { pattern: oneOf([]), takesFirst: true }, (plain, called) => {
      const wantsLongest = syntax.flags.includes('l');
      const parts = new Map<string, Pattern>();
      const partOf = (name: string): Pattern =>
        getOrAdd(parts, name, () => readPattern(new RegExp(this.fragments.get(name) as string, plain.flags), options));
      const options = { partOf: this.names.size > 0 ? partOf : undefined, unrollsAll: wantsLongest };
      const pattern = readPattern(plain, options);
      const all = [pattern, ...called.map(partOf)];
      const has = (test: (part: Pattern) => boolean) => all.some((each) => contains(each, test));
      const needsRegex = has(({ kind }) => kind === 'opaque');
      const callsBehind = has((part) => part.kind === 'behind' && contains(part, ({ kind }) => kind === 'call'));
      if (called.length > 0 && (captures || needsRegex || callsBehind))
        throw new SyntaxError(`${NO_RECURSION} captured, looked back at, or used with a back reference`);
      const firstCallsOf = (name: string) => called.filter((other) => mayBeginWith(partOf(name), partOf(other)));
      const endless = called.find((name) => reachable(firstCallsOf(name), firstCallsOf).has(name));
      if (endless) throw new SyntaxError(`${endless} begins with itself`);
      const hangsOnOrder = (part: Pattern) => isLook(part) || (part.kind === 'repeat' && part.isLazy === true);
      const regex = new TimedPattern(plain);
      return {
        result: { pattern, takesFirst: !wantsLongest || has(hangsOnOrder), regex, needsRegex },
        matchesEmpty: needsRegex ? regex.test('') : matchesEmptyText(pattern),
      };
    });
  }

  /** `called` are the fragments that it leads to by calls. */
  private checked<Result>(
    pattern: PatternSyntax,
    rejected: Result,
    compile: (sticky: RegExp, called: string[]) => { result: Result; matchesEmpty: boolean },
  ): Result {
    const source = this.expand(pattern);
    const callsOf = (text = '') => callsIn(text).filter((name) => this.names.has(name));
    const called = [...reachable(callsOf(source), (name) => callsOf(this.fragments.get(name)))];
    const isUnicode = /\\[pPu]\{/.test(source + called.map((name) => this.fragments.get(name)).join());
    const flags = new Set(`y${pattern.flags.replace('l', '')}${this.ignoreCase ? 'i' : ''}${isUnicode ? 'u' : ''}`);
    try {
      const foreignFlag = /[^ilsu]/.exec(pattern.flags);
      if (foreignFlag) throw new SyntaxError(`the flags are i, l, s and u, not ${foreignFlag[0]}`);
      const { result, matchesEmpty } = compile(new RegExp(source, [...flags].join('')), called);
      // Imported grammars may have patterns that match the empty text. The scanner never takes that match.
      if (!matchesEmpty || this.isLenient) return result;
      this.found.push(problems.matchesEmpty(pattern.span));
    } catch (error) {
      if (error instanceof LimitError) throw error;
      const reason = messageOf(error).replace(/^[^]*: /, '');
      this.found.push(problems.badPattern(pattern.span, reason.toLowerCase()));
    }
    return rejected;
  }

  private expand({ text, span }: PatternSyntax): string {
    let length = text.length;
    enforceLimit('patternLength', length);
    return text.replace(PATTERN_PART, (part, name: string | undefined, at: number) => {
      if (name === undefined) return part;
      const fragment = this.fragments.get(name);
      if (fragment === undefined && this.names.has(name)) return callOf(name);
      if (fragment === undefined) {
        const place = { from: span.from + at + 2, to: span.from + at + part.length };
        this.found.push(problems.wrongKind({ text: name, span: place }, 'a fragment', this.names));
      }
      length += fragment?.length ?? 0;
      enforceLimit('patternLength', length);
      return `(?:${fragment ?? '(?!)'})`;
    });
  }
}

/** Whether a replacement has any of `$1` to `$9`. */
export function usesGroups(replacement: string): boolean {
  return /\$(?:\{escaped )?[1-9]/.test(replacement);
}
