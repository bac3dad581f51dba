// The typed form of an automaton, which the canvas also edits. docs/intersection.md describes it.
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { linesOf, type Span } from '../base/text.ts';
import {
  ANY_LABEL,
  AutomatonError,
  EMPTY_LABEL,
  type Machine,
  type MachineState,
  type StateDiagram,
} from './machine.ts';

const SPECIAL = new Map([
  ...['ε', 'ϵ', 'λ', 'Λ', 'eps', 'epsilon'].map((word) => [word, EMPTY_LABEL] as const),
  ['Σ', ANY_LABEL],
]);
const ARC = /^(\S+?)\s*(?:->|→)\s*(\S+?)\s*:(.*)$/d;
const HELP = 'A line is an arc such as "p -> q: a b", or begins with start, final or at';

/** The labels in a text, parted by spaces. A backslash makes a terminal of a word such as ε. */
export function labelsIn(text: string): string[] {
  const words = text.match(/\S+/g) ?? [];
  // In `a, b` and `a,b` the comma only parts them.
  const parted = words.flatMap((word) =>
    /^[^,\\]+(?:,[^,]+)*,?$/.test(word) ? word.split(',').filter(Boolean) : word,
  );
  return parted.map((word) => SPECIAL.get(word) ?? word.replace(/^\\(?=.)/, ''));
}

export function readTyped(text: string): Machine {
  const { states, arcs } = readDiagram(text, (_, offset) => {
    throw new AutomatonError(HELP, offset);
  });
  const labelled = arcs.flatMap(({ from, to, written, span }) => {
    const labels = labelsIn(written);
    if (labels.length === 0) throw new AutomatonError('This arc has no label. Write ε for an empty one', span.from);
    return labels.map((label) => ({ from, to, label }));
  });
  return { states, arcs: labelled };
}

/** The lines that every kind of automaton has. An arc comes with what follows its colon, and the span of its line. */
export function readDiagram(
  text: string,
  takeOther: (line: string, offset: number) => void,
): StateDiagram<{ written: string; span: Span }> {
  const states = new Map<string, MachineState>();
  const arcs: { from: string; to: string; written: string; span: Span }[] = [];
  const stateOf = (name: string) => getOrAdd(states, name, (): MachineState => ({ name, final: false }));
  let start: string | undefined;
  for (const { from: offset, to: end } of linesOf(text)) {
    const line = text.slice(offset, end).trim();
    const [word, ...rest] = line.split(/[\s,]+/);
    const arc = ARC.exec(line);
    if (line === '' || line.startsWith('#')) continue;
    if (arc) {
      const span = { from: offset, to: end };
      arcs.push({ from: stateOf(arc[1]).name, to: stateOf(arc[2]).name, written: arc[3], span });
    } else if (/^(?:start|initial):?$/.test(word)) {
      if (start !== undefined || rest.length !== 1) throw new AutomatonError('An automaton has one start', offset);
      start = stateOf(rest[0]).name;
    } else if (/^(?:final|accept):?$/.test(word)) for (const name of rest) stateOf(name).final = true;
    else if (word === 'at' && rest.length === 3 && rest.slice(1).every((number) => /^-?\d+(?:\.\d+)?$/.test(number)))
      stateOf(rest[0]).place = { x: Number(rest[1]), y: Number(rest[2]) };
    else takeOther(line, offset);
  }
  const names = [...new Set([start ?? arcs.at(0)?.from ?? [], ...states.keys()].flat())];
  enforceLimit('graphNodes', names.length);
  const numbers = new Map(names.map((name, number) => [name, number]));
  const numberOf = (name: string) => numbers.get(name) as number;
  return {
    states: names.map(stateOf),
    arcs: arcs.map((arc) => ({ ...arc, from: numberOf(arc.from), to: numberOf(arc.to) })),
  };
}

export function labelText(label: string): string {
  if (label === EMPTY_LABEL || label === ANY_LABEL) return label === EMPTY_LABEL ? 'ε' : 'Σ';
  return labelsIn(label).join('\n') === label ? label : `\\${label}`;
}

export function writeTyped({ states, arcs }: Machine): string {
  const labels = new Map<string, Set<string>>();
  for (const { from, to, label } of arcs)
    getOrAdd(labels, `${states[from].name} -> ${states[to].name}`, () => new Set()).add(labelText(label));
  return writeDiagram(
    states,
    Array.from(labels, ([ends, own]) => `${ends}: ${[...own].join(' ')}`),
  );
}

/** `lines` are those of its own kind of automaton. */
export function writeDiagram(states: readonly MachineState[], lines: readonly string[]): string {
  if (states.length === 0) return '';
  const finals = states.flatMap(({ name, final }) => (final ? name : []));
  return [
    `start ${states[0].name}`,
    ...(finals.length > 0 ? [`final ${finals.join(' ')}`] : []),
    ...lines,
    ...states.flatMap(({ name, place }) => (place ? `at ${name} ${Math.round(place.x)} ${Math.round(place.y)}` : [])),
    '',
  ].join('\n');
}
