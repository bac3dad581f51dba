// Rules that are each a regular expression. Lark takes the first that matches, and grmtools' lexer the longest.
import { lazy } from '../../base/collections.ts';
import type { Lexer } from '../../grammar/lexer-rules.ts';
import { openingTest } from '../openings.ts';
import { matchesOf } from '../../regular/samples.ts';
import type { Allows, Match, Matcher, Trial } from './matcher.ts';

const ASCII = 128;

export class PatternMatcher implements Matcher {
  /** The rules that are worth trying: by ASCII code, and last for any other character. */
  private readonly byOpening: number[][];
  /** By keyword, the rules whose patterns it is a case of. */
  private readonly hosts = lazy(() => {
    const { rules } = this.lexer;
    const isHost = (host: number, { text }: { text: string }, priority?: number) =>
      !rules[host].keyword && rules[host].priority === priority && this.endOf(host, text, 0) === text.length;
    return rules.map(({ keyword, priority }) =>
      [...rules.keys()].filter((host) => keyword && isHost(host, keyword, priority)),
    );
  });

  constructor(
    private readonly lexer: Lexer,
    private readonly patterns: readonly RegExp[],
  ) {
    const tests = patterns.map(openingTest);
    this.byOpening = Array.from({ length: ASCII + 1 }, (_, code) =>
      [...patterns.keys()].filter((rule) => code === ASCII || tests[rule].test(String.fromCharCode(code))),
    );
  }

  reading(text: string): ReturnType<Matcher['reading']> {
    return (from, mode, allows) => {
      if (this.lexer.tool === 'lark') return this.first(text, from, allows ?? (() => true));
      return this.all(text, from, mode).reduce<Match | undefined>(
        (best, match) => (best && best.to >= match.to ? best : match),
        undefined,
      );
    };
  }

  all(text: string, from: number, mode: string): Match[] {
    return this.rulesAt(text, from)
      .filter((rule) => this.lexer.rules[rule].modes.includes(mode))
      .map((rule) => ({ rule, to: this.endOf(rule, text, from) }))
      .filter(({ to }) => to > from);
  }

  /** In Lark a rule has only the rivals that the parser allows, so any text that it matches will do. */
  trial(rule: number): Trial {
    const { tool, rules } = this.lexer;
    const isRival: Allows = (other) =>
      other === rule || rules[other].keyword !== undefined || rules[other].fate === 'skip';
    const tried = matchesOf(this.patterns[rule]).flatMap((text) => {
      const match = this.reading(text)(0, rules[rule].modes[0], tool === 'lark' ? isRival : undefined);
      return match ? { text, winner: match.rule } : [];
    });
    const won = tried.find(({ winner }) => winner === rule)?.text;
    return { won, lost: tried.filter(({ winner }) => winner !== rule), isProof: false };
  }

  /** A keyword is not tried by itself if a name could match in its place. The name's match is then looked up. */
  private first(text: string, from: number, allows: Allows): Match | undefined {
    const { rules } = this.lexer;
    const hosts = this.hosts();
    const candidates = this.rulesAt(text, from).filter((rule) => allows(rule, undefined));
    const isCaseless = (rule: number) => this.patterns[rule].ignoreCase;
    for (const rule of candidates) {
      if (
        hosts[rule].some((host) => candidates.includes(host) && (!rules[rule].keyword?.ignoresCase || isCaseless(host)))
      )
        continue;
      const to = this.endOf(rule, text, from);
      if (to === from) continue;
      const keyword = candidates.find((other) => hosts[other].includes(rule) && this.endOf(other, text, from) === to);
      return { rule: rules[rule].fate === 'skip' ? rule : (keyword ?? rule), to };
    }
    return undefined;
  }

  private rulesAt(text: string, from: number): number[] {
    return from < text.length ? this.byOpening[Math.min(text.charCodeAt(from), ASCII)] : [];
  }

  private endOf(rule: number, text: string, from: number): number {
    const pattern = this.patterns[rule];
    pattern.lastIndex = from;
    return pattern.test(text) ? pattern.lastIndex : from;
  }
}
