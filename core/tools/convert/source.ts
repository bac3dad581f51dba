// What every writer of another tool's notation starts from.
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { withoutContext } from './context.ts';
import { Lexicon, type TokenRule } from './lexicon.ts';
import { listing, usualNotes, type Notes } from './notes.ts';
import { rulesOf } from './rules.ts';
import { mapLeaves, mapRules, rangesOf, terminalsIn, type Rules } from './term.ts';

export interface ExportedFile {
  name: string;
  text: string;
}

export class Source {
  readonly notes: Notes;
  rules: Rules;
  readonly lexicon: Lexicon;
  /** Those that the rules have. */
  terminals: Set<SymbolId>;

  /** `name` is an identifier, and the stem of its files' names. */
  constructor(
    readonly grammar: Grammar,
    readonly name: string,
  ) {
    this.notes = usualNotes(grammar);
    this.rules = rulesOf(grammar, this.notes);
    this.lexicon = new Lexicon(grammar, this.notes);
    this.terminals = terminalsIn(this.rules);
  }

  /** The terminals that no rule of the lexer gives. `fate` says what the export does with them. */
  ruleless(tokens: readonly TokenRule[], fate: string): SymbolId[] {
    const given = new Set(tokens.map(({ terminal }) => terminal));
    const terminals = [...this.terminals].filter((terminal) => !given.has(terminal));
    const names = terminals.map((terminal) => this.grammar.terminals[terminal].name);
    if (terminals.length > 0) this.notes.add(`The tokens that have no pattern are ${fate}: ${listing(names)}`);
    return terminals;
  }

  /** For a tool whose lexer runs before its parser. */
  separateLexer(): void {
    if (!this.grammar.lexicon.isContextual) return;
    this.rules = withoutContext(this.rules, this.lexicon);
    this.terminals = terminalsIn(this.rules);
    this.notes.add(
      'The lexer takes the longest match without asking the parser, so where tokens overlap, verdicts may differ',
    );
  }

  noteLabels(): void {
    if (this.grammar.rules.some(({ label }) => label)) this.notes.add('The labels of alternatives are left out');
  }

  /** The rules with characters in the place of tokens, if it has nothing longer and skips nothing. */
  byCharacters(): Rules | undefined {
    const { rules: tokens } = this.lexicon;
    const sets = new Map(tokens.map(({ terminal, term }) => [terminal, term]));
    const isCharacter = ({ fate, term, changes }: TokenRule) =>
      fate === 'token' && changes.length === 0 && rangesOf(term) !== undefined;
    const isComplete = sets.size === tokens.length && [...this.terminals].every((terminal) => sets.has(terminal));
    if (!isComplete || !tokens.every(isCharacter) || tokens.some((rule) => this.lexicon.thievesOf(rule).length > 0))
      return undefined;
    return mapRules(this.rules, (term) =>
      mapLeaves(term, (leaf) => (leaf.kind === 'token' && sets.get(leaf.terminal)) || leaf),
    );
  }
}
