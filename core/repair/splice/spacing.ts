import { cachedPer } from '../../base/collections.ts';
import { isWordLike } from '../../base/text.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { bracketSide } from '../../lexer/brackets.ts';
import { lex, lexedExamples } from '../../lexer/lexer.ts';
import { spellingsOf } from '../../lexer/spellings.ts';
import type { Snippet } from '../../lexer/token.ts';

/** By pair of terminals, how much more often they are written with a space than without. */
type Leads = Map<number, number>;

/** Stands for any terminal, in a pair. */
const ANY = 0xffff;
const SHORTEST_COMPACT = 6;

const pairKey = (before: SymbolId, after: SymbolId) => before * 0x10000 + after;

function leadsIn(snippets: readonly Snippet[]): Leads {
  const leads: Leads = new Map();
  for (const { text, tokens } of snippets) {
    for (let at = 1; at < tokens.length; at++) {
      const before = tokens[at - 1];
      const after = tokens[at];
      if (before.isLayout || after.isLayout || /[\r\n]/.test(text.slice(before.to, after.from))) continue;
      for (const key of [pairKey(before.terminal, after.terminal), pairKey(ANY, ANY)])
        leads.set(key, (leads.get(key) ?? 0) + (after.from > before.to ? 1 : -1));
    }
  }
  return leads;
}

const traitsOf = cachedPer((grammar: Grammar) => ({
  skipsSpaces: grammar.lexicon.skipWhitespace || lex(grammar, ' ').tokens.length === 0,
  exampleLeads: leadsIn(lexedExamples(grammar)),
  /** A grammar of literals alone is written as in a textbook: all spaced, or all run together. */
  isTextbook: grammar.terminals.every(({ kind }) => kind !== 'token') && !grammar.lexicon.declaresTight,
  hasWords: grammar.terminals.some(({ kind, text = '' }) => kind === 'token' || (text.length > 1 && isWordLike(text))),
}));

/** Whether two terminals take a space between them: as in the snippet, else the examples, else by `@tight`. */
export class Spacing {
  private readonly leads: Leads;
  private readonly traits;
  /** Whether the snippet has several tokens, and no space between any two. */
  private readonly isCompact: boolean;

  constructor(
    private readonly grammar: Grammar,
    snippet: Snippet,
  ) {
    this.leads = leadsIn([snippet]);
    this.traits = traitsOf(grammar);
    const { tokens } = snippet;
    this.isCompact =
      tokens.length >= SHORTEST_COMPACT && tokens.every(({ from }, at) => at === 0 || from === tokens[at - 1].to);
  }

  /** Whether a space between tokens means nothing. */
  get isFree(): boolean {
    return this.traits.skipsSpaces;
  }

  wantsSpace(before: SymbolId, after: SymbolId): boolean {
    const { leads, traits } = this;
    if ([before, after].some((terminal) => spellingsOf(this.grammar)[terminal]?.trim() === '')) return false;
    if (traits.hasWords && this.isWord(before) && this.isWord(after)) return true;
    const key = traits.isTextbook ? pairKey(ANY, ANY) : pairKey(before, after);
    const lead = leads.get(key) || (this.isCompact ? -1 : traits.exampleLeads.get(key));
    return lead ? lead > 0 : traits.isTextbook || !this.isTight(before, after);
  }

  /** Tokens of one sort are spaced alike. */
  sortOf(terminal: SymbolId): 'word' | 'punctuation' | 'operator' {
    if (this.isWord(terminal)) return 'word';
    const { lexicon } = this.grammar;
    return bracketSide(lexicon, terminal) !== 0 || lexicon.tight.before.includes(terminal) ? 'punctuation' : 'operator';
  }

  /** Whether an operator has an operand before it. It is then spaced alike on both sides. */
  isInfix(before: SymbolId, operator: SymbolId): boolean {
    return this.sortOf(operator) === 'operator' && this.endsValue(before);
  }

  private endsValue(terminal: SymbolId): boolean {
    return this.grammar.terminals[terminal].kind === 'token' || bracketSide(this.grammar.lexicon, terminal) < 0;
  }

  private isWord(terminal: SymbolId): boolean {
    const { kind, text = '' } = this.grammar.terminals[terminal] ?? { kind: 'token' };
    return kind === 'token' || isWordLike(text);
  }

  /** Brackets are tight inside. An opening one that `@tight before` names is tight only after a value, as in a call. */
  private isTight(before: SymbolId, after: SymbolId): boolean {
    const { lexicon } = this.grammar;
    const side = bracketSide(lexicon, after);
    if (bracketSide(lexicon, before) > 0 || side < 0 || lexicon.tight.after.includes(before)) return true;
    return lexicon.tight.before.includes(after) && (side === 0 || this.endsValue(before));
  }
}
