import { reachable } from '../base/collections.ts';
import { LimitError, messageOf, type Problem } from '../base/errors.ts';
import { contains, isLook, matchesEmptyText, mayBeginWith, oneOf, type Pattern } from '../regular/pattern.ts';
import { TimedPattern } from '../regular/timed-pattern.ts';
import { Fragments, type Expansion } from './fragments.ts';
import type { Matching } from './lexer-rules.ts';
import { problems } from './problems.ts';
import type { Conditional, NamedPattern, PatternSyntax } from './syntax.ts';

const MATCHES_NOTHING = /(?!)/y;
const NO_RECURSION = 'a fragment that uses itself or a later one cannot be';

/** Compiles a grammar's regular expressions. A bad one is reported, and matches nothing. */
export class PatternCompiler {
  private readonly fragments: Fragments;

  constructor(
    fragments: readonly NamedPattern[],
    private readonly found: Problem[],
    private readonly ignoreCase: boolean,
    private readonly isLenient: boolean,
  ) {
    this.fragments = new Fragments(fragments, found);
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

  conditional({ patterns, where, unless }: Conditional): Conditional<RegExp> {
    return {
      patterns: patterns.map((pattern) => this.compile(pattern, true)),
      where: where && this.compile(where, true),
      unless: unless && this.compile(unless),
    };
  }

  /** For a lexer's rule. With `captures`, its groups are needed. */
  matching(syntax: PatternSyntax, captures = false): Matching {
    return this.checked<Matching>(syntax, { pattern: oneOf([]), takesFirst: true }, (plain, called, expansion) => {
      const wantsLongest = syntax.flags.includes('l');
      const partOf = (name: string) => this.fragments.treeOf(name, plain.flags, wantsLongest);
      const pattern = this.fragments.read(expansion, plain.flags, wantsLongest);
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
    compile: (sticky: RegExp, called: string[], expansion: Expansion) => { result: Result; matchesEmpty: boolean },
  ): Result {
    const expansion = this.fragments.expand(pattern);
    const { source } = expansion;
    const called = this.fragments.calledBy(source);
    const isUnicode = /\\[pPu]\{/.test(source + called.map((name) => this.fragments.sourceOf(name)).join());
    const flags = new Set(`y${pattern.flags.replace('l', '')}${this.ignoreCase ? 'i' : ''}${isUnicode ? 'u' : ''}`);
    try {
      const foreignFlag = /[^ilsu]/.exec(pattern.flags);
      if (foreignFlag) throw new SyntaxError(`the flags are i, l, s and u, not ${foreignFlag[0]}`);
      const { result, matchesEmpty } = compile(new RegExp(source, [...flags].join('')), called, expansion);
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
}

/** Whether a replacement has any of `$1` to `$9`. */
export function usesGroups(replacement: string): boolean {
  return /\$(?:\{(?:escaped|decimal) )?[1-9]/.test(replacement);
}
