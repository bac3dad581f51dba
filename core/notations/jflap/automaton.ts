// JFLAP's finite automata and regular expressions.
import { enforceLimit } from '../../base/limits.ts';
import { childrenOf, JflapError, structureOf, textIn } from './grammar.ts';
import { AutomatonError, EMPTY_LABEL, type Machine, type MachineState } from '../../regular/machine.ts';
import { readRegex } from '../../regular/regex.ts';

/** `names` are the terminals. An arc that reads several of them becomes a row of arcs. */
export function readJflapMachine(source: string, names: readonly string[]): Machine {
  let structure;
  try {
    structure = structureOf(source, ['fa', 're']);
  } catch (error) {
    throw error instanceof JflapError ? new AutomatonError(error.message, error.offset) : error;
  }
  if (structure.type === 're') return readRegex(textIn(structure.root, 'expression'), names, 'jflap').machine;
  // Before JFLAP 6 there was no <automaton> around the states.
  const root = childrenOf(structure.root, 'automaton').at(0) ?? structure.root;
  const has = (state: typeof root, mark: string) => childrenOf(state, mark).length > 0;
  const elements = childrenOf(root, 'state').sort((a, b) => Number(has(b, 'initial')) - Number(has(a, 'initial')));
  if (elements.filter((state) => has(state, 'initial')).length !== 1)
    throw new AutomatonError('An automaton has one initial state. Mark one in JFLAP', root.start);
  const states: MachineState[] = [];
  const add = (wanted: string, state: Omit<MachineState, 'name'>) => {
    enforceLimit('referenceStates', states.length + 1);
    let name = wanted.replace(/[\s,:#]|->|→/g, '_');
    while (name === '' || states.some((other) => other.name === name)) name += "'";
    return states.push({ name, ...state }) - 1;
  };
  for (const element of elements) {
    const [x, y] = ['x', 'y'].map((axis) => parseFloat(textIn(element, axis)));
    const { name = `q${element.attributes.id}` } = element.attributes;
    add(name, { final: has(element, 'final'), ...(Number.isFinite(x + y) && { place: { x, y } }) });
  }
  const arcs = childrenOf(root, 'transition').flatMap((transition) => {
    const [from, to] = ['from', 'to'].map((end) =>
      elements.findIndex(({ attributes }) => attributes.id === textIn(transition, end).trim()),
    );
    if (from < 0 || to < 0)
      throw new AutomatonError('This transition names a state that the file does not have', transition.start);
    const read = textIn(transition, 'read').trim();
    const [, first, last] = /^\[(.)-(.)\]$/.exec(read) ?? [];
    if (first)
      return names
        .filter((name) => name.length === 1 && first <= name && name <= last)
        .map((label) => ({ from, to, label }));
    const labels = /^[λε]?$/.test(read) && !names.includes(read) ? [EMPTY_LABEL] : labelsOf(read, names);
    const path = [from, ...labels.slice(1).map(() => add(states[from].name, { final: false })), to];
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
