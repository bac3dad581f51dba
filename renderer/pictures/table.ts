// A table for export: whole, or on slides that each repeat its heading and its first column.
import { partition, type TextTable } from '../../core/protocol/index.ts';
import type { Exportable } from '../drawing/frame.ts';
import { textWidth, wrapped, type Picture, type Shape } from '../drawing/shapes.ts';
import { ROOM } from '../drawing/slides.ts';

const SIZE = 13;
const LINE = 17;
const PADDING = { across: 8, down: 3 };
const WIDEST_CELL = 44;
const GAP = 28;
const SLIDE_SCALE = 0.72;

/** Some rows and columns, with their heading. */
interface Block {
  width: number;
  height: number;
  shapesAt(left: number): Shape[];
}

const sum = (sizes: readonly number[]) => sizes.reduce((total, size) => total + size, 0);

function blocksOf({ head, rows, halves = [], conflicts = [] }: TextTable, room: typeof ROOM): Block[] {
  const cells = [head, ...rows].map((row) => row.map((cell) => wrapped(cell, WIDEST_CELL)));
  const widest = (lines: readonly string[]) => Math.max(0, ...lines.map((line) => textWidth(line, SIZE)));
  const titleOf = (column: number) => halves.findLast(({ from }) => from <= column)?.title ?? '';
  const widths = head.map((_, at) => {
    // A half of one column must still hold its title.
    const least = titleOf(at) === titleOf(at - 1) ? SIZE : textWidth(titleOf(at), SIZE);
    return cells.reduce((most, row) => Math.max(most, widest(row[at])), least) + 2 * PADDING.across;
  });
  const heights = cells.map((row) => LINE * Math.max(1, ...row.map(({ length }) => length)) + 2 * PADDING.down);
  const titleHeight = halves.length > 0 ? LINE + 2 * PADDING.down : 0;
  const marked = new Set(conflicts);

  function shapesOf(lines: readonly number[], columns: readonly number[], left: number): Shape[] {
    const xs = columns.map((_, at) => left + sum(columns.slice(0, at).map((column) => widths[column])));
    const right = left + sum(columns.map((column) => widths[column]));
    const text = (x: number, y: number, words: string, isHeading: boolean): Shape => ({
      ...{ kind: 'text', x: x + PADDING.across, y: y + PADDING.down + LINE / 2, text: words, size: SIZE },
      ...{ anchor: 'start', isBold: isHeading, fill: 'ink' },
    });
    const shapes: Shape[] = [];
    let rules = '';
    let y = titleHeight;
    for (const line of lines) {
      rules += `M${left} ${y}H${right}`;
      columns.forEach((column, at) => {
        const box = { x: xs[at], y, width: widths[column], height: heights[line] };
        if (marked.has(`${line - 1} ${column - 1}`)) shapes.push({ kind: 'rect', ...box, fill: 'lit', alpha: 0.35 });
        shapes.push(...cells[line][column].map((words, row) => text(box.x, y + row * LINE, words, line === 0)));
      });
      y += heights[line];
    }
    columns.forEach((column, at) => {
      const beginsHalf = at > 0 && titleOf(column) !== titleOf(columns[at - 1]);
      if (beginsHalf) shapes.push(text(xs[at], 0, titleOf(column), true));
      rules += `M${xs[at]} ${beginsHalf ? 0 : titleHeight}V${y}`;
    });
    rules += `M${left} ${y}H${right}V${titleHeight}`;
    return [{ kind: 'path', d: rules, stroke: 'muted', alpha: 0.5 }, ...shapes];
  }

  const runsOfColumns = partition([...head.keys()].slice(1), (at) => widths[at], room.width - widths[0]);
  const runsOfLines = partition(
    [...cells.keys()].slice(1),
    (at) => heights[at],
    room.height - titleHeight - heights[0],
  );
  return runsOfLines.flatMap((lines) =>
    runsOfColumns.map((columns) => ({
      width: sum([0, ...columns].map((at) => widths[at])),
      height: titleHeight + sum([0, ...lines].map((at) => heights[at])),
      shapesAt: (left: number) => shapesOf([0, ...lines], [0, ...columns], left),
    })),
  );
}

function sideBySide(blocks: readonly Block[]): Picture {
  const lefts = blocks.map((_, at) => sum(blocks.slice(0, at).map(({ width }) => width + GAP)));
  const width = sum(blocks.map((block) => block.width + GAP)) - GAP;
  const height = Math.max(...blocks.map((block) => block.height));
  return {
    bounds: { x: -1, y: -1, width: width + 2, height: height + 2 },
    shapes: () => blocks.flatMap((block, at) => block.shapesAt(lefts[at])),
  };
}

export function tableFigure(table: TextTable): Exportable {
  const { legend = [] } = table;
  const key = { head: ['Key', 'Rule'], rows: legend.map((line) => line.split(/: (.*)/s, 2)) };
  const blocksIn = (room: typeof ROOM) =>
    [table, ...(legend.length > 0 ? [key] : [])].flatMap((each) => blocksOf(each, room));
  const room = { width: ROOM.width / SLIDE_SCALE, height: ROOM.height / SLIDE_SCALE };
  return {
    picture: sideBySide(blocksIn({ width: Infinity, height: Infinity })),
    slides: () => partition(blocksIn(room), ({ width }) => width + GAP, room.width + GAP).map(sideBySide),
  };
}
