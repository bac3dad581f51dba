// Checks a word against its grammar's signatures. It reads only brackets, separators and operators, not the rules.
// So it takes one quick pass for each candidate, and also works on text that does not parse.
import type { Span } from '../base/text.ts';
import type { Inspection, Violation } from '../grammar/checker.ts';
import type { Grammar, SymbolId, Word } from '../grammar/grammar.ts';
import { allows, ANY, arityOf, parametersFor, SAME, type Signature } from './signature.ts';
import type { KnownName, Operator, Signatures } from './signatures.ts';
import { bracketSide } from '../lexer/brackets.ts';
import { mayBeCalledAfter } from './names.ts';
import { wrongCount, wrongType } from './violations.ts';

/** Spans here count tokens. */
interface Value extends Span {
  type: string;
  /** Whether it has an operator outside all brackets. */
  isCompound?: boolean;
  /** Set on a compound in brackets. */
  isGrouped?: boolean;
}

/** In nats, for a formula that its signatures allow, but that people seldom mean. */
const MISFIT = {
  emptyArgument: 3,
  bracketedAtom: 2.5,
  bracketedArgument: 0.5,
  bracketedList: 3,
  uncalled: 3.5,
  unknownCall: 2,
  unknownArgument: 0.7,
  danglingOperator: 2,
};

export function inspect(
  grammar: Grammar,
  signatures: Signatures,
  word: Word,
  spellings: readonly (string | undefined)[],
): Inspection {
  return new Inspector(grammar, signatures, word, spellings).run();
}

/** What is called may itself be a call, if that can give a function. */
const OF_RESULT: Signature = { head: [{ type: 'function', chance: 1 }], tail: [], gives: ANY };

/** A bracket that is open, or the whole text. */
interface Frame {
  opener: number;
  /** What the separators have ended. An empty one is undefined. */
  parts: (Value | undefined)[];
  /** Operators that wait for their right operand, loosest first. */
  waiting: { left: Value | undefined; operator: Operator; at: number }[];
  operand: Value | undefined;
}

class Inspector implements Inspection {
  readonly violations: Violation[] = [];
  misfit = 0;
  private readonly outer: Frame[] = [];
  private frame: Frame = { opener: -1, parts: [], waiting: [], operand: undefined };

  constructor(
    private readonly grammar: Grammar,
    private readonly signatures: Signatures,
    private readonly word: Word,
    private readonly spellings: readonly (string | undefined)[],
  ) {}

  run(): Inspection {
    const { word, signatures } = this;
    for (let at = 0; at < word.length; at++) {
      const terminal = word.charCodeAt(at);
      const side = this.sideOf(terminal);
      const operator = signatures.operators.get(terminal);
      if (side > 0) {
        this.outer.push(this.frame);
        this.frame = { opener: at, parts: [], waiting: [], operand: undefined };
      } else if (side < 0) this.close(at + 1);
      else if (terminal === signatures.call.separator) this.endPart();
      // A word such as And may be a function too.
      else if (operator && (this.frame.operand || !this.functionAt(at))) this.takeOperator(operator, at);
      else {
        this.frame.operand = {
          type: signatures.types.get(terminal) ?? ANY,
          from: this.frame.operand?.from ?? at,
          to: at + 1,
        };
        if (this.calleeAt(at) && word.charCodeAt(at + 1) !== signatures.call.open) this.misfit += MISFIT.uncalled;
      }
    }
    while (this.outer.length > 0) this.close(word.length);
    this.endPart();
    return { violations: this.violations, misfit: this.misfit };
  }

  private sideOf(terminal: SymbolId): number {
    const { open, close } = this.signatures.call;
    return terminal === open ? 1 : terminal === close ? -1 : bracketSide(this.grammar.lexicon, terminal);
  }

  private functionAt(at: number): KnownName | undefined {
    const { kind, varietyOf } = this.grammar.terminals[this.word.charCodeAt(at)] ?? {};
    const spelling = this.spellings[at];
    if (spelling === undefined || (kind !== 'literal' && varietyOf === undefined)) return undefined;
    return this.signatures.functions.get(this.signatures.keyOf(spelling));
  }

  private calleeAt(at: number): KnownName | undefined {
    const named = this.functionAt(at);
    const before = at > 0 ? this.word.charCodeAt(at - 1) : undefined;
    return named && mayBeCalledAfter(this.grammar, this.signatures, before) ? named : undefined;
  }

  private takeOperator(operator: Operator, at: number): void {
    const { frame } = this;
    if (frame.operand) this.reduce(operator.rank);
    else if (!allows(arityOf(operator.signature), 1)) return;
    frame.waiting.push({ left: frame.operand, operator, at });
    frame.operand = undefined;
  }

  /** Applies the operators that bind at least so tightly. */
  private reduce(rank: number): void {
    const { frame } = this;
    for (let last; (last = frame.waiting.at(-1)) && last.operator.rank >= rank; frame.waiting.pop()) {
      const { left, operator, at } = last;
      const operands = [left, frame.operand].filter((each) => each !== undefined);
      const { name } = this.grammar.terminals[this.word.charCodeAt(at)];
      if (allows(arityOf(operator.signature), operands.length)) this.check(name, operator.signature, operands, false);
      if (!frame.operand && this.outer.length > 0 && allows(arityOf(operator.signature), 2))
        this.misfit += MISFIT.danglingOperator;
      const from = left?.from ?? at;
      const to = frame.operand?.to ?? at + 1;
      frame.operand = { type: operator.signature.gives, from, to, isCompound: true };
    }
  }

  private endPart(): void {
    this.reduce(-Infinity);
    const { frame } = this;
    if (frame.operand?.isGrouped) this.misfit += MISFIT.bracketedArgument;
    frame.parts.push(frame.operand);
    frame.operand = undefined;
  }

  private close(to: number): void {
    if (this.outer.length === 0) return;
    this.endPart();
    const { opener, parts } = this.frame;
    this.frame = this.outer.pop() as Frame;
    const { frame, signatures } = this;
    const bracket = this.word.charCodeAt(opener);
    const value: Value = { type: ANY, from: frame.operand?.from ?? opener, to };
    if (bracket !== signatures.call.open)
      value.type = (frame.operand ? undefined : signatures.types.get(bracket)) ?? ANY;
    else if (frame.operand && this.word.charCodeAt(opener - 1) === signatures.call.close)
      this.check('A call', OF_RESULT, [frame.operand], false);
    else if (frame.operand) value.type = this.call(opener - 1, to, parts.length === 1 && !parts[0] ? [] : parts);
    else if (parts.length > 1) this.misfit += MISFIT.bracketedList;
    else if (parts[0]) {
      value.type = parts[0].type;
      value.isGrouped = parts[0].isCompound;
      if (!value.isGrouped) this.misfit += MISFIT.bracketedAtom;
    }
    frame.operand = value;
  }

  /** Gives the type of the result. */
  private call(from: number, to: number, parts: readonly (Value | undefined)[]): string {
    for (const part of parts) if (!part) this.misfit += MISFIT.emptyArgument;
    const { text: name = '', signature } = this.calleeAt(from) ?? {};
    if (!signature) {
      this.misfit += MISFIT.unknownCall + MISFIT.unknownArgument * parts.length;
      return ANY;
    }
    const arity = arityOf(signature);
    if (allows(arity, parts.length)) this.check(name, signature, parts, true);
    else this.violations.push(wrongCount({ from, to }, name, arity, parts.length, this.signatures.call));
    return signature.gives;
  }

  private distanceBetween(one: string, other: string): number {
    const { conversions } = this.signatures;
    const costs = [conversions.get(one)?.get(other), conversions.get(other)?.get(one)].flatMap(
      (each) => each?.cost ?? [],
    );
    return one === other || costs.length === 0 ? 0 : Math.min(...costs);
  }

  private check(name: string, signature: Signature, values: readonly (Value | undefined)[], isCall: boolean): void {
    const { types, surprisal } = parametersFor(signature, values.length);
    this.misfit += surprisal;
    values.forEach((value, at) => {
      const given = value?.type ?? ANY;
      const wanted = types[at];
      if (!value || given === wanted || given === ANY || wanted === ANY) return;
      if (wanted === SAME) return void (this.misfit += this.distanceBetween(given, values[0]?.type ?? ANY));
      const conversion = this.signatures.conversions.get(given)?.get(wanted);
      this.misfit += conversion?.cost ?? 0;
      if (conversion && !conversion.wrapping) return;
      const index = isCall && values.length > 1 ? at : undefined;
      this.violations.push(wrongType(value, name, wanted, index, conversion?.wrapping));
    });
  }
}
