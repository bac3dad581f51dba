// Runs another tool's lexer over one text: its modes, its pieces of tokens and what it skips.
import { hasBit } from '../../base/bit-set.ts';
import { cachedPer } from '../../base/collections.ts';
import type { Located, Span } from '../../base/text.ts';
import { Earley } from '../../parsers/earley.ts';
import { HOLE, UNKNOWN, type Grammar, type SymbolId } from '../../grammar/grammar.ts';
import type { Lexer, LexerRule } from '../../grammar/lexer-rules.ts';
import { lookaheadOf } from '../../grammar/lookahead.ts';
import { STRETCH, timed } from '../../regular/timed-pattern.ts';
import { HOLE_TEXT } from '../literals.ts';
import type { Peeked, Scanning, Step, Token } from '../token.ts';
import { AutomatonMatcher } from './automaton-matcher.ts';
import type { Match, Matcher } from './matcher.ts';
import { PatternMatcher } from './pattern-matcher.ts';

interface Modes {
  top: string;
  below?: Modes;
}

type Read = Peeked & { steps: Step[]; modes: Modes };

/** So many empty matches in a row may change the mode. More would be a loop. */
const MOST_EMPTY_MATCHES = 8;
const WORD_CHARACTER = /[\p{L}\p{M}\p{N}_]/uy;
const STUB = /<[^<>\s]+>/y;

export const matcherOf = cachedPer((lexer: Lexer): Matcher =>
  lexer.patterns ? new PatternMatcher(lexer, lexer.patterns) : new AutomatonMatcher(lexer),
);

const stubsOf = cachedPer(
  ({ terminals }: Grammar) =>
    new Map(terminals.flatMap(({ kind, name }, terminal) => (kind === 'stub' ? [[name, terminal] as const] : []))),
);

export class RuleScanner implements Scanning {
  readonly tokens: Token[] = [];
  readonly skipped: Span[] = [];
  readonly steps: Step[] = [];
  offset: number;
  private modes: Modes;
  private readonly match;
  /** What the latest peek that found no token came to. */
  private rest!: Pick<Read, 'steps' | 'modes'>;
  private context: { parser: Earley; isLost: boolean } | undefined;

  constructor(
    readonly text: string,
    private readonly grammar: Grammar,
    private readonly lexer: Lexer,
    private readonly hasHoles: boolean,
  ) {
    this.match = matcherOf(lexer).reading(text);
    this.modes = { top: lexer.firstMode };
    this.offset = text.startsWith('\uFEFF') ? 1 : 0;
  }

  finish(until = Infinity): void {
    for (let isOver = false; !isOver;) {
      if (this.offset >= until) return;
      const { offset, modes, tokens, skipped, steps } = this;
      const lengths = [tokens.length, skipped.length, steps.length];
      // The clock may stop it, and run it again.
      const takeStretch = () => {
        this.offset = offset;
        this.modes = modes;
        [tokens.length, skipped.length, steps.length] = lengths;
        for (let read; (read = this.peek(this.offset));)
          if ((this.take(read), this.offset >= Math.min(offset + STRETCH, until))) return false;
        return true;
      };
      isOver = this.lexer.patterns ? timed(takeStretch) : takeStretch();
    }
    this.takeSteps(this.rest.steps, Infinity);
    // Flex has rules for the end of the text.
    const last = this.lexer.tool === 'flex' && this.match(this.text.length, this.rest.modes.top);
    if (last && this.lexer.rules[last.rule].body.kind === 'end' && this.lexer.rules[last.rule].fate === 'token')
      this.tokens.push(tokenOf(this.terminalOf(last, last.to), last.to, last.to));
  }

  peek(from: number, allows?: (terminal: SymbolId) => boolean): Read | undefined {
    const { text, lexer } = this;
    const steps: Step[] = [];
    let { modes } = this;
    /** The first piece of the token that is being read. In flex, skips that enter a mode may be such pieces. */
    let begun: Step | undefined;
    let entered: Step | undefined;
    const read = (terminal: SymbolId, start: number, to: number): Read => ({
      ...tokenOf(terminal, start, to),
      before: [],
      steps,
      modes,
    });
    for (let empties = 0; from < text.length;) {
      const step = this.stepAt(from, modes, allows, empties < MOST_EMPTY_MATCHES);
      const special = begun ? undefined : this.specialAt(from, step?.to ?? from);
      if (special) return read(special.terminal, from, special.to);
      const rule = step && lexer.rules[step.rule];
      const changed = rule && changedBy(rule, modes);
      if (!step || !rule || !changed) {
        if (step || !begun) return read(UNKNOWN, from, step?.to ?? this.unknownEnd(from, modes));
        // The token that was begun cannot end, so its opening is the error.
        steps.length = steps.indexOf(begun);
        modes = this.modes;
        return read(UNKNOWN, begun.from, Math.max(begun.to, begun.from + 1));
      }
      steps.push(step);
      empties = step.to > from ? 0 : empties + 1;
      modes = changed;
      const start = (begun ?? (rule.changes.length > 0 ? entered : undefined) ?? step).from;
      if (rule.fate === 'token' || rule.fate === 'character') return read(this.terminalOf(step, from), start, step.to);
      begun = rule.fate === 'more' ? (begun ?? step) : undefined;
      if (lexer.tool === 'flex') entered = modes.top === this.modes.top ? undefined : (entered ?? step);
      from = step.to = rule.fate === 'end' ? text.length : step.to;
    }
    this.rest = { steps, modes };
    return undefined;
  }

  take(peeked: Peeked): void {
    const { terminal, from, to, steps, modes } = peeked as Read;
    this.takeSteps(steps, from);
    this.tokens.push(tokenOf(terminal, from, to));
    this.offset = to;
    this.modes = modes;
  }

  /** Takes matches that were chosen elsewhere, from the start of the text to its end. */
  follow(matches: readonly Match[]): this {
    for (const match of matches) {
      const step = { ...match, from: this.offset, mode: this.modes.top };
      const isSkip = this.lexer.rules[match.rule].fate === 'skip';
      this.takeSteps([step], isSkip ? Infinity : step.from);
      if (!isSkip) this.tokens.push(tokenOf(this.lexer.terminals[match.rule][0], step.from, step.to));
      this.offset = step.to;
    }
    return this;
  }

  /** Blanks are not listed as skipped, so that a repair may change them. */
  private takeSteps(steps: readonly Step[], tokenStart: number): void {
    for (const step of steps) {
      this.steps.push(step);
      if (step.from >= tokenStart) continue;
      const content = this.text.slice(step.from, step.to);
      const from = step.to - content.trimStart().length;
      const to = step.from + content.trimEnd().length;
      // A break after a backslash is part of what is skipped.
      if (from < to) this.skipped.push({ from, to: this.text[to - 1] === '\\' ? step.to : to });
    }
  }

  /** A predicate is taken to hold where the parser can take its token. If that leaves no match, it holds anyway. */
  private stepAt(
    from: number,
    modes: Modes,
    allows: ((terminal: SymbolId) => boolean) | undefined,
    mayBeEmpty: boolean,
  ): Step | undefined {
    const { rules, terminals } = this.lexer;
    let doubted: Located | undefined;
    const fits = (rule: number, guard: Located | undefined) => {
      const givesToken = rules[rule].fate === 'token';
      if (allows) return !givesToken || terminals[rule].some(allows);
      if (!guard) return true;
      doubted = guard;
      return (
        changedBy(rules[rule], modes) !== undefined &&
        (!givesToken || terminals[rule].some((each) => this.expects(each)))
      );
    };
    let match = this.match(from, modes.top, allows && fits);
    if (match?.guard) match = this.match(from, modes.top, fits) ?? match;
    if (!match || (match.to === from && !(mayBeEmpty && rules[match.rule].changes.length > 0))) return undefined;
    return { rule: match.rule, from, to: match.to, mode: modes.top, below: modes.below, guard: doubted };
  }

  private terminalOf({ rule }: Match, from: number): SymbolId {
    const options = this.lexer.terminals[rule];
    const { terminals } = this.grammar;
    if (this.lexer.rules[rule].fate === 'character')
      return options.find((terminal) => terminals[terminal].text === this.text[from]) ?? UNKNOWN;
    return (
      (options.length > 1 ? options.find((terminal) => this.expects(terminal)) : undefined) ?? options.at(0) ?? UNKNOWN
    );
  }

  /** The parser catches up only when it is asked. After an error, the token before has to do. */
  private expects(terminal: SymbolId): boolean {
    const { grammar, tokens } = this;
    if (grammar.lexicon.layout) return true;
    const context = (this.context ??= { parser: new Earley(grammar), isLost: false });
    for (const { parser } = context; !context.isLost && parser.length < tokens.length;) {
      const next = tokens[parser.length].terminal;
      const after = tokens.at(parser.length + 1)?.terminal;
      if (parser.expects(next)) parser.shift(next, after);
      else context.isLost = true;
    }
    if (!context.isLost) return context.parser.expects(terminal);
    const last = tokens[tokens.length - 1].terminal;
    return last >= grammar.terminalCount || hasBit(lookaheadOf(grammar).follow[last], terminal);
  }

  /** A hole or a stub, if no rule reads further. */
  private specialAt(from: number, rivalEnd: number): { terminal: SymbolId; to: number } | undefined {
    const { text } = this;
    if (this.hasHoles && text[from] === HOLE_TEXT && rivalEnd <= from + 1) return { terminal: HOLE, to: from + 1 };
    if (text[from] !== '<') return undefined;
    STUB.lastIndex = from;
    const terminal = stubsOf(this.grammar).get(STUB.exec(text)?.[0] ?? '');
    return terminal !== undefined && STUB.lastIndex >= rivalEnd ? { terminal, to: STUB.lastIndex } : undefined;
  }

  /** One character, or all the letters in a row at which nothing matches. */
  private unknownEnd(from: number, { top }: Modes): number {
    const endOfLetter = (at: number) => (
      (WORD_CHARACTER.lastIndex = at),
      WORD_CHARACTER.test(this.text) ? WORD_CHARACTER.lastIndex : undefined
    );
    let to = endOfLetter(from);
    if (to === undefined) return from + String.fromCodePoint(this.text.codePointAt(from) as number).length;
    for (let next; (next = endOfLetter(to)) !== undefined && (this.match(to, top)?.to ?? to) === to;) to = next;
    return to;
  }
}

function tokenOf(terminal: SymbolId, from: number, to: number): Token {
  return { terminal, from, to, isLayout: false, mend: undefined };
}

/** Gives undefined if the rule pops a mode that was never pushed. */
function changedBy({ changes }: LexerRule, before: Modes): Modes | undefined {
  let modes: Modes | undefined = before;
  for (const change of changes) {
    if (!modes) break;
    modes =
      change.kind === 'pop' ? modes.below : { top: change.mode, below: change.kind === 'push' ? modes : modes.below };
  }
  return modes;
}
