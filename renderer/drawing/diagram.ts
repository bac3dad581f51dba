// Automata for other tools: Graphviz and TikZ.
import { texText } from '../../core/protocol/index.ts';
import type { Point } from './shapes.ts';

/** The first state is the initial one. Arcs name states by index. */
export interface Diagram {
  states: (Point & { label: string; isFinal: boolean; lines?: string[] })[];
  arcs: { from: number; to: number; label: string; bend?: number; isSkip?: boolean }[];
}

const UNITS_PER_CM = 32;
/** The text of an article's page, less the room for a state's own size. */
const PAGE_CM = { width: 10.5, height: 17 };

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
  const extent = (values: number[]) => (Math.max(...values) - Math.min(...values)) / UNITS_PER_CM;
  const across = PAGE_CM.width / extent(states.map(({ x }) => x));
  const scale = Math.min(1, ...(states.length > 0 ? [across, PAGE_CM.height / extent(states.map(({ y }) => y))] : []));
  const inCm = (units: number) => ((scale * units) / UNITS_PER_CM).toFixed(2);
  const place = ({ x, y }: Point) => `(${inCm(x)}, ${inCm(-y)})`;
  const shrinking = scale < 1 ? `, nodes={scale=${scale.toFixed(3)}}, line width=${(0.4 * scale).toFixed(2)}pt` : '';
  const style = (isFinal: boolean, index: number) =>
    `state${index === 0 ? ', initial' : ''}${isFinal ? ', accepting' : ''}`;
  return [
    '% Needs \\usetikzlibrary{automata}',
    `\\begin{tikzpicture}[->, >=stealth, auto, initial text=, font=\\small${shrinking}]`,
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
