import { cachedPer } from '../../base/collections.ts';
import { isWordLike } from '../../base/text.ts';
import type { Lexer } from '../../grammar/lexer-rules.ts';
import { byLength, type Allows, type Match } from '../matches.ts';
import { endOf, Policy } from './policy.ts';

const WORD = /[\p{L}\p{M}\p{N}_]+/uy;
const PUNCTUATION = /[^\p{L}\p{M}\p{N}_\s]+/uy;
const CHARACTER = /[^]\p{M}*/uy;

/** A run of letters or punctuation, and the offsets from which its rest can be cut into terminals. */
interface Run {
  from: number;
  to: number;
  isCuttable: Uint8Array;
}

const NO_RUN: Run = { from: 0, to: 0, isCuttable: new Uint8Array() };

const traitsOf = cachedPer(({ rules }: Lexer) => {
  const texts = rules.flatMap(({ keyword }) => keyword?.text ?? []);
  const hasTokens = rules.some(({ fate, keyword }) => fate === 'token' && !keyword);
  const hasWords = texts.some((text) => /^[\p{L}\p{N}_]{2}/u.test(text));
  return {
    /** Whether some literal is a word of several letters. If none is, letters are tokens one by one. */
    hasWords,
    wordsAreTokens: hasWords || (hasTokens && !texts.some((text) => /^\p{L}$/u.test(text))),
    /** By rule, the kind of run that its literal may not end in the middle of. */
    runs: rules.map(({ keyword }) => {
      if (!keyword) return undefined;
      if (isWordLike(keyword.text)) return WORD;
      return hasTokens ? undefined : PUNCTUATION;
    }),
  };
});

/** The longest match wins, but a literal may end inside a word only if the rest can be cut into terminals. */
export class NativePolicy extends Policy {
  override readonly keepsBlanks = true;
  override readonly forgivesPop = true;
  private readonly traits = traitsOf(this.matches.lexer);
  private run = NO_RUN;

  /** Like a literal, a hole does not begin an unknown word. */
  override isHoleAt(offset: number): boolean {
    if (!super.isHoleAt(offset)) return false;
    const { text, lexer } = this.matches;
    if (!this.isInRun(offset)) this.run = this.runBetween(offset, endOf(WORD, text, offset), lexer.firstMode);
    return !this.traits.hasWords || canCut(this.run, offset + 1);
  }

  override choose(from: number, mode: string, allows?: Allows): Match | undefined {
    const longest = this.matches.longestAllowed(from, mode, allows);
    const kind = longest && this.traits.runs[longest.rule];
    if (!kind) return longest;
    if (!this.isInRun(from)) {
      const end = endOf(kind, this.matches.text, from);
      if (longest.to >= end) return longest;
      this.run = this.runBetween(from, end, mode);
    }
    if (canCut(this.run, longest.to)) return longest;
    const { rules } = this.matches;
    const all = byLength(this.matches.all(from, mode)).filter(({ rule }) => allows?.(rule) !== false);
    const best = all.find(
      ({ rule, to }) => rules[rule].fate === 'token' && (!rules[rule].keyword || canCut(this.run, to)),
    );
    const literal = best && rules[best.rule].keyword ? best : undefined;
    if (!literal && !(kind === WORD && this.traits.hasWords)) return longest;
    return all.find((match) => match === literal || !rules[match.rule].keyword);
  }

  override unknownEnd(from: number): number {
    const { text } = this.matches;
    return Math.max(this.traits.wordsAreTokens ? endOf(WORD, text, from) : from, endOf(CHARACTER, text, from));
  }

  private isInRun(offset: number): boolean {
    return this.run.from <= offset && offset < this.run.to;
  }

  private runBetween(from: number, to: number, mode: string): Run {
    const { matches } = this;
    const run = { from, to, isCuttable: new Uint8Array(to - from) };
    for (let offset = to - 1; offset > from; offset--) {
      const leadsOn = (rule: number) =>
        matches.rules[rule].fate === 'token' && canCut(run, matches.endOf(rule, offset));
      const isHole = super.isHoleAt(offset) && canCut(run, offset + 1);
      run.isCuttable[offset - from] = Number(isHole || matches.rulesAt(offset, mode).some(leadsOn));
    }
    return run;
  }
}

function canCut({ from, to, isCuttable }: Run, offset: number): boolean {
  return offset >= to || isCuttable[offset - from] === 1;
}
