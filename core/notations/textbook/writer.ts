// Writes plain rules in the textbook notation, so that they read back as the same rules.
import type { SymbolId } from '../../grammar/grammar.ts';
import { rulesByLeft } from '../../grammar/normalize.ts';
import { NAME } from './statements.ts';
import { readTextbook } from './textbook.ts';
import { folded } from './typography.ts';
import { nonterminalsOf, type Draft } from '../../grammar/draft.ts';
import { Names, visible } from '../names.ts';

/** Terminals are quoted only if they would be misread without. */
export function writeTextbook(draft: Draft): string[] {
  const symbols = nonterminalsOf(draft);
  const names = new Names<SymbolId>(new Set(['ε']));
  const nameOf = (symbol: SymbolId) => {
    const name = folded(draft.names[symbol]).text;
    const isWritable = new RegExp(`^(?:${NAME})$`, 'u').test(name) && !/[|→]|->|::=|\/[/*]/.test(name);
    return names.of(symbol, isWritable ? name : name.replace(/[^\p{L}\p{N}]+/gu, '_').replace(/^(?!\p{L})/u, 'N'));
  };
  const quoted = (text: string) =>
    [`'${text}'`, `"${text}"`, `\`${text}\``].find((each) => !text.includes(each[0])) ?? text;
  const sidesOf = (left: SymbolId, spell: (terminal: string) => string) =>
    rulesByLeft(draft)[left].map(({ right }) =>
      right
        .map((symbol) => (symbol < draft.terminalCount ? spell(visible(draft.names[symbol])) : nameOf(symbol)))
        .join(' '),
    );
  const linesBy = (spell: (terminal: string) => string) =>
    symbols.map(
      (left) =>
        `${nameOf(left)} → ${
          sidesOf(left, spell)
            .map((side) => side || 'ε')
            .join(' | ') || '∅'
        }`,
    );
  const bare = linesBy((text) => text);
  const { rules, problems } = readTextbook(bare.join('\n')).syntax;
  const read = rules.map(({ alternatives }) =>
    alternatives.map(({ items }) =>
      items.map((term) => (term.kind === 'literal' ? quoted(term.text) : (term as { text: string }).text)).join(' '),
    ),
  );
  const isFaithful =
    problems.length === 0 && JSON.stringify(read) === JSON.stringify(symbols.map((left) => sidesOf(left, quoted)));
  if (isFaithful) return bare;
  // A row of capitals that no right side has would be taken for the left side of a context-sensitive rule.
  const rows = symbols.map(nameOf).filter((name) => /^[a-eA-Z]{2,4}$/.test(name));
  return [...(rows.length > 0 ? [`@nonterminals ${rows.join(' ')}`] : []), ...linesBy(quoted)];
}
