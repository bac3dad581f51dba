// The typed form of an automaton, which the canvas also edits. docs/intersection.md describes it.
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { linesOf } from '../base/text.ts';
import { ANY_LABEL, AutomatonError, EMPTY_LABEL, type Machine, type MachineState } from './machine.ts';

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
  const states = new Map<string, MachineState>();
  const arcs: { from: string; to: string; label: string }[] = [];
  const stateOf = (name: string) => getOrAdd(states, name, (): MachineState => ({ name, final: false }));
  let start: string | undefined;
  for (const { from: offset, to: end } of linesOf(text)) {
    const line = text.slice(offset, end).trim();
    const [word, ...rest] = line.split(/[\s,]+/);
    const arc = ARC.exec(line);
    if (line === '' || line.startsWith('#')) continue;
    if (arc) {
      const from = stateOf(arc[1]).name;
      const to = stateOf(arc[2]).name;
      const labels = labelsIn(arc[3]);
      if (labels.length === 0) throw new AutomatonError('This arc has no label. Write ε for an empty one', offset);
      arcs.push(...labels.map((label) => ({ from, to, label })));
    } else if (/^(?:start|initial):?$/.test(word)) {
      if (start !== undefined || rest.length !== 1) throw new AutomatonError('An automaton has one start', offset);
      start = stateOf(rest[0]).name;
    } else if (/^(?:final|accept):?$/.test(word)) for (const name of rest) stateOf(name).final = true;
    else if (word === 'at' && rest.length === 3 && rest.slice(1).every((number) => /^-?\d+(?:\.\d+)?$/.test(number)))
      stateOf(rest[0]).place = { x: Number(rest[1]), y: Number(rest[2]) };
    else throw new AutomatonError(HELP, offset);
  }
  const names = [...new Set([start ?? arcs.at(0)?.from ?? [], ...states.keys()].flat())];
  enforceLimit('referenceStates', names.length);
  return {
    states: names.map(stateOf),
    arcs: arcs.map(({ from, to, label }) => ({ from: names.indexOf(from), to: names.indexOf(to), label })),
  };
}

export function labelText(label: string): string {
  if (label === EMPTY_LABEL || label === ANY_LABEL) return label === EMPTY_LABEL ? 'ε' : 'Σ';
  return labelsIn(label).join('\n') === label ? label : `\\${label}`;
}

export function writeTyped({ states, arcs }: Machine): string {
  if (states.length === 0) return '';
  const labels = new Map<string, Set<string>>();
  for (const { from, to, label } of arcs)
    getOrAdd(labels, `${states[from].name} -> ${states[to].name}`, () => new Set()).add(labelText(label));
  const finals = states.flatMap(({ name, final }) => (final ? name : []));
  return [
    `start ${states[0].name}`,
    ...(finals.length > 0 ? [`final ${finals.join(' ')}`] : []),
    ...Array.from(labels, ([ends, own]) => `${ends}: ${[...own].join(' ')}`),
    ...states.flatMap(({ name, place }) => (place ? `at ${name} ${Math.round(place.x)} ${Math.round(place.y)}` : [])),
    '',
  ].join('\n');
}
