// What was typed is evidence, so dropping a name, a number or a string is dear in step with how much it says.
import { wordsIn } from '../../base/text.ts';
import { isSupplied, type Grammar } from '../../grammar/grammar.ts';
import { textOf, type Snippet, type Token } from '../../lexer/token.ts';
import { SUPPLIED_NAME } from '../tuning.ts';

/** Its letters and digits. A keyword says nothing of its own, and neither does the second of a token that was typed twice. */
function contentOf({ terminals }: Grammar, snippet: Snippet, at: number): string {
  const [before, token, after] = [at - 1, at, at + 1].map((each) => snippet.tokens[each] as Token | undefined);
  if (!token || token.isLayout || terminals[token.terminal]?.kind === 'literal') return '';
  const typed = textOf(snippet, token);
  return [before, after].some((other) => other && textOf(snippet, other) === typed) ? '' : wordsIn(typed).join('');
}

/** The logarithm of its length, and more if a caller says that it exists. */
export function sizeOfValue(grammar: Grammar, snippet: Snippet, at: number): number {
  const name = () => textOf(snippet, snippet.tokens[at]).replace(/^\W+|\W+$/g, '');
  const isKnown = grammar.names?.size && isSupplied(grammar, name());
  return Math.log(Math.max(contentOf(grammar, snippet, at).length, 1)) + (isKnown ? SUPPLIED_NAME.dropping : 0);
}
