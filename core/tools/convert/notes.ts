// What does not carry over into an export.
import type { Grammar } from '../../grammar/grammar.ts';

export type Notes = Set<string>;

const MOST_LISTED = 8;

export function listing(names: Iterable<string>): string {
  const all = [...new Set(names)];
  const rest = all.length - MOST_LISTED;
  return all.slice(0, MOST_LISTED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** What no other tool's notation is given. */
export function usualNotes(grammar: Grammar): Notes {
  const { lexicon, syntax, nonterminals, terminals, rules } = grammar;
  const { lexer, layout, terminator, declarations } = lexicon;
  const nameOf = (terminal: number) => terminals[terminal].name;
  const notes = [
    (lexer.hasGuards || nonterminals.some(({ predicate }) => predicate)) && 'Every predicate is taken to hold',
    (lexer.rules.some(({ doubt, isImplicit }) => doubt && !isImplicit) ||
      syntax.problems.some(({ kind, message }) => kind === 'not-imported' && message.includes('not run'))) &&
      "The grammar's code is left out",
    grammar.checker && 'The signatures of functions are not checked',
    layout &&
      `Nothing makes ${listing([layout.newline, layout.indent, layout.dedent].map(nameOf))} from line ends and indentation`,
    terminator && `No line break is made into ${nameOf(terminator.terminal)}`,
    declarations.length > 0 &&
      `The names that a text declares do not become ${listing(declarations.map(({ token }) => nameOf(token)))}`,
    rules.some(({ fields }) => fields) && 'The labels of symbols are left out',
  ];
  return new Set(notes.filter((note) => typeof note === 'string'));
}
