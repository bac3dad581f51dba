// Automata for other tools: Graphviz and TikZ.
import { texText } from '../../core/protocol/index.ts';
import type { Point } from './shapes.ts';

/** The first state is the initial one. Arcs name states by index. */
export interface Diagram {
  states: (Point & { label: string; isFinal: boolean; lines?: string[] })[];
  arcs: { from: number; to: number; label: string; bend?: number; isSkip?: boolean }[];
}

const UNITS_PER_CM = 32;

const printable = (text: string) => text.replace(/\p{Cc}/gu, '\uFFFD');

export function toDot({ states, arcs }: Diagram): string {
  const quoted = (text: string) => `"${printable(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
  return [
    'digraph {',
    '  rankdir=LR;',
    '  start [shape=none, label=""];',
    ...states.map(({ label, isFinal, lines }, index) =>
      lines
        ? `  q${index} [shape=box, label="${[label, ...lines].map((line) => `${quoted(line).slice(1, -1)}\\l`).join('')}"];`
        : `  q${index} [shape=${isFinal ? 'doublecircle' : 'circle'}, label=${quoted(label)}];`,
    ),
    ...(states.length > 0 ? ['  start -> q0;'] : []),
    ...arcs.map(({ from, to, label }) => `  q${from} -> q${to} [label=${quoted(label)}];`),
    '}\n',
  ].join('\n');
}

export function toTikz({ states, arcs }: Diagram): string {
  const typeset = (text: string) => `\\texttt{${texText(text)}}`;
  const place = ({ x, y }: Point) => `(${(x / UNITS_PER_CM).toFixed(2)}, ${(-y / UNITS_PER_CM).toFixed(2)})`;
  const style = (isFinal: boolean, index: number) =>
    `state${index === 0 ? ', initial' : ''}${isFinal ? ', accepting' : ''}`;
  return [
    '% Needs \\usetikzlibrary{automata}',
    '\\begin{tikzpicture}[->, >=stealth, auto, initial text=, font=\\small]',
    ...states.map(
      (state, index) =>
        `  \\node[${state.lines ? 'draw, align=left' : style(state.isFinal, index)}] (q${index}) at ${place(state)} {${[state.label, ...(state.lines ?? [])].map(typeset).join('\\\\')}};`,
    ),
    ...arcs.map(
      ({ from, to, label, bend = 0, isSkip }) =>
        `  \\path (q${from}) edge[${isSkip ? 'dashed, pos=0.75, swap' : from === to ? 'loop above' : `bend left=${bend}`}] node {${typeset(label)}} (q${to});`,
    ),
    '\\end{tikzpicture}\n',
  ].join('\n');
}
