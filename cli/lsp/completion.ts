import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver';
import type { Budget } from '../../core/base/budget.ts';
import { distinctBy } from '../../core/base/collections.ts';
import { applied } from '../../core/base/edits.ts';
import { isWordLike, type TextEdit } from '../../core/base/text.ts';
import type { Compiled } from '../../core/language/compile.ts';
import type { EditedText } from '../../core/language/edited-text.ts';
import type { FixResult } from '../../core/language/fix.ts';
import type { Expectation } from '../../core/lexer/expectations.ts';
import { lex } from '../../core/lexer/lexer.ts';
import { nextTokens } from '../../core/views/design.ts';

/** In characters before the cursor. */
const NAMES_REACH = 5_000;
const LONGEST_WORD = 200;
const MOST_EXPLAINED = 20;
const MOST_EXPECTED = 12;

async function expectedAfter(
  language: Compiled,
  edited: EditedText,
  text: string,
  budget: Budget,
): Promise<Expectation[]> {
  const beginning = await edited.shortFormOf(language, text, budget);
  return beginning === undefined ? [] : budget.finish('next', nextTokens(language.grammar, beginning));
}

/** The first regions, each with a hint of what could have come at its error. */
export async function withExpectations(
  language: Compiled,
  edited: EditedText,
  text: string,
  { regions }: FixResult,
  budget: Budget,
): Promise<FixResult['regions']> {
  const explained = [...regions];
  const earlier: TextEdit[] = [];
  for (const [at, region] of regions.slice(0, MOST_EXPLAINED).entries()) {
    const { diagnostic, repairs } = region;
    const made = earlier.filter(({ to }) => to <= diagnostic.from).sort((a, b) => a.from - b.from);
    earlier.push(...(repairs.at(0)?.edits ?? []));
    if (diagnostic.kind !== 'syntax' || diagnostic.hint) continue;
    const expected = await expectedAfter(language, edited, applied(text.slice(0, diagnostic.from), made), budget);
    const names = expected.slice(0, MOST_EXPECTED).map(({ token }) => token);
    const more = expected.length > MOST_EXPECTED ? ` and ${expected.length - MOST_EXPECTED} more` : '';
    if (names.length > 0)
      explained[at] = { ...region, diagnostic: { ...diagnostic, hint: `Expected: ${names.join(' ')}${more}` } };
  }
  return explained;
}

/** What the grammar allows at an offset, and the words near it that would do for such a token. `repairs` get past earlier errors. */
export async function completionsAt(
  language: Compiled,
  edited: EditedText,
  text: string,
  offset: number,
  repairs: readonly TextEdit[],
  budget: Budget,
): Promise<CompletionItem[]> {
  const { grammar } = language;
  const start =
    offset - (/[\p{L}\p{M}\p{N}_]*$/u.exec(text.slice(Math.max(offset - LONGEST_WORD, 0), offset))?.[0].length ?? 0);
  const lineStart = text.lastIndexOf('\n', start - 1);
  for (const made of [[], repairs.filter(({ to }) => to <= lineStart)]) {
    const expected = await expectedAfter(language, edited, applied(text.slice(0, start), made), budget);
    if (expected.length === 0) continue;
    const near = lex(
      grammar,
      text.slice(text.lastIndexOf('\n', start - NAMES_REACH) + 1, start).slice(-2 * NAMES_REACH),
    );
    const items = expected.flatMap(({ token, text: spelling, rules }): CompletionItem[] => {
      const terminal = grammar.terminals.findIndex(({ name }) => name === token);
      if (spelling === undefined) return [];
      if (grammar.terminals[terminal].kind === 'literal')
        return [
          {
            label: spelling,
            kind: CompletionItemKind[isWordLike(spelling) ? 'Keyword' : 'Operator'],
            detail: rules.join(', '),
          },
        ];
      const words = near.tokens.flatMap(({ terminal: own, from, to }) =>
        own === terminal ? near.text.slice(from, to) : [],
      );
      const names = words.filter((word) => /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(word));
      return (names.length > 0 ? names : [spelling]).map((label) => ({
        label,
        kind: CompletionItemKind[names.length > 0 ? 'Variable' : 'Value'],
        detail: token,
      }));
    });
    return distinctBy(items, ({ label }) => label);
  }
  return [];
}
