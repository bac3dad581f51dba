// Cuts one text into tokens. The policy of the grammar's tool chooses each match. The scanner keeps the modes, joins
// the pieces of a token, and makes an unknown token of what nothing matches.
import { cachedPer } from '../base/collections.ts';
import type { Span } from '../base/text.ts';
import { HOLE, UNKNOWN, type Grammar, type SymbolId } from '../grammar/grammar.ts';
import { isPiece, type CompiledRule } from '../grammar/lexer-rules.ts';
import type { Accept } from '../regular/dfa.ts';
import { onOneClock, STRETCH } from '../regular/timed-pattern.ts';
import { Matches, type Allows, type Match } from './matches.ts';
import { changedBy, firstModesOf, type Modes } from './modes.ts';
import { expectationAfter } from './parser-context.ts';
import { policyFor } from './policies/index.ts';
import { endOf, type Policy } from './policies/policy.ts';
import { mendedText } from './replacements.ts';
import type { Step, Token } from './token.ts';

/** A token that is not taken yet, with all that came before it. */
export interface Peeked extends Token {
  skipped: Span[];
  steps: Step[];
  /** The modes that it leaves. */
  modes: Modes;
}

type AllowsTerminal = (terminal: SymbolId) => boolean;

/** So many empty matches in a row may change the mode. More would be a loop. */
const MOST_EMPTY_MATCHES = 8;
const STUB = /<[^<>\s]+>/y;

const stubsOf = cachedPer(
  ({ terminals }: Grammar) =>
    new Map(terminals.flatMap(({ kind, name }, terminal) => (kind === 'stub' ? [[name, terminal] as const] : []))),
);

export class Scanner {
  readonly tokens: Token[] = [];
  readonly skipped: Span[] = [];
  readonly steps: Step[] = [];
  /** The end of what has been taken. */
  offset: number;
  private modes: Modes;
  private emptyMatches = 0;
  /** The latest predicate that was judged for the match at hand. */
  private guard: string | undefined = undefined;
  private readonly keepsAllSteps: boolean;
  private readonly rules: readonly CompiledRule[];
  private readonly matches: Matches;
  private readonly policy: Policy;
  private readonly stubs: Map<string, SymbolId>;
  private readonly expects: AllowsTerminal;

  constructor(
    private readonly grammar: Grammar,
    readonly text: string,
    { hasHoles = false, keepsAllSteps = false } = {},
  ) {
    const { lexer } = grammar.lexicon;
    this.offset = text.startsWith('\uFEFF') ? 1 : 0;
    this.modes = firstModesOf(lexer);
    this.keepsAllSteps = keepsAllSteps;
    this.rules = lexer.rules;
    this.matches = new Matches(lexer, text);
    this.policy = policyFor(this.matches, hasHoles);
    this.stubs = stubsOf(grammar);
    this.expects = expectationAfter(grammar, this.tokens);
  }

  /** Takes all the rest, or stops once it is at or past `until`. */
  finish(until = Infinity, allows?: AllowsTerminal): void {
    const end = Math.min(until, this.text.length);
    while (this.offset < end) {
      const stop = Math.min(this.offset + STRETCH, end);
      const restore = this.checkpoint();
      // The clock may stop it, and run it again.
      onOneClock(() => {
        restore();
        while (this.offset < stop) this.advance(stop, allows);
      });
    }
    if (this.policy.readsEnd && this.offset < until) this.readEnd();
  }

  /** The first token after an offset, among the terminals that are allowed. It is not taken. */
  peek(from: number, allows?: AllowsTerminal, modes = this.modes): Peeked | undefined {
    const { tokens, skipped, steps } = this;
    const tokenCount = tokens.length;
    const skipCount = skipped.length;
    const stepCount = steps.length;
    const restore = this.checkpoint();
    this.offset = from;
    this.modes = modes;
    this.advance(Infinity, allows);
    const token = tokens.at(tokenCount);
    const peeked = token && {
      ...token,
      skipped: skipped.slice(skipCount),
      steps: steps.slice(stepCount),
      modes: this.modes,
    };
    restore();
    return peeked;
  }

  take({ skipped, steps, modes, ...token }: Peeked): void {
    for (const span of skipped) this.skipped.push(span);
    for (const step of steps) this.steps.push(step);
    this.tokens.push(token);
    this.offset = token.to;
    this.modes = modes;
  }

  /** Takes matches that were chosen elsewhere, from the start of the text to its end. */
  follow(matches: readonly Match[]): this {
    const { modes } = this;
    for (const { rule, to } of matches) {
      const from = this.offset;
      if (this.keepsAllSteps) this.steps.push({ rule, from, to, mode: modes.top, after: modes, guard: undefined });
      if (this.rules[rule].fate === 'skip') this.skip(from, to);
      else this.emit(this.rules[rule].terminals[0], from, to);
    }
    return this;
  }

  /** Gives the way back to where the scanner is now. */
  private checkpoint(): () => void {
    const { offset, modes, emptyMatches } = this;
    const lists = [this.tokens, this.skipped, this.steps];
    const lengths = lists.map(({ length }) => length);
    return () => {
      this.offset = offset;
      this.modes = modes;
      this.emptyMatches = emptyMatches;
      lists.forEach((list, at) => (list.length = lengths[at]));
    };
  }

  /** Takes one token, with what is skipped before it. It gives up at the end of the text, and between tokens at `stop`. */
  private advance(stop: number, allows?: AllowsTerminal): void {
    const { text, rules, policy } = this;
    const { skipWhitespace } = this.grammar.lexicon;
    const outer = this.modes;
    /** The first piece of the token that is being read, and the modes before that. */
    let begun: { step: Step; modes: Modes } | undefined;
    /** Where the skips began that entered another mode, if they may be pieces. */
    let entered: number | undefined;
    let isApart = false;
    while (this.offset < text.length && (this.offset < stop || begun || entered !== undefined)) {
      const { offset: from, modes } = this;
      this.offset = skipWhitespace && text[from] === ' ' ? this.matches.blanksEnd(from, modes.top) : from;
      if (this.offset > from) continue;
      const match = this.matchAt(from, allows, isApart);
      const to = match ? this.matches.keptEndOf(match, from) : from;
      if (!begun && this.takesSpecial(from, to, allows)) return;
      if (!match || !this.mayTake(match, from, to)) {
        if (begun) this.abandon(begun.step, begun.modes);
        else this.emit(UNKNOWN, from, policy.unknownEnd(from, modes.top));
        return;
      }
      const rule = rules[match.rule];
      const { fate, changes } = rule;
      isApart = rule.spacing === 'separator';
      if (fate === 'blank') {
        this.offset = to;
        continue;
      }
      const after = changes.length > 0 ? changedBy(changes, modes) : modes;
      if (!after && !policy.forgivesPop)
        return this.emit(UNKNOWN, from, to > from ? to : policy.unknownEnd(from, modes.top));
      this.modes = after ?? modes;
      const end = fate === 'end' ? text.length : to;
      if (this.keepsStepOf(rule))
        this.steps.push({ rule: match.rule, from, to: end, mode: modes.top, after: this.modes, guard: this.guard });
      if (fate !== 'skip' && fate !== 'more' && fate !== 'end') {
        const start = begun?.step.from ?? (changes.length > 0 ? entered : undefined) ?? from;
        const mend = fate === 'mend' ? this.mendOf(rule, { from, to }) : undefined;
        return this.emit(this.terminalOf(rule, from), start, to, mend);
      }
      this.skip(from, end);
      begun = fate === 'more' ? (begun ?? { step: this.steps[this.steps.length - 1], modes }) : undefined;
      if (fate === 'skip' && isPiece(this.matches.lexer, rule))
        entered = this.modes.top === outer.top ? undefined : (entered ?? from);
    }
  }

  private keepsStepOf({ changes, fate, doubt }: CompiledRule): boolean {
    return changes.length > 0 || fate === 'more' || (this.guard ?? doubt) !== undefined || this.keepsAllSteps;
  }

  /** A predicate is taken to hold where the parser can take its token. If that leaves no match, it holds anyway. */
  private matchAt(from: number, allows: AllowsTerminal | undefined, isApart: boolean): Match | undefined {
    const gives = allows && this.rulesThatGive(allows);
    const mayStandApart: Allows = (rule) => this.rules[rule].spacing !== 'immediate' && gives?.(rule) !== false;
    const match = this.policy.choose(from, this.modes.top, isApart ? mayStandApart : gives);
    this.guard = undefined;
    if (match?.guard === undefined) return match;
    return this.matches.longest(from, this.modes.top, (accept) => this.holds(accept)) ?? match;
  }

  /** A rule that gives nothing, such as a skip, is always allowed. */
  private rulesThatGive(allows: AllowsTerminal): Allows {
    return (rule) => this.rules[rule].terminals.length === 0 || this.rules[rule].terminals.some(allows);
  }

  private holds({ rule, guard }: Accept): boolean {
    if (guard === undefined) return true;
    this.guard = guard;
    const { fate, changes, terminals } = this.rules[rule];
    return changedBy(changes, this.modes) !== undefined && (fate !== 'token' || terminals.some(this.expects));
  }

  /** A match that reads nothing is good only for changing the mode. */
  private mayTake({ rule }: Match, from: number, to: number): boolean {
    this.emptyMatches = to > from ? 0 : this.emptyMatches + 1;
    return to > from || (this.emptyMatches <= MOST_EMPTY_MATCHES && this.rules[rule].changes.length > 0);
  }

  /** A hole or a stub, if no rule reads further. */
  private takesSpecial(from: number, rivalEnd: number, allows: AllowsTerminal | undefined): boolean {
    const { text, stubs } = this;
    if (rivalEnd <= from + 1 && this.policy.isHoleAt(from)) {
      this.emit(HOLE, from, from + 1);
      return true;
    }
    if (stubs.size === 0 || text[from] !== '<') return false;
    const to = endOf(STUB, text, from);
    const stub = stubs.get(text.slice(from, to));
    if (stub === undefined || to < rivalEnd || allows?.(stub) === false) return false;
    this.emit(stub, from, to);
    return true;
  }

  /** A token that was begun cannot end, so its opening is the error. */
  private abandon(opening: Step, modes: Modes): void {
    this.steps.length = this.steps.lastIndexOf(opening);
    this.modes = modes;
    this.emit(UNKNOWN, opening.from, Math.max(opening.to, opening.from + 1));
  }

  /** Flex has rules for the end of the text. */
  private readEnd(): void {
    const { length } = this.text;
    const match = this.policy.choose(length, this.modes.top);
    const rule = match && this.rules[match.rule];
    if (rule?.pattern.kind === 'end' && rule.fate === 'token') this.emit(this.terminalOf(rule, length), length, length);
  }

  private terminalOf({ fate, terminals }: CompiledRule, from: number): SymbolId {
    if (fate === 'token')
      return (terminals.length > 1 ? terminals.find(this.expects) : undefined) ?? terminals[0] ?? UNKNOWN;
    if (fate !== 'character') return UNKNOWN;
    return terminals.find((terminal) => this.grammar.terminals[terminal].text === this.text[from]) ?? UNKNOWN;
  }

  private mendOf({ terminals, replacement = '', regex }: CompiledRule, span: Span): Token['mend'] {
    return { terminal: terminals[0], text: mendedText(replacement, regex, this.text, span) };
  }

  /** What was skipped since `from` turns out to be pieces of the token. */
  private emit(terminal: SymbolId, from: number, to: number, mend?: Token['mend']): void {
    const { skipped } = this;
    while (skipped.length > 0 && skipped[skipped.length - 1].from >= from) skipped.pop();
    this.tokens.push({ terminal, from, to, isLayout: false, mend });
    this.offset = to;
  }

  private skip(from: number, to: number): void {
    this.offset = to;
    if (this.policy.keepsBlanks) {
      if (from < to) this.skipped.push({ from, to });
      return;
    }
    const content = this.text.slice(from, to);
    const start = to - content.trimStart().length;
    const end = from + content.trimEnd().length;
    // A break after a backslash is part of what is skipped.
    if (start < end) this.skipped.push({ from: start, to: this.text[end - 1] === '\\' ? to : end });
  }
}
