// No code of a grammar is run. These take its place, and each is a setting.
import { getOrAdd } from '../../base/collections.ts';
import type { Located, Span } from '../../base/text.ts';
import type { GrammarSyntax, Settings } from '../../grammar/syntax.ts';
import { complement, LAST_CODE_POINT, single } from '../../regular/characters.ts';
import { choiceOf, repeated, type Expression } from '../../grammar/expression.ts';

const BLOCK_ENDS: Record<string, string | undefined> = { '/*': '*/', '(*': '*)', '{-': '-}' };
const LINE_OPENERS = ['--', '//', '#', ';', '%'];

export class StandIns {
  private readonly values = new Map<string, string>();

  constructor(
    private readonly syntax: GrammarSyntax,
    private readonly chosen: Settings,
  ) {}

  /** Declares a setting, and gives its value. The first is the default. */
  choose(name: string, values: string[], about: string): string {
    return getOrAdd(this.values, name, () => {
      const value = values.find((each) => Object.hasOwn(this.chosen, name) && each === this.chosen[name]) ?? values[0];
      this.syntax.settings.push({ name, values, value, about });
      return value;
    });
  }

  isChosen(name: string): boolean {
    return Object.hasOwn(this.chosen, name);
  }

  /** A predicate and its negation share a setting. It is undefined where the setting leaves that to the parser. */
  truthOf(code: string): boolean | undefined {
    const { name, isNegated } = predicateOf(code);
    const values = ['auto', 'true', 'false'];
    const usual = this.choose(
      'predicates',
      values,
      'Every predicate. With auto, it holds where the parser can then go on',
    );
    const own = this.choose(name, values, `The predicate {${name}}?`);
    if (own !== 'auto') return (own === 'true') !== isNegated;
    return usual === 'auto' ? undefined : usual === 'true';
  }

  /** For a predicate in a rule of the parser. */
  termsOf({ text, span }: Located): Expression[] {
    const truth = this.truthOf(text);
    if (truth !== undefined) return truth ? [] : [choiceOf([], span)];
    return [{ kind: 'predicate', text: predicateOf(text).name, span }];
  }

  /** For a skipped rule that matches only a comment's opening, and leaves the rest to code. */
  commentAfter(rule: string, opener: string | undefined, span: Span): { rest: Expression; until: string } | undefined {
    const closer = BLOCK_ENDS[opener ?? ''];
    if (opener === undefined || (closer === undefined && !LINE_OPENERS.includes(opener))) return undefined;
    const about = `Whether the code of ${rule} is taken to skip a comment`;
    if (this.choose(`comment${opener}`, ['on', 'off'], about) === 'off') return undefined;
    const ranges = closer ? [[0, LAST_CODE_POINT] as const] : complement([...single('\r'), ...single('\n')]);
    const inside = repeated({ kind: 'set', ranges, span }, 0, Infinity, span);
    if (!closer) return { rest: inside, until: 'the end of the line' };
    const items = [
      { ...inside, isLazy: true },
      { kind: 'literal', text: closer, span },
    ] as Expression[];
    return { rest: { kind: 'sequence', items, span }, until: closer };
  }
}

/** `{ !this.isStrict() }` is the negation of `isStrict`. */
export function predicateOf(code: string): { name: string; isNegated: boolean } {
  const bare = code.replace(/^\{|\}$|\b(?:this|self)(?:\.|->)|\(\)|\s+/g, '');
  const negated = /^!([\w.]+(?:\([^()]*\))?)$/.exec(bare)?.[1];
  return { name: negated ?? (bare || 'true'), isNegated: negated !== undefined };
}

/** Code with no comments, and with nothing inside its strings. */
export function withoutProse(code: string): string {
  return code.replace(/\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^'\n]*|\\')'/g, (part) =>
    part.startsWith('/') ? ' ' : part.startsWith('"') ? '""' : part,
  );
}
