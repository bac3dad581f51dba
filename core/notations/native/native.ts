// Reads the native notation (.nmg). docs/notations.md describes it.
import { enforceLimit } from '../../base/limits.ts';
import { readDirective } from './directives.ts';
import { scanNative, type Lexeme } from './scanner.ts';
import { Sections } from './settings.ts';
import { Statement } from './statement.ts';
import { fail, StatementError } from '../../grammar/failure.ts';
import { emptySyntax, type GrammarSyntax, type Settings } from '../../grammar/syntax.ts';
import { choiceOf, suffixed, type Expression, type Sequence, type Suffix } from '../../grammar/expression.ts';

const RULE_HINT = 'A rule looks like: list = item ("," item)*';
const CONTINUATION_HINT = 'A rule or a directive starts a line. Indent the lines that continue it.';

export function readNative(source: string, settings: Settings = {}): GrammarSyntax {
  const grammar = emptySyntax('native');
  const sections = new Sections(grammar, settings);
  const attempt = (step: () => void) => {
    try {
      step();
    } catch (error) {
      if (!(error instanceof StatementError)) throw error;
      grammar.problems.push(error.problem);
    }
  };
  for (const lexemes of statementsOf(source)) {
    const statement = new Statement(lexemes);
    const read = lexemes[0].kind === 'directive' ? readDirective : readDefinition;
    // A section that is not chosen is still read, for its errors.
    attempt(() => sections.read(statement) || read(statement, sections.isActive ? grammar : emptySyntax('native')));
  }
  attempt(() => sections.finish());
  return grammar;
}

/** A statement begins with a directive, with `name =`, or with a name that starts a line. */
export function statementsOf(source: string): Lexeme[][] {
  const lexemes = scanNative(source).filter((lexeme) => lexeme.kind !== 'comment');
  const statements: Lexeme[][] = [];
  lexemes.forEach((lexeme, index) => {
    const gap = source.slice(lexemes[index - 1]?.to ?? 0, lexeme.from);
    const definesName = /[\r\n]$/.test(gap) || (/[\r\n]/.test(gap) && lexemes[index + 1]?.text === '=');
    if (index === 0 || lexeme.kind === 'directive' || (lexeme.kind === 'name' && definesName)) statements.push([]);
    statements[statements.length - 1].push(lexeme);
  });
  return statements;
}

function readDefinition(statement: Statement, grammar: GrammarSyntax): void {
  const name = statement.take('name', 'the name of a rule', CONTINUATION_HINT);
  if (!statement.accept('=')) {
    const foreign = ['->', '::=', ':', '→'].includes(statement.next?.text ?? '');
    statement.unexpected(
      '=',
      foreign ? 'This notation defines with =. Arrows belong in a .tidy file.' : CONTINUATION_HINT,
    );
  }
  if (statement.next?.kind === 'pattern') {
    grammar.tokens.push({ name, pattern: statement.pattern('') });
    if (statement.next)
      statement.unexpected('the end of the token', 'A token is one pattern. Put its choices inside it.');
    return;
  }
  // A leading bar lets the alternatives line up.
  statement.accept('|');
  grammar.rules.push({ name, alternatives: readAlternatives(statement, 0) });
  if (statement.next) fail(statement.next, 'This ) closes nothing', 'Remove it, or write ")" for the literal.');
}

function readAlternatives(statement: Statement, depth: number): Sequence[] {
  enforceLimit('grammarNesting', depth);
  const alternatives: Sequence[] = [];
  do {
    const from = statement.next?.from ?? statement.offset;
    const items: Expression[] = [];
    const goesOn = () => statement.next && !['|', ')'].includes(statement.next.text);
    while (goesOn() && statement.next?.kind !== 'weight') {
      if (!statement.accept('ε')) items.push(readTerm(statement, depth));
    }
    const weight = goesOn() ? Number(statement.take('weight', 'a weight', '').text.slice(1, -1)) : undefined;
    if (goesOn()) statement.unexpected('| after the weight', 'A weight ends its alternative.');
    alternatives.push({
      kind: 'sequence',
      items,
      weight,
      span: { from: Math.min(from, statement.offset), to: statement.offset },
    });
  } while (statement.accept('|'));
  return alternatives;
}

function readTerm(statement: Statement, depth: number): Expression {
  let term = readAtom(statement, depth);
  for (let mark; (mark = statement.accept('?') ?? statement.accept('*') ?? statement.accept('+'));) {
    enforceLimit('grammarNesting', ++depth);
    term = suffixed(term, mark.text as Suffix, { from: term.span.from, to: mark.to });
  }
  return term;
}

function readAtom(statement: Statement, depth: number): Expression {
  const open = statement.accept('(');
  if (!open) return statement.reference(atomHint(statement.next));
  const alternatives = readAlternatives(statement, depth + 1);
  if (!statement.accept(')')) fail(open, 'This ( is not closed', 'Add its ), or write "(" for the literal.');
  return choiceOf(alternatives, { from: open.from, to: statement.offset });
}

function atomHint(found: Lexeme | undefined): string {
  if (found?.kind === 'pattern') return `Give the pattern a name on a line of its own: TOKEN = ${found.text}`;
  if (found?.text === ';') return 'A rule needs no terminator. Write ";" for the literal.';
  return found && found.kind !== 'block' ? `Literal text goes in quotes: "${found.text}"` : RULE_HINT;
}
