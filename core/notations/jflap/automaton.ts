// JFLAP's finite automata and regular expressions.
import type { XmlElement } from '@rgrove/parse-xml';
import { enforceLimit } from '../../base/limits.ts';
import {
  AutomatonError,
  EMPTY_LABEL,
  type Machine,
  type MachineState,
  type StateDiagram,
} from '../../regular/machine.ts';
import { readRegex } from '../../regular/regex.ts';
import { childrenOf, structureOf, textIn } from './xml.ts';

/** The states of any automaton, and each transition's element. */
export function diagramIn(structure: XmlElement): StateDiagram<{ element: XmlElement }> {
  // Before JFLAP 6 there was no <automaton> around the states.
  const root = childrenOf(structure, 'automaton').at(0) ?? structure;
  const has = (state: XmlElement, mark: string) => childrenOf(state, mark).length > 0;
  const elements = childrenOf(root, 'state').sort((a, b) => Number(has(b, 'initial')) - Number(has(a, 'initial')));
  if (elements.filter((state) => has(state, 'initial')).length !== 1)
    throw new AutomatonError('An automaton has one initial state. Mark one in JFLAP', root.start);
  enforceLimit('graphNodes', elements.length);
  const taken = new Set<string>();
  const states = elements.map((element): MachineState => {
    const [x, y] = ['x', 'y'].map((axis) => parseFloat(textIn(element, axis)));
    const { name = `q${element.attributes.id}` } = element.attributes;
    return {
      name: freeName(name, taken),
      final: has(element, 'final'),
      ...(Number.isFinite(x + y) && { place: { x, y } }),
    };
  });
  const numbers = new Map(elements.map(({ attributes }, number) => [attributes.id, number] as const).reverse());
  const arcs = childrenOf(root, 'transition').map((element) => {
    const [from, to] = ['from', 'to'].map((end) => numbers.get(textIn(element, end).trim()));
    if (from === undefined || to === undefined)
      throw new AutomatonError('This transition names a state that the file does not have', element.start);
    return { from, to, element };
  });
  return { states, arcs };
}

/** One that the typed form can hold. It is added to `taken`. */
function freeName(wanted: string, taken: Set<string>): string {
  const stem = wanted.replace(/[\s,:#]|->|→/g, '_');
  let name = stem;
  for (let count = 1; name === '' || taken.has(name); count++)
    name = count < 4 ? `${name}'` : `${stem}_${taken.size + count}`;
  taken.add(name);
  return name;
}

/** `names` are the terminals. An arc that reads several of them becomes a row of arcs. */
export function readJflapMachine(source: string, names: readonly string[]): Machine {
  const structure = structureOf(source, ['fa', 're']);
  if (structure.type === 're') return readRegex(textIn(structure.root, 'expression'), names, 'jflap').machine;
  const { states, arcs: transitions } = diagramIn(structure.root);
  const taken = new Set(states.map(({ name }) => name));
  const addStateAfter = (state: number) => {
    enforceLimit('graphNodes', states.length + 1);
    return states.push({ name: freeName(states[state].name, taken), final: false }) - 1;
  };
  const arcs = transitions.flatMap(({ from, to, element: transition }) => {
    const read = textIn(transition, 'read').trim();
    const [, first, last] = /^\[(.)-(.)\]$/.exec(read) ?? [];
    if (first)
      return names
        .filter((name) => name.length === 1 && first <= name && name <= last)
        .map((label) => ({ from, to, label }));
    const labels = /^[λε]?$/.test(read) && !names.includes(read) ? [EMPTY_LABEL] : labelsOf(read, names);
    const path = [from, ...labels.slice(1).map(() => addStateAfter(from)), to];
    return labels.map((label, at) => ({ from: path[at], to: path[at + 1], label }));
  });
  return { states, arcs };
}

function labelsOf(read: string, names: readonly string[]): string[] {
  const labels: string[] = [];
  let rest = read;
  while (rest !== '') {
    const [character] = rest;
    const label = names.reduce(
      (best, name) => (rest.startsWith(name) && name.length > best.length ? name : best),
      character,
    );
    labels.push(label);
    rest = rest.slice(label.length).trimStart();
  }
  return labels;
}
