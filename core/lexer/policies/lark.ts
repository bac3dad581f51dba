import { cachedPer } from '../../base/collections.ts';
import type { Lexer } from '../../grammar/lexer-rules.ts';
import { Matches, type Allows, type Match } from '../matches.ts';
import { Policy } from './policy.ts';

/** By keyword, the rules whose patterns it is a case of. */
const hostsOf = cachedPer((lexer: Lexer): number[][] =>
  lexer.rules.map(({ keyword, priority }) => {
    if (!keyword) return [];
    const matches = new Matches(lexer, keyword.text);
    const isHost = (host: number) =>
      !lexer.rules[host].keyword &&
      lexer.rules[host].priority === priority &&
      matches.endOf(host, 0) === keyword.text.length;
    return matches.rulesAt(0, lexer.firstMode).filter(isHost);
  }),
);

/** The first rule that matches wins. */
export class LarkPolicy extends Policy {
  private readonly hosts = hostsOf(this.matches.lexer);

  /** A keyword is not tried by itself if a name could match in its place. The name's match is then looked up. */
  override choose(from: number, mode: string, allows?: Allows): Match | undefined {
    const { matches, hosts } = this;
    const { rules } = matches;
    const candidates = allows ? matches.rulesAt(from, mode).filter(allows) : matches.rulesAt(from, mode);
    for (const rule of candidates) {
      const standsIn = (host: number) =>
        candidates.includes(host) && (!rules[rule].keyword?.ignoresCase || rules[host].regex?.ignoreCase);
      if (hosts[rule].some(standsIn)) continue;
      const to = matches.endOf(rule, from);
      if (to === from) continue;
      const keyword = candidates.find((other) => hosts[other].includes(rule) && matches.endOf(other, from) === to);
      return { rule: rules[rule].fate === 'skip' ? rule : (keyword ?? rule), guard: undefined, to };
    }
    return undefined;
  }
}
