// Regular expressions over a grammar's terminals, as automata. docs/intersection.md describes them.
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { ANY_LABEL, AutomatonError, type Machine } from './machine.ts';
import { machineOf } from './pattern-machine.ts';
import { childrenOf, choiceOf, EMPTY, oneOf, sequenceOf, type Pattern, type Repeat } from './pattern.ts';

const OPERATORS = /[|∪*∗+⁺?().Σ[{∅]/;
const EMPTY_WORD = /[εϵλΛ]/;

/** `names` are the terminals. In JFLAP's dialect, + is a choice and ! is the empty word. */
export function readRegex(
  text: string,
  names: readonly string[],
  dialect?: 'jflap',
): { machine: Machine; notes: string[] } {
  const spelt = dialect
    ? text.replace(/[^()*]/gu, (each) => ({ '+': '|', '!': 'ε' })[each] ?? (OPERATORS.test(each) ? `\\${each}` : each))
    : text;
  const parser = new Parser(spelt, names);
  const pattern = parser.whole();
  const isUnionMeant =
    !/[|∪]/.test(spelt) && /\([^()\\]*[^()\\\s]\s*\+\s*[^()\s*+?][^()+]*\)\s*[*∗]|\S \+ \S/.test(spelt);
  const notes = isUnionMeant ? ['+ is read as "one or more". Write | for a choice, and \\+ for the terminal'] : [];
  return { machine: machineOf(pattern, [...parser.labels.keys()], names), notes };
}

class Parser {
  /** The number of each label that the expression names. */
  readonly labels = new Map<string, number>();
  private at = 0;
  private depth = 0;
  private readonly longestFirst: string[];

  constructor(
    private readonly text: string,
    private readonly names: readonly string[],
  ) {
    this.longestFirst = names.toSorted((a, b) => b.length - a.length);
  }

  whole(): Pattern {
    const pattern = this.choice();
    if (this.next() !== undefined) this.fail('This ) closes nothing. Write \\) for the terminal');
    let level: readonly Pattern[] = [pattern];
    for (let depth = 0; level.length > 0; depth++) {
      enforceLimit('patternNesting', depth);
      level = level.flatMap(childrenOf);
    }
    return pattern;
  }

  private fail(message: string, at = this.at): never {
    throw new AutomatonError(message, at);
  }

  private next(): string | undefined {
    while (/\s/.test(this.text[this.at] ?? '')) this.at++;
    return this.text[this.at];
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    this.next();
    const match = pattern.exec(this.text.slice(this.at));
    this.at += match?.[0].length ?? 0;
    return match;
  }

  private choice(): Pattern {
    enforceLimit('grammarNesting', this.depth++);
    const parts: Pattern[] = [];
    do {
      const row: Pattern[] = [];
      while (!/[|∪)]/.test(this.next() ?? ')')) row.push(this.repetition());
      parts.push(sequenceOf(row));
    } while (this.take(/^[|∪]/));
    this.depth--;
    return choiceOf(parts);
  }

  private repetition(): Pattern {
    let part = this.atom();
    for (let match; (match = this.take(/^(?:([*∗+⁺?])|\{(\d+)(,(\d*))?\})/));) {
      const [, sign, from, comma, to] = match;
      const least = sign ? Number(/[+⁺]/.test(sign)) : Number(from);
      const most = sign ? (sign === '?' ? 1 : Infinity) : comma ? Number(to || Infinity) : least;
      if (most < least) this.fail('These counts are in the wrong order', this.at - match[0].length);
      enforceLimit('repetitions', most < Infinity ? most : least);
      part = repeated(part, least, most);
    }
    return part;
  }

  private atom(): Pattern {
    const next = this.next() ?? '';
    const start = this.at;
    if (this.take(/^\(/)) {
      const inner = this.choice();
      return this.take(/^\)/) ? inner : this.fail('This ( is never closed. Write \\( for the terminal', start);
    }
    if (next === '[') return this.set();
    if (this.take(/^[.Σ]/)) return this.anyOf([ANY_LABEL]);
    if (this.take(/^∅/)) return this.anyOf([]);
    if (OPERATORS.test(next)) this.fail(`This ${next} has nothing to repeat. Write \\${next} for the terminal`);
    const isAnchor =
      (next === '^' && this.text.slice(0, start).trim() === '') ||
      (next === '$' && this.text.slice(start + 1).trim() === '');
    if ((EMPTY_WORD.test(next) || isAnchor) && !this.names.includes(next)) {
      this.at++;
      return EMPTY;
    }
    return this.anyOf([this.terminal(OPERATORS)]);
  }

  /** The longest terminal that stands here. Failing that it is a word, or a character if terminals are. */
  private terminal(operators: RegExp): string {
    let run = '';
    const ends = new Map<number, number>();
    const room = Math.max(this.longestFirst[0]?.length ?? 0, 40);
    for (
      let at = this.at;
      at < this.text.length && run.length < room && !/\s/.test(this.text[at]) && !operators.test(this.text[at]);
    ) {
      if (this.text[at] === '\\' && ++at === this.text.length) this.fail('This backslash has nothing after it', at - 1);
      run += this.text[at++];
      ends.set(run.length, at);
    }
    const word =
      this.names.some((name) => /^\p{L}{2}/u.test(name)) && !this.names.some((name) => /^\p{L}$/u.test(name))
        ? /^\p{L}[\p{L}\p{N}_]*/u.exec(run)?.[0]
        : undefined;
    const isRow = (rest: string): boolean =>
      rest === '' || this.longestFirst.some((name) => rest.startsWith(name) && isRow(rest.slice(name.length)));
    const known =
      word && !isRow(word) && !this.longestFirst.some((name) => name.length > word.length && run.startsWith(name))
        ? word
        : undefined;
    const name = known ?? this.longestFirst.find((each) => run.startsWith(each)) ?? [...run][0];
    this.at = ends.get(name.length) as number;
    return name;
  }

  private set(): Pattern {
    const start = this.at++;
    const isNegated = this.take(/^\^/);
    const labels = [] as string[];
    while (!this.take(/^\]/)) {
      if (this.next() === undefined) this.fail('This [ is never closed. Write \\[ for the terminal', start);
      const range = this.take(/^([\p{L}\d])-([\p{L}\d])/u);
      if (!range) labels.push(this.terminal(/\]/));
      else labels.push(...this.names.filter((name) => [...name].length === 1 && range[1] <= name && name <= range[2]));
    }
    return this.anyOf(isNegated ? this.names.filter((name) => !labels.includes(name)) : labels);
  }

  private anyOf(labels: readonly string[]): Pattern {
    const numbers = labels.map((label) => getOrAdd(this.labels, label, () => this.labels.size));
    return oneOf(numbers.map((number) => [number, number]));
  }
}

/** Any row of `?`, `*` and `+` means no more than one of them does. */
function repeated(item: Pattern, min: number, max: number): Pattern {
  const isSign = (repeat: Repeat) => repeat.min <= 1 && (repeat.max === 1 || repeat.max === Infinity);
  const outer: Repeat = { kind: 'repeat', item, min, max };
  if (item.kind !== 'repeat' || !isSign(item) || !isSign(outer)) return outer;
  return { ...item, min: item.min * min, max: item.max * max };
}
