// A rule as a railroad diagram. The track enters each part on the left and exits on the right, at height 0.
import type { Expression, Sequence } from '../grammar/expression.ts';
import { arrowhead, circle, clipped, textWidth, type Box, type Picture, type Shape } from './shapes.ts';

/** A name on the track. */
export interface Station extends Box {
  name: string;
  isRule: boolean;
}

interface Drawing {
  rails: string[];
  marks: Shape[];
  stations: Station[];
}

interface Part {
  width: number;
  above: number;
  below: number;
  draw(x: number, y: number, drawing: Drawing): void;
}

const TEXT_SIZE = 12;
const HEIGHT = 24;
const GAP = 12;
const BEND = 9;
const MARGIN = 16;
const STRAIGHT: Part = { width: 0, above: 0, below: 0, draw: () => undefined };

function station(name: string, isRule: boolean): Part {
  const width = textWidth(clipped(name, 28), TEXT_SIZE) + 18;
  return {
    width,
    above: HEIGHT / 2,
    below: HEIGHT / 2,
    draw: (x, y, { stations }) => stations.push({ name, isRule, x, y: y - HEIGHT / 2, width, height: HEIGHT }),
  };
}

function inRow(parts: readonly Part[]): Part {
  return {
    width: parts.reduce((sum, { width }) => sum + width + GAP, parts.length > 0 ? -GAP : 0),
    above: Math.max(0, ...parts.map(({ above }) => above)),
    below: Math.max(0, ...parts.map(({ below }) => below)),
    draw(x, y, drawing) {
      parts.forEach((part, index) => {
        if (index > 0) drawing.rails.push(`M${x - GAP} ${y}H${x}`);
        part.draw(x, y, drawing);
        x += part.width + GAP;
      });
    },
  };
}

/** The first goes straight through, and the others hang below it. */
function inColumn(parts: readonly Part[]): Part {
  if (parts.length <= 1) return parts.at(0) ?? station('∅', false);
  const width = Math.max(...parts.map((part) => part.width)) + 4 * BEND;
  const drops = [0];
  for (let index = 1; index < parts.length; index++)
    drops.push(Math.max(drops[index - 1] + parts[index - 1].below + GAP / 2 + parts[index].above, 2 * BEND));
  return {
    width,
    above: parts[0].above,
    below: drops[parts.length - 1] + parts[parts.length - 1].below,
    draw(x, y, drawing) {
      parts.forEach((part, index) => {
        const level = y + drops[index];
        const from = x + 2 * BEND;
        const to = x + 2 * BEND + part.width;
        const turn = (side: number) => `q${side} 0 ${side} ${BEND}V${level - BEND}q0 ${BEND} ${side} ${BEND}`;
        drawing.rails.push(
          index === 0
            ? `M${x} ${y}H${from}M${to} ${y}H${x + width}`
            : `M${x} ${y}${turn(BEND)}M${x + width} ${y}${turn(-BEND)}H${to}`,
        );
        part.draw(from, level, drawing);
      });
    },
  };
}

/** With a track below it that leads back, through what stands between two of it. */
function looped(part: Part, between = STRAIGHT): Part {
  const inner = Math.max(part.width, between.width + (between === STRAIGHT ? 0 : 2 * GAP));
  const width = inner + 2 * BEND;
  const drop = Math.max(part.below + GAP * 0.7 + between.above, 2 * BEND);
  return {
    width,
    above: part.above,
    below: drop + Math.max(between.below, 3),
    draw(x, y, drawing) {
      const level = y + drop;
      const gap = x + (width - between.width) / 2;
      const side = (edge: number, bend: number) =>
        `M${edge - bend} ${y}q${bend} 0 ${bend} ${BEND}V${level - BEND}q0 ${BEND} ${-bend} ${BEND}`;
      drawing.rails.push(
        `M${x} ${y}h${BEND}M${x + width} ${y}H${x + BEND + part.width}`,
        `${side(x, -BEND)}H${gap}${side(x + width, BEND)}H${gap + between.width}`,
      );
      const tip = between === STRAIGHT ? gap - 4 : gap + between.width + 2;
      drawing.marks.push(arrowhead({ x: x + width, y: level }, { x: tip, y: level }, { fill: 'muted' }));
      part.draw(x + BEND, y, drawing);
      between.draw(gap, level, drawing);
    },
  };
}

/** For the track that leads back, which is read from the right. */
function backwards(term: Expression): Expression {
  if (term.kind === 'sequence') return { ...term, items: term.items.map(backwards).reverse() };
  if (term.kind === 'choice') return { ...term, items: term.items.map(backwards) };
  return term.kind === 'repeat' ? { ...term, item: backwards(term.item) } : term;
}

export function railroad(
  alternatives: readonly Sequence[],
  isRule: (name: string) => boolean,
  linkTo?: (name: string) => string | undefined,
): { picture: Picture; stations: Station[] } {
  const ofChoice = (choices: readonly Expression[]) => inColumn(choices.map(ofTerm));
  const ofTerm = (term: Expression): Part => {
    if (term.kind === 'name') return station(term.text, isRule(term.text));
    if (term.kind === 'literal') return station(/\s/.test(term.text) ? JSON.stringify(term.text) : term.text, false);
    if (term.kind === 'sequence') return inRow(term.items.map(ofTerm));
    if (term.kind === 'choice') return ofChoice(term.items);
    if (term.kind !== 'repeat') return STRAIGHT;
    const { item, separator } = term;
    const list = term.max === 1 ? ofTerm(item) : looped(ofTerm(item), separator && ofTerm(backwards(separator.item)));
    const inner = separator?.mayTrail ? inRow([list, inColumn([ofTerm(separator.item), STRAIGHT])]) : list;
    return term.min > 0 ? inner : inColumn([inner, STRAIGHT]);
  };
  const whole = inRow([STRAIGHT, ofChoice(alternatives), STRAIGHT]);
  const drawing: Drawing = { rails: [], marks: [], stations: [] };
  whole.draw(0, 0, drawing);
  const shapes: Shape[] = [
    { kind: 'path', d: drawing.rails.join(''), stroke: 'muted', lineWidth: 1.3 },
    ...drawing.marks,
    ...[0, whole.width].map((x) => circle({ x, y: 0 }, 3.5, { fill: 'muted' })),
    ...drawing.stations.flatMap(({ name, isRule: isBoxed, ...box }): Shape[] => {
      const [fill, radius] = isBoxed ? (['accent', 4] as const) : (['ink', HEIGHT / 2] as const);
      const link = linkTo?.(name);
      return [
        { kind: 'rect', ...box, radius, fill, alpha: 0.08, link },
        { kind: 'rect', ...box, radius, stroke: isBoxed ? 'accent' : 'muted' },
        {
          kind: 'text',
          x: box.x + box.width / 2,
          y: box.y + HEIGHT / 2,
          text: clipped(name, 28),
          size: TEXT_SIZE,
          fill,
          link,
        },
      ];
    }),
  ];
  const bounds = {
    x: -MARGIN,
    y: -whole.above - MARGIN,
    width: whole.width + 2 * MARGIN,
    height: whole.above + whole.below + 2 * MARGIN,
  };
  return {
    picture: { bounds, shapes: () => shapes, home: { x: 0, y: 0 }, leastScale: 0.7 },
    stations: drawing.stations,
  };
}
