// Writes plain rules as a grammar that reads back as those rules.
import { getOrAdd } from '../base/collections.ts';
import { exampleLine } from '../notations/example-lines.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import { rulesByLeft } from '../grammar/normalize.ts';
import { NAME } from '../notations/textbook/statements.ts';
import { readTextbook } from '../notations/textbook/textbook.ts';
import { folded } from '../notations/textbook/typography.ts';
import { nonterminalsOf, type Draft } from './transforms/draft.ts';

/** Gives each name one that the notation can write, and that no other has. */
export class Names<Key> {
  private readonly given = new Map<Key, string>();

  constructor(private readonly taken: Set<string>) {}

  of(key: Key, wanted: string): string {
    return getOrAdd(this.given, key, () => {
      let name = wanted;
      for (let count = 2; this.taken.has(name); count++) name = wanted.replace(/['>⟩]*$/, (end) => `_${count}${end}`);
      this.taken.add(name);
      return name;
    });
  }
}

export const visible = (text: string): string =>
  text.replace(/[\s\p{C}]/gu, (unit) => `U+${(unit.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`);

/** Whether the names of its terminals are all there is to its lexer. */
export function isLiteral({ lexicon, terminals }: Grammar): boolean {
  const { tokens, skips, layout, ignoreCase, skipWhitespace } = lexicon;
  return (
    tokens.length + skips.length === 0 &&
    !lexicon.lexer &&
    !layout &&
    !ignoreCase &&
    skipWhitespace &&
    terminals.every(({ name }) => visible(name) === name)
  );
}

export function exampleLines(grammar: Grammar): string[] {
  const lines = isLiteral(grammar) ? grammar.examples.flatMap((example) => exampleLine('plain', example) ?? []) : [];
  return lines.length > 0 ? ['---', ...lines] : [];
}

/** Terminals are quoted only if they would be misread without. */
export function asTextbook(draft: Draft): string[] {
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
