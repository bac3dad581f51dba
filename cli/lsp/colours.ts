// Semantic tokens: an editor's colours for any grammar, and for its texts.
import { SemanticTokensBuilder, type SemanticTokens, type SemanticTokensLegend } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Highlight, Role } from '../../core/notations/roles.ts';

/** The protocol's standard types, which every theme has a colour for. */
const TYPES: Partial<Record<Role, string>> = {
  comment: 'comment',
  definition: 'function',
  nonterminal: 'variable',
  token: 'type',
  label: 'property',
  keyword: 'keyword',
  string: 'string',
  number: 'number',
  pattern: 'regexp',
  operator: 'operator',
};

export const LEGEND: SemanticTokensLegend = { tokenTypes: Object.values(TYPES), tokenModifiers: [] };

/** Not every editor takes a token of several lines, so each line gets its own. */
export function semanticTokensOf(document: TextDocument, highlights: readonly Highlight[]): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  const text = document.getText();
  for (const { from, to, role } of highlights.toSorted((a, b) => a.from - b.from)) {
    const type = LEGEND.tokenTypes.indexOf(TYPES[role] ?? '');
    if (type < 0) continue;
    for (const { 0: piece, index } of text.slice(from, to).matchAll(/[^\r\n]+/g)) {
      const { line, character } = document.positionAt(from + index);
      builder.push(line, character, piece.length, type, 0);
    }
  }
  return { data: builder.build().data };
}
