// Shares the window among the panes, by what their texts need. A divider that the user has moved overrules it.

export interface Arrangement {
  /** Of the height, above the views. */
  editors: number;
  /** Of the width. */
  grammar: number;
  /** Whether the results stand beside the snippet, and not under it. */
  isBeside: boolean;
  /** Of the room that it shares with the results. */
  snippet: number;
}

/** In pixels. */
const LINE = 22.3;
const COLUMN = 8.1;
const FRAME_HEIGHT = 56;
const FRAME_WIDTH = 84;
const LEAST_GRAMMAR_WIDTH = 530;
const LEAST_SNIPPET_WIDTH = 400;
const RESULTS_WIDTH = 380;
const RESULTS_HEIGHT = 190;
/** No more of a text is measured than could be seen. */
const MOST_LINES = 60;

const within = (value: number, least: number, most: number) => Math.min(Math.max(value, least), most);

/** `below` is the height of what the grammar's pane has under its editor. */
export function arrangement(
  width: number,
  height: number,
  grammar: string,
  snippet: string,
  below: number,
): Arrangement {
  const [rules, lines] = [grammar, snippet].map((text) => text.split('\n', MOST_LINES).map(({ length }) => length));
  const widthOf = (lengths: number[]) => FRAME_WIDTH + COLUMN * Math.max(...lengths);
  const heightOf = (lengths: number[], room: number) =>
    FRAME_HEIGHT +
    LINE *
      lengths.reduce(
        (sum, length) => sum + Math.max(Math.ceil((COLUMN * length) / Math.max(room - FRAME_WIDTH, COLUMN)), 1),
        0,
      );
  const grammarWidth = Math.min(Math.max(widthOf(rules), LEAST_GRAMMAR_WIDTH), 0.46 * width);
  const rest = width - grammarWidth;
  const stacked = heightOf(lines, rest);
  const besideWidth = Math.max(widthOf(lines), LEAST_SNIPPET_WIDTH);
  const isBeside = stacked + RESULTS_HEIGHT > 0.58 * height && besideWidth + RESULTS_WIDTH <= rest;
  const wanted = Math.max(
    Math.min(heightOf(rules, grammarWidth), 0.46 * height) + below,
    stacked + (isBeside ? 0 : RESULTS_HEIGHT),
  );
  const editors = within((wanted + 8) / height, 0.3, 0.6);
  const snippetShare = isBeside
    ? within(besideWidth / rest, 0.45, 0.7)
    : within(stacked / (editors * height - 14), 0.2, 0.62);
  return { editors, grammar: grammarWidth / width, isBeside, snippet: snippetShare };
}
