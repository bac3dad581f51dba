// Shares the window among the panes, by what they hold. A divider that the user has moved overrules it.
import type { Box } from '../drawing/shapes.ts';

export type PaneName = 'lesson' | 'grammar' | 'snippet' | 'results' | 'stage';
export type DividerName = 'editors' | 'grammar' | 'snippet';
type Direction = 'row' | 'column';

export interface Contents {
  grammar: string;
  snippet: string;
  /** Whether the grammar is the user's own work. A long one then gets the window's whole height. */
  isGrammarAtWork: boolean;
  hasLesson: boolean;
  /** Whether the results are only a verdict. */
  isVerdictAlone: boolean;
  stage: 'closed' | 'half' | 'full';
  /** In pixels: what each pane has around its text or its list. */
  frames: Record<Exclude<PaneName, 'lesson'>, number>;
  firstRow: number;
}

export interface Divider {
  box: Box;
  direction: Direction;
  /** The room that it divides, and the share of the first pane. */
  room: Box;
  share: number;
}

export interface Arrangement {
  /** A pane with no box is hidden. */
  panes: Partial<Record<PaneName, Box>>;
  dividers: Partial<Record<DividerName, Divider>>;
}

/** In pixels. */
const GAP = 8;
const LINE = 22.3;
const COLUMN = 8.1;
const EDITOR_PADDING = { across: 84, down: 22 };
const LEAST = { grammarWidth: 530, snippetWidth: 400, stageWidth: 720, figureHeight: 170, lines: 2 };
const RESULTS = { width: 380, height: 190, tallestRow: 150, padding: 12 };
const LESSON = { share: 0.34, height: 250 };
/** Of the window's height, for the editors. */
const USUAL_SHARE = { least: 0.3, most: 0.58 };
/** No more of a text is measured than could be seen. */
const MOST_LINES = 60;

const within = (value: number, least: number, most: number) => Math.max(Math.min(value, most), least);
const lengthsIn = (text: string) => text.split('\n', MOST_LINES).map(({ length }) => length);
const widthOf = (text: string) => EDITOR_PADDING.across + COLUMN * Math.max(...lengthsIn(text));

/** Of an editor of some width, in which long lines wrap. */
function heightOf(text: string, width: number): number {
  const columns = Math.max((width - EDITOR_PADDING.across) / COLUMN, 1);
  const lines = lengthsIn(text).reduce((sum, length) => sum + Math.max(Math.ceil(length / columns), 1), 0);
  return EDITOR_PADDING.down + LINE * lines;
}

function split(room: Box, direction: Direction, wanted: number): [first: Box, gap: Box, second: Box] {
  const size = Math.round(wanted);
  const part = (from: number, length: number) =>
    direction === 'row' ? { ...room, x: room.x + from, width: length } : { ...room, y: room.y + from, height: length };
  const whole = direction === 'row' ? room.width : room.height;
  return [part(0, size), part(size, GAP), part(size + GAP, Math.max(whole - size - GAP, 0))];
}

/** `chosen` has the shares that the user has set. */
export function arrangement(
  { width, height }: { width: number; height: number },
  contents: Contents,
  chosen: Partial<Record<DividerName, number>> = {},
): Arrangement {
  const { grammar, snippet, hasLesson, isVerdictAlone, stage, frames } = contents;
  const window = { x: 0, y: 0, width, height };
  const { panes, dividers }: Arrangement = { panes: {}, dividers: {} };
  if (stage === 'full') return { panes: { stage: window }, dividers };

  function divide(name: DividerName, room: Box, direction: Direction, wanted: number, isFixed = false): [Box, Box] {
    const whole = direction === 'row' ? room.width : room.height;
    const share = (isFixed ? undefined : chosen[name]) ?? wanted / whole;
    const [first, box, second] = split(room, direction, share * whole);
    if (!isFixed) dividers[name] = { box, direction, room, share };
    return [first, second];
  }

  const lessonWidth = hasLesson ? LESSON.share * width : 0;
  const usualWidth = Math.min(Math.max(widthOf(grammar), hasLesson ? 0 : LEAST.grammarWidth), 0.46 * width);
  const isTall =
    contents.isGrammarAtWork &&
    !hasLesson &&
    stage === 'half' &&
    width >= LEAST.grammarWidth + LEAST.stageWidth &&
    heightOf(grammar, usualWidth) > USUAL_SHARE.most * height;
  const roomForTwo = width - lessonWidth;
  const grammarWidth = isTall
    ? Math.min(usualWidth, width - LEAST.stageWidth)
    : within(usualWidth, 0.42 * roomForTwo * Number(hasLesson), 0.46 * roomForTwo);
  const rest = roomForTwo - grammarWidth - GAP;

  const leastResults = frames.results + Math.min(contents.firstRow, RESULTS.tallestRow) + RESULTS.padding;
  const usualResults = Math.max(leastResults, hasLesson ? 0 : RESULTS.height);
  const leastSnippet = frames.snippet + EDITOR_PADDING.down + LINE * Math.min(lengthsIn(snippet).length, LEAST.lines);
  const snippetWidth = Math.max(widthOf(snippet), LEAST.snippetWidth);
  const textHeight = heightOf(snippet, rest);
  const isBeside =
    !isVerdictAlone && textHeight + RESULTS.height > USUAL_SHARE.most * height && snippetWidth + RESULTS.width <= rest;
  const snippetHeight = frames.snippet + textHeight;

  const wantedHeight = Math.max(
    isTall ? 0 : frames.grammar + Math.min(heightOf(grammar, grammarWidth), 0.4 * height),
    isBeside ? snippetHeight : snippetHeight + GAP + usualResults,
    hasLesson ? LESSON.height : 0,
  );
  const leastHeight = isBeside ? leastResults : leastSnippet + GAP + leastResults;
  const usualHeight = within(wantedHeight, USUAL_SHARE.least * height, USUAL_SHARE.most * height);
  const roomAboveTabs = height - GAP - frames.stage;
  const editorsHeight = Math.min(Math.max(usualHeight, leastHeight), roomAboveTabs - LEAST.figureHeight);

  let editors: Box = window;
  if (isTall) [panes.grammar, editors] = divide('grammar', window, 'row', grammarWidth);
  const isClosed = stage === 'closed';
  [editors, panes.stage] = divide('editors', editors, 'column', isClosed ? roomAboveTabs : editorsHeight, isClosed);
  if (hasLesson) [panes.lesson, , editors] = split(editors, 'row', lessonWidth);
  if (!isTall) [panes.grammar, editors] = divide('grammar', editors, 'row', grammarWidth);

  const roomAboveResults = editors.height - GAP - leastResults;
  const stacked = isVerdictAlone ? roomAboveResults : Math.min(snippetHeight, roomAboveResults, 0.62 * editors.height);
  [panes.snippet, panes.results] = isBeside
    ? divide('snippet', editors, 'row', within(snippetWidth, 0.45 * editors.width, 0.7 * editors.width))
    : divide('snippet', editors, 'column', Math.max(stacked, frames.snippet + LINE), isVerdictAlone);
  return { panes, dividers };
}
