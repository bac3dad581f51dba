// Valid texts with a slip of one or two characters, of the kinds that no token edit undoes.
import { isWordLike, type TextEdit } from '../../core/base/text.ts';
import type { Grammar } from '../../core/grammar/grammar.ts';
import { lex } from '../../core/lexer/lexer.ts';
import { textOf } from '../../core/lexer/token.ts';
import type { Random } from '../../core/base/random.ts';

/** The texts that a slip can be made in, and what it leaves. */
const SLIPS: [among: RegExp, slip: (text: string, random: Random) => string][] = [
  [/^["'].+["']$/s, (text, random) => text.slice(...(random.chance(0.3) ? [1] : [0, -1]))],
  [/^["'].*\\["']/, (text) => text.replace(/\\(?=["'].)/g, '')],
  [/^["'].*\\\\["']$/, (text) => text.replace(/\\(?=.$)/, '')],
  [/^[^\w\s"']{2}$/, (text, random) => (random.chance(0.5) ? `${text[0]} ${text[1]}` : text[1] + text[0])],
];

export function characterErrorIn(grammar: Grammar, text: string, random: Random): TextEdit | undefined {
  const snippet = lex(grammar, text);
  const tokens = snippet.tokens.filter(({ isLayout }) => !isLayout);
  const keywords = tokens.filter(
    (each) => grammar.terminals[each.terminal]?.kind === 'literal' && isWordLike(textOf(snippet, each)),
  );
  const edits = [
    ...SLIPS.map(([among, slip]) =>
      tokens.flatMap((each) =>
        among.test(textOf(snippet, each)) ? { ...each, insert: slip(textOf(snippet, each), random) } : [],
      ),
    ),
    keywords.map(({ from }) => ({ from, to: from + 1, insert: '' })),
    keywords.flatMap(({ to }) => (text[to] === ' ' ? { from: to, to: to + 1, insert: '' } : [])),
  ];
  return random.pick(random.pick(edits.filter((some) => some.length > 0)) ?? []);
}

/** The same text with a quoted word or an apostrophe in one of its strings. */
export function withInnerQuotes(text: string, random: Random): string {
  const strings = [...text.matchAll(/(["'])([a-z ]* )([a-z]+)( [a-z ]+)\1/gi)];
  const match = random.pick(strings) as RegExpExecArray | undefined;
  if (!match) return text;
  const [whole, quote, before, word, after] = match;
  const inner = quote === '"' ? `\\"${word}\\"` : `${word}\\'s`;
  return text.slice(0, match.index) + quote + before + inner + after + quote + text.slice(match.index + whole.length);
}
