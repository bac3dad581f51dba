// Where two token rules match one text, the earlier wins. So a refusal may be mended by moving the loser up.
import type { Span } from '../../base/text.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { lex } from '../../lexer/lexer.ts';
import { contestAt, rivalsOf } from '../../lexer/rivals.ts';
import { spellingsOf } from '../../lexer/spellings.ts';
import type { Snippet } from '../../lexer/token.ts';
import type { Written } from './changes.ts';
import { fixedTextsOf } from './fixed-texts.ts';
import type { Source } from './source.ts';

const REACH = 3;

export function tokenOrdersAt(grammar: Grammar, source: Source, snippet: Snippet, errorAt: number): Written[] {
  const { tokens } = snippet;
  const names = [...grammar.syntax.tokens, ...(grammar.syntax.lexer?.rules ?? [])]
    .map(({ name }) => name)
    .filter(({ span }) => !span.inFile);
  return tokens.slice(Math.max(errorAt - REACH, 0), errorAt + 1).flatMap((token) => {
    const winner = contestAt(grammar, snippet, token).winner?.name.text;
    return rivalsOf(grammar, snippet, token).flatMap(({ rule, terminal, to }): Written[] => {
      const [first, later] = [winner, rule].map((text) => names.find((name) => name.text === text)?.span);
      if (terminal === undefined || to !== token.to || !first || !later || later.from < first.from) return [];
      if (fixedTextsOf(grammar)[terminal] === undefined && takesSampleOf(grammar, rule, token.terminal)) return [];
      const [place, moved] = [first, later].map((span) => definitionAt(source, span));
      const text = source.at(moved).replace(/(?<!\n)$/, '\n');
      return [
        {
          summary: () => `Move the token ${rule} before ${winner}`,
          spellings: () => [
            [
              { from: place.from, to: place.from, insert: text },
              { ...moved, insert: '' },
            ],
          ],
        },
      ];
    });
  });
}

/** Whether a rule matches the usual text of a terminal. Moved up, it would leave that terminal little or nothing. */
function takesSampleOf(grammar: Grammar, rule: string, terminal: SymbolId): boolean {
  const sample = lex(grammar, spellingsOf(grammar)[terminal] ?? '');
  const rivals = sample.tokens.slice(0, 1).flatMap((token) => rivalsOf(grammar, sample, token));
  return rivals.some((rival) => rival.rule === rule && rival.to === sample.text.length);
}

/** Its whole lines, with the comment lines straight above. */
function definitionAt(source: Source, name: Span): Span {
  const { text, notation } = source;
  const end =
    notation === 'antlr'
      ? source.highlights().find((each) => each.from > name.from && each.role === 'operator' && source.at(each) === ';')
      : name;
  const lineStart = text.lastIndexOf('\n', name.from) + 1;
  const comments =
    /(?:^[ \t]*(?:#|\/\/).*\r?\n)*(?![^])/m.exec(text.slice(Math.max(lineStart - 1_000, 0), lineStart))?.[0] ?? '';
  return { from: lineStart - comments.length, to: text.indexOf('\n', end?.to) + 1 || text.length };
}
