// What was typed is evidence, so dropping a name, a number or a string is dear in step with how much it says.
import { wordsIn } from '../../base/text.ts';
import { DROP } from '../score/costs.ts';
import { isSupplied, type Grammar } from '../../grammar/grammar.ts';
import { textOf, type Snippet, type Token } from '../../lexer/token.ts';
import type { TokenEdit } from '../alignment.ts';
import { spellingCandidatesOf } from './spelling-candidates.ts';

/** Its letters and digits. A keyword says nothing of its own, and neither does the second of a token that was typed twice. */
function contentOf({ terminals }: Grammar, snippet: Snippet, at: number): string {
  const [before, token, after] = [at - 1, at, at + 1].map((each) => snippet.tokens[each] as Token | undefined);
  if (!token || token.isLayout || terminals[token.terminal]?.kind === 'literal') return '';
  const typed = textOf(snippet, token);
  return [before, after].some((other) => other && textOf(snippet, other) === typed) ? '' : wordsIn(typed).join('');
}

/** In nats, over what any deletion costs. */
export function costOfDropping(grammar: Grammar, snippet: Snippet, at: number): number {
  const isKnown =
    grammar.names?.size && isSupplied(grammar, textOf(snippet, snippet.tokens[at]).replace(/^'|'?!?$/g, ''));
  return DROP.size * Math.log(Math.max(contentOf(grammar, snippet, at).length, 1)) + (isKnown ? DROP.suppliedName : 0);
}

/** A token that is mended or respelt is not dropped. */
export function dropCostOf(grammar: Grammar, snippet: Snippet, edits: readonly TokenEdit[]): number {
  return edits.reduce((sum, { kind, at, terminal }) => {
    const token = snippet.tokens[at];
    const isKept =
      kind === 'insert' ||
      (kind === 'substitute' &&
        (token.mend?.terminal === terminal ||
          spellingCandidatesOf(grammar, snippet, token).some((near) => near.terminal === terminal)));
    return sum + (isKept ? 0 : costOfDropping(grammar, snippet, at));
  }, 0);
}
