// Reads the native notation (.nmg). docs/notations.md describes it.
import { readDirective } from './directives.ts';
import { scanNative, type Lexeme } from './scanner.ts';
import { Sections } from './settings.ts';
import { Statement } from './statement.ts';
import { StatementError } from '../../grammar/failure.ts';
import { emptySyntax, type GrammarSyntax, type Settings } from '../../grammar/syntax.ts';
import { PRECEDENCE_MARK, readRuleBody } from './rules.ts';
import { MODE_DIRECTIVE, readToken } from './tokens.ts';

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
  let mode: string | undefined;
  for (const lexemes of statementsOf(source)) {
    const isIndented = /[^\S\r\n\uFEFF]/.test(source[lexemes[0].from - 1] ?? '');
    if (lexemes[0].text === MODE_DIRECTIVE) mode = lexemes.at(1)?.text;
    else if (!isIndented) mode = undefined;
    const statement = new Statement(lexemes, mode);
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
    const isName = lexeme.kind === 'name' || lexeme.kind === 'label';
    const isDirective = lexeme.kind === 'directive' && lexeme.text !== PRECEDENCE_MARK;
    if (index === 0 || isDirective || (isName && definesName)) statements.push([]);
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
  if (statement.next?.kind === 'pattern') readToken(name, statement, grammar);
  else grammar.rules.push({ name, alternatives: readRuleBody(statement) });
}
