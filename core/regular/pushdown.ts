// Pushdown automata, and their typed form. docs/pushdown.md describes it.
import type { Span } from '../base/text.ts';
import { AutomatonError, type StateDiagram } from './machine.ts';
import { readDiagram, writeDiagram } from './typed.ts';

/** Each is a row of symbols. On the stack, the first is the top. */
export interface Move {
  read: readonly string[];
  pop: readonly string[];
  push: readonly string[];
  /** Where it is written, if it is. */
  span?: Span;
}

export interface Pushdown extends StateDiagram<Move> {
  /** What is on the stack at the start, if anything is. */
  bottom: string | undefined;
  accepts: 'final' | 'empty';
}

/** As in JFLAP. */
export const USUAL_BOTTOM = 'Z';

const EMPTY = /^(?:[εϵλΛ]|eps|epsilon|lambda)$/;
const SECOND_MARK = /^(?:->|[→/;])/;
const MOVE_HELP = 'A move is what it reads, what it pops and what it pushes, as in "a, Z → A Z". Write ε for nothing';
const LINE_HELP =
  'A line is a move such as "p -> q: a, Z → A Z", or begins with start, final, stack, symbols, by or at';

/** With no line that says how it accepts, it does so by final state if it has one. */
export function readPushdown(text: string): Pushdown {
  let bottom: string | undefined = USUAL_BOTTOM;
  let accepts: Pushdown['accepts'] | undefined;
  const symbols: string[] = [];
  // Otherwise `accept` would name final states.
  const plain = text.replace(/^[ \t]*accepts?(?=[ \t]+by[ \t])/gm, (word) => ' '.repeat(word.length));
  const { states, arcs } = readDiagram(plain, (line, offset) => {
    const [word, ...rest] = line.split(/\s+/);
    if (word === 'symbols') symbols.push(...rest);
    else if (word === 'stack' && rest.length === 1) bottom = EMPTY.test(rest[0]) ? undefined : rest[0];
    else if (word === 'by' && /^(?:final(?: state)?|empty(?: stack)?)$/.test(rest.join(' ')))
      accepts = rest[0] as Pushdown['accepts'];
    else throw new AutomatonError(LINE_HELP, offset);
  });
  if (states.length === 0) throw new AutomatonError('The automaton has no states', 0);
  const declared = bottom === undefined ? symbols : [...symbols, bottom];
  return {
    states,
    arcs: arcs.map(({ from, to, written, span }) => ({ from, to, span, ...moveIn(written, declared, span.from) })),
    bottom,
    accepts: accepts ?? (states.some(({ final }) => final) ? 'final' : 'empty'),
  };
}

/** Each character is a symbol, as in JFLAP, but for the `declared` ones. A backslash makes a symbol of a mark. */
export function moveIn(written: string, declared: readonly string[], offset = 0): Move {
  const fields: string[][] = [[]];
  for (let rest = written.trim(); rest !== ''; rest = rest.trimStart()) {
    const isEscaped = /^\\\S/.test(rest);
    const own = rest.slice(Number(isEscaped));
    const word = /^\p{L}+/u.exec(own)?.[0] ?? '';
    const [first] = own;
    const symbol = declared.reduce(
      (best, each) => (own.startsWith(each) && each.length > best.length ? each : best),
      first,
    );
    const mark = isEscaped ? undefined : [/^,/, SECOND_MARK][fields.length - 1]?.exec(own)?.[0];
    const empty = isEscaped || declared.includes(word) ? undefined : [word, symbol].find((each) => EMPTY.test(each));
    if (mark) fields.push([]);
    else if (!empty) fields[fields.length - 1].push(symbol);
    rest = own.slice((mark ?? empty ?? symbol).length);
  }
  if (fields.length !== 3) throw new AutomatonError(MOVE_HELP, offset);
  const [read, pop, push] = fields;
  return { read, pop, push };
}

const spelt = (symbol: string) => symbol.replace(/\s/g, '␣');

function rowText(symbols: readonly string[], spell: (symbol: string) => string): string {
  return symbols.map(spell).join(' ') || 'ε';
}

/** As it is drawn. */
export function moveText({ read, pop, push }: Move, spell = spelt): string {
  return `${rowText(read, spell)}, ${rowText(pop, spell)} → ${rowText(push, spell)}`;
}

/** Those of several characters, which a text has to declare. */
export function longSymbolsOf({ arcs, bottom }: Pushdown): string[] {
  const all = [bottom ?? [], ...arcs.flatMap(({ read, pop, push }) => [read, pop, push])].flat();
  return [...new Set(all.map(spelt))].filter((symbol) => [...symbol].length > 1);
}

export function writePushdown(pushdown: Pushdown): string {
  const { states, arcs, bottom, accepts } = pushdown;
  const long = longSymbolsOf(pushdown).filter((symbol) => symbol !== bottom);
  const isMark = (symbol: string) => EMPTY.test(symbol) || SECOND_MARK.test(symbol) || /^[,\\]/.test(symbol);
  const escaped = (symbol: string) => (isMark(symbol) ? '\\' : '') + spelt(symbol);
  const isImplied = accepts === 'final' && states.some(({ final }) => final);
  return writeDiagram(states, [
    ...(isImplied ? [] : [accepts === 'final' ? 'by final state' : 'by empty stack']),
    `stack ${bottom ?? 'ε'}`,
    ...(long.length > 0 ? [`symbols ${long.join(' ')}`] : []),
    ...arcs.map((arc) => `${states[arc.from].name} -> ${states[arc.to].name}: ${moveText(arc, escaped)}`),
  ]);
}

/** A name that is not among `taken`. */
export function unusedName(wanted: string, taken: readonly (string | undefined)[]): string {
  while (taken.includes(wanted)) wanted += "'";
  return wanted;
}

export function stackSymbolsOf({ arcs, bottom }: Pushdown): string[] {
  return [bottom ?? [], ...arcs.flatMap(({ pop, push }) => [pop, push])].flat();
}
