import { LimitError, messageOf, type Problem } from '../base/errors.ts';
import { enforceLimit } from '../base/limits.ts';
import { matchesInLinearTime } from '../regular/backtracking.ts';
import { longestMatching } from '../regular/longest-match.ts';
import { problems } from './problems.ts';
import type { NamedPattern, PatternSyntax } from './syntax.ts';
import { SearchPattern, TimedPattern } from '../regular/timed-pattern.ts';

/** An escape, a character class or, as the only one with a group, a `{fragment}`. */
const PATTERN_PART = /\\[pPu]\{[^}]*\}|\\.|\[(?:[^\]\\]|\\.)*\]|\{([\p{L}_][\p{L}\p{M}\p{N}_]*)\}/gu;
const MATCHES_NOTHING = /(?!)/y;

/** Turns a grammar's patterns into sticky regular expressions. A bad one is reported, and matches nothing. */
export class PatternCompiler {
  private readonly fragments = new Map<string, string>();

  constructor(
    fragments: readonly NamedPattern[],
    private readonly found: Problem[],
    private readonly ignoreCase: boolean,
    private readonly isLenient: boolean,
  ) {
    for (const { name, pattern } of fragments) {
      if (this.fragments.has(name.text)) found.push(problems.redefined(name));
      if (pattern.flags) found.push(problems.badPattern(pattern.span, 'a fragment takes the flags of its user'));
      this.fragments.set(name.text, this.expand(pattern));
    }
  }

  /** With `searches`, it is not sticky, and finds its matches anywhere. */
  compile(pattern: PatternSyntax, searches = false): RegExp {
    const source = this.expand(pattern);
    const foreignFlag = /[^ilsu]/.exec(pattern.flags);
    if (foreignFlag)
      return this.reject(problems.badPattern(pattern.span, `the flags are i, l, s and u, not ${foreignFlag[0]}`));
    const flags = new Set(
      `y${pattern.flags.replace('l', '')}${this.ignoreCase ? 'i' : ''}${/\\[pPu]\{/.test(source) ? 'u' : ''}`,
    );
    try {
      const plain = new RegExp(source, [...flags].join(''));
      const longest = pattern.flags.includes('l') ? longestMatching(plain) : plain;
      const compiled = searches
        ? new SearchPattern(plain.source, plain.flags.replace('y', 'gm'))
        : longest !== plain || matchesInLinearTime(plain)
          ? longest
          : new TimedPattern(plain);
      // Only counted repetitions can make a pattern slow on the empty text.
      const probe = searches
        ? /\{\d+[,}]/.test(source.replace(/\{[01],/g, ''))
          ? new TimedPattern(plain)
          : plain
        : compiled;
      // Imported grammars may have patterns that match the empty text. The scanner never takes that match.
      if (probe.test('') && !this.isLenient) return this.reject(problems.matchesEmpty(pattern.span));
      return compiled;
    } catch (error) {
      if (error instanceof LimitError) throw error;
      return this.reject(
        problems.badPattern(
          pattern.span,
          messageOf(error)
            .replace(/^[^]*: /, '')
            .toLowerCase(),
        ),
      );
    }
  }

  private expand({ text, span }: PatternSyntax): string {
    let length = text.length;
    enforceLimit('patternLength', length);
    return text.replace(PATTERN_PART, (part, name: string | undefined, at: number) => {
      if (name === undefined) return part;
      const fragment = this.fragments.get(name);
      if (fragment === undefined) {
        const place = { from: span.from + at + 2, to: span.from + at + part.length };
        this.found.push(problems.wrongKind({ text: name, span: place }, 'an earlier fragment', this.fragments.keys()));
      }
      enforceLimit('patternLength', (length += fragment?.length ?? 0));
      return `(?:${fragment ?? '(?!)'})`;
    });
  }

  private reject(problem: Problem): RegExp {
    this.found.push(problem);
    return MATCHES_NOTHING;
  }
}
