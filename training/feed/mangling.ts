// Synthetic errors: wrong indentation, and a few kinds that are too rare in the real pairs to replay.
import { isWordLike } from '../../core/base/text.ts';
import { textOf, type Snippet } from '../../core/lexer/token.ts';
import type { Random } from '../../core/base/random.ts';

/** Moves all the lines, all but the first, one of them, a run of them or a whole block, to the right or the left. */
export function misindented(text: string, random: Random): string {
  const lines = text.split('\n');
  const depthOf = (line: string) => line.length - line.trimStart().length;
  const start = random.below(lines.length);
  let blockEnd = start + 1;
  while (blockEnd < lines.length && (lines[blockEnd].trim() === '' || depthOf(lines[blockEnd]) > depthOf(lines[start])))
    blockEnd++;
  const [from, to] = random.pick([
    [0, lines.length],
    [0, lines.length],
    [1, lines.length],
    [0, 1],
    [start, start + 1],
    [start, blockEnd],
    [start + 1, blockEnd],
    [start, start + 1 + random.below(lines.length - start)],
  ]);
  const shift = random.pick([4, 4, 4, -4, -4, -4, 1, 1, -1, 2, -2, 3, 8, -Infinity]);
  const moved = (line: string) => ' '.repeat(Math.max(depthOf(line) + shift, 0)) + line.trimStart();
  return lines.map((line, index) => (from <= index && index < to ? moved(line) : line)).join('\n');
}

/** Mistypes one token: a letter of a word, a quote of a string, or punctuation that is dropped or doubled. */
export function mistyped(snippet: Snippet, isKeyword: (terminal: number) => boolean, random: Random): string {
  const written = snippet.tokens.filter(({ isLayout }) => !isLayout);
  const keywords = written.filter((token) => isKeyword(token.terminal));
  const token = random.pick(keywords.length > 0 && random.chance(0.4) ? keywords : written);
  const text = textOf(snippet, token);
  const at = random.below(text.length);
  const before = text.slice(0, at);
  const letter = text[at];
  const after = text.slice(at + 1);
  const other = random.pick('aeioustnrl');
  let choices = ['', '', text + text];
  if (/["']$/.test(text))
    choices = [text.slice(0, -1), text.slice(0, -1), text.slice(1), `“${text.slice(1, -1)}”`, `‘${text.slice(1, -1)}’`];
  else if (isKeyword(token.terminal))
    choices = [
      before + after,
      before + other + after,
      before + letter + other + after,
      before + after.slice(0, 1) + letter + after.slice(1),
      text[0].toUpperCase() + text.slice(1),
      '',
    ];
  else if (isWordLike(text)) choices = ['', text.replace('_', ' ')];
  return snippet.text.slice(0, token.from) + random.pick(choices) + snippet.text.slice(token.to);
}
