// Regular expressions over a grammar's terminals, as automata. docs/intersection.md describes them.
import { getOrAdd, reachable } from '../base/collections.ts';
import { enforceLimit, LIMITS } from '../base/limits.ts';
import { ANY_LABEL, AutomatonError, type Machine } from './machine.ts';

/** `any` reads one terminal of its labels. */
type Regex =
  | { kind: 'any'; labels: string[] }
  | { kind: 'sequence' | 'choice'; parts: Regex[] }
  | { kind: 'repetition'; part: Regex; least: number; most: number };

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
  const machine = glushkov(parser.whole());
  const isUnionMeant =
    !/[|∪]/.test(spelt) && /\([^()\\]*[^()\\\s]\s*\+\s*[^()\s*+?][^()+]*\)\s*[*∗]|\S \+ \S/.test(spelt);
  const notes = isUnionMeant ? ['+ is read as "one or more". Write | for a choice, and \\+ for the terminal'] : [];
  return { machine: minimized(machine, names) ?? machine, notes };
}

class Parser {
  private at = 0;
  private depth = 0;
  private readonly longestFirst: string[];

  constructor(
    private readonly text: string,
    private readonly names: readonly string[],
  ) {
    this.longestFirst = names.toSorted((a, b) => b.length - a.length);
  }

  whole(): Regex {
    const regex = this.choice();
    if (this.next() !== undefined) this.fail('This ) closes nothing. Write \\) for the terminal');
    return regex;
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

  private choice(): Regex {
    enforceLimit('grammarNesting', this.depth++);
    const parts: Regex[] = [];
    do {
      const row: Regex[] = [];
      while (!/[|∪)]/.test(this.next() ?? ')')) row.push(this.repetition());
      parts.push({ kind: 'sequence', parts: row });
    } while (this.take(/^[|∪]/));
    this.depth--;
    return { kind: 'choice', parts };
  }

  private repetition(): Regex {
    let part = this.atom();
    for (let match; (match = this.take(/^(?:([*∗+⁺?])|\{(\d+)(,(\d*))?\})/));) {
      const [, sign, from, comma, to] = match;
      const least = sign ? Number(/[+⁺]/.test(sign)) : Number(from);
      const most = sign ? (sign === '?' ? 1 : Infinity) : comma ? Number(to || Infinity) : least;
      if (most < least) this.fail('These counts are in the wrong order', this.at - match[0].length);
      enforceLimit('repetitions', most < Infinity ? most : least);
      part = { kind: 'repetition', part, least, most };
    }
    return part;
  }

  private atom(): Regex {
    const next = this.next() ?? '';
    const start = this.at;
    if (this.take(/^\(/)) {
      const inner = this.choice();
      return this.take(/^\)/) ? inner : this.fail('This ( is never closed. Write \\( for the terminal', start);
    }
    if (next === '[') return this.set();
    if (this.take(/^[.Σ]/)) return { kind: 'any', labels: [ANY_LABEL] };
    if (this.take(/^∅/)) return { kind: 'any', labels: [] };
    if (OPERATORS.test(next)) this.fail(`This ${next} has nothing to repeat. Write \\${next} for the terminal`);
    const isAnchor =
      (next === '^' && this.text.slice(0, start).trim() === '') ||
      (next === '$' && this.text.slice(start + 1).trim() === '');
    if ((EMPTY_WORD.test(next) || isAnchor) && !this.names.includes(next))
      return (this.at++, { kind: 'sequence', parts: [] });
    return { kind: 'any', labels: [this.terminal(OPERATORS)] };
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

  private set(): Regex {
    const start = this.at++;
    const isNegated = this.take(/^\^/);
    const labels = [] as string[];
    while (!this.take(/^\]/)) {
      if (this.next() === undefined) this.fail('This [ is never closed. Write \\[ for the terminal', start);
      const range = this.take(/^([\p{L}\d])-([\p{L}\d])/u);
      if (!range) labels.push(this.terminal(/\]/));
      else labels.push(...this.names.filter((name) => [...name].length === 1 && range[1] <= name && name <= range[2]));
    }
    return { kind: 'any', labels: isNegated ? this.names.filter((name) => !labels.includes(name)) : labels };
  }
}

/** Glushkov's automaton has a state for each place in the expression that reads a terminal, and no empty arcs. */
function glushkov(whole: Regex): Machine {
  const labels: string[][] = [[]];
  const follow = [new Set<number>()];
  type Part = { isNullable: boolean; first: number[]; last: number[] };
  const link = (from: number[], to: number[]) => from.forEach((place) => to.forEach((next) => follow[place].add(next)));
  const joined = (a: Part, b: Part): Part => {
    link(a.last, b.first);
    return {
      isNullable: a.isNullable && b.isNullable,
      first: a.isNullable ? [...a.first, ...b.first] : a.first,
      last: b.isNullable ? [...a.last, ...b.last] : b.last,
    };
  };
  const EMPTY: Part = { isNullable: true, first: [], last: [] };
  let visits = 0;
  const partOf = (regex: Regex): Part => {
    enforceLimit('nfaSteps', visits++);
    if (regex.kind === 'any') {
      enforceLimit('referenceStates', follow.push(new Set()));
      const place = labels.push(regex.labels) - 1;
      return { isNullable: false, first: [place], last: [place] };
    }
    if (regex.kind !== 'repetition') {
      const parts = regex.parts.map(partOf);
      if (regex.kind === 'sequence') return parts.reduce(joined, EMPTY);
      return {
        isNullable: parts.some((part) => part.isNullable),
        first: parts.flatMap(({ first }) => first),
        last: parts.flatMap(({ last }) => last),
      };
    }
    const { least, most } = regex;
    const copies = Array.from({ length: most < Infinity ? most : Math.max(least, 1) }, () => partOf(regex.part));
    if (most === Infinity) link(copies[copies.length - 1].last, copies[copies.length - 1].first);
    return copies.map((copy, at) => ({ ...copy, isNullable: copy.isNullable || at >= least })).reduce(joined, EMPTY);
  };
  const { last } = joined({ isNullable: false, first: [], last: [0] }, partOf(whole));
  return {
    states: labels.map((_, place) => ({ name: `q${place}`, final: last.includes(place) })),
    arcs: follow.flatMap((next, from) => [...next].flatMap((to) => labels[to].map((label) => ({ from, to, label })))),
  };
}

/** The minimal DFA without its dead state, or undefined if that is the larger. */
function minimized({ states, arcs }: Machine, names: readonly string[]): Machine | undefined {
  const alphabet = [...new Set(arcs.flatMap(({ label }) => (label === ANY_LABEL ? names : label)))];
  const leaving = states.map((_, state) => arcs.filter(({ from }) => from === state));
  const subsets = [[0]];
  const ids = new Map([['0', 0]]);
  const moves: number[][] = [];
  for (const subset of subsets) {
    if (subsets.length > LIMITS.referenceStates.max) return undefined;
    const own = subset.flatMap((state) => leaving[state]);
    const targets = alphabet.map((letter) => {
      const next = own.flatMap(({ to, label }) =>
        label === letter || (label === ANY_LABEL && names.includes(letter)) ? to : [],
      );
      const key = [...new Set(next)].sort((a, b) => a - b);
      return getOrAdd(ids, key.join(), () => subsets.push(key) - 1);
    });
    moves.push(targets);
  }
  // Moore's algorithm: states stay together until some letter takes them apart.
  const isFinal = subsets.map((subset) => subset.some((state) => states[state].final));
  let blocks = isFinal.map(Number);
  for (let count = 0; count < (count = new Set(blocks).size);) {
    const numbers = new Map<string, number>();
    const before = blocks;
    blocks = moves.map((targets, state) =>
      getOrAdd(numbers, [state, ...targets].map((each) => before[each]).join(), () => numbers.size),
    );
  }
  const isLive = (state: number) => [...reachable([state], (from) => moves[from])].some((each) => isFinal[each]);
  const kept = [...new Set(blocks)]
    .map((block) => blocks.indexOf(block))
    .filter((state) => state === 0 || isLive(state));
  if (kept.length > states.length) return undefined;
  const indexOf = (state: number) => kept.indexOf(blocks.indexOf(blocks[state]));
  return {
    states: kept.map((state, index) => ({ name: `q${index}`, final: isFinal[state] })),
    arcs: kept.flatMap((state, from) =>
      [...new Set(moves[state].map(indexOf))].flatMap((to) => {
        const own = to < 0 ? [] : alphabet.filter((_, letter) => indexOf(moves[state][letter]) === to);
        const isAny = names.length > 2 && names.every((name) => own.includes(name));
        return (isAny ? [ANY_LABEL, ...own.filter((label) => !names.includes(label))] : own).map((label) => ({
          from,
          to,
          label,
        }));
      }),
    ),
  };
}
