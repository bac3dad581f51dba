// Keeps the findings of one open document up to date.
import { fileURLToPath } from 'node:url';
import type { CompletionItem, SemanticTokens } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Budget } from '../../core/base/budget.ts';
import { messageOf } from '../../core/base/errors.ts';
import { notationOf } from '../../core/grammar/notation.ts';
import { EditedText } from '../../core/language/edited-text.ts';
import { lex } from '../../core/lexer/lexer.ts';
import { highlightGrammar } from '../../core/notations/highlight.ts';
import { dialectOf } from '../../core/notations/includes.ts';
import { isLexerFile } from '../../core/notations/yacc/lexer.ts';
import { highlightSnippet } from '../../core/service/snippet-highlights.ts';
import { check } from '../../core/tools/check.ts';
import { compileFile } from '../input.ts';
import { semanticTokensOf } from './colours.ts';
import { completionsAt, withExpectations } from './completion.ts';
import { findingsOfFix, findingsOfProblems, type Findings } from './findings.ts';
import type { Project } from './project.ts';

const REPAIRS_PER_REGION = 5;
const TIMEOUT_MS = 60_000;
/** Keystrokes that come closer together than this cost one check. */
const SETTLE_MS = 30;

/** A document that has no path here, as one that was never saved, is taken to be in the working folder. */
export function fileOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return `${process.cwd()}/${encodeURIComponent(uri)}`;
  }
}

export class Checker {
  private controller = new AbortController();
  private readonly edited = new EditedText();
  /** The first findings of the latest version. Undefined if a later version came first. */
  findings: Promise<Findings | undefined> = Promise.resolve(undefined);

  constructor(
    private readonly document: TextDocument,
    private readonly project: Project,
    private readonly publish: (version: number, findings: Findings) => void,
    private readonly lm: string | undefined,
  ) {}

  restart(): void {
    this.stop();
    const { signal } = (this.controller = new AbortController());
    // The open document changes in place.
    const { uri, languageId, version } = this.document;
    const document = TextDocument.create(uri, languageId, version, this.document.getText());
    this.findings = new Promise((resolve) => {
      const tell = (findings: Findings) => {
        if (signal.aborted) return;
        resolve(findings);
        this.findings = Promise.resolve(findings);
        this.publish(version, findings);
      };
      const unchecked = (error: unknown) =>
        findingsOfProblems(document, [
          { kind: 'unchecked', severity: 'warning', from: 0, to: 0, message: `Not checked: ${messageOf(error)}` },
        ]);
      signal.onabort = () => resolve(undefined);
      setTimeout(() => signal.aborted || this.check(document, signal, tell).catch(unchecked).then(tell), SETTLE_MS);
    });
  }

  stop(): void {
    this.controller.abort();
  }

  /** Undefined for a grammar. */
  async completionsAt(offset: number, signal: AbortSignal): Promise<CompletionItem[] | undefined> {
    const { document, project, edited } = this;
    const text = document.getText();
    const choice = await project.choiceFor(fileOf(document.uri), document.languageId);
    if (!choice) return undefined;
    const language = await project.languageOf(choice);
    const findings = await this.findings;
    return completionsAt(language, edited, text, offset, findings?.edits ?? [], new Budget(Infinity, signal));
  }

  /** Null for a file of no known language. */
  async colours(): Promise<SemanticTokens | null> {
    const { document, project } = this;
    const file = fileOf(document.uri);
    const choice = await project.choiceFor(file, document.languageId);
    if (choice) {
      const { grammar } = await project.languageOf(choice);
      return semanticTokensOf(document, highlightSnippet(grammar, lex(grammar, document.getText())));
    }
    const dialect = isLexerFile(file) ? dialectOf(file, 'yacc') : notationOf(file);
    return dialect ? semanticTokensOf(document, highlightGrammar(document.getText(), dialect)) : null;
  }

  private async check(document: TextDocument, signal: AbortSignal, tell: (draft: Findings) => void): Promise<Findings> {
    const { project, edited } = this;
    const file = fileOf(document.uri);
    const choice = await project.choiceFor(file, document.languageId);
    if (choice) {
      const options = { top: REPAIRS_PER_REGION, timeout: TIMEOUT_MS, lm: this.lm, signal };
      const language = await project.languageOf(choice);
      const text = document.getText();
      const result = await edited.fix(language, text, options, (draft) => tell(findingsOfFix(document, draft)));
      const regions = await withExpectations(language, edited, text, result, new Budget(Infinity, signal));
      return findingsOfFix(document, { ...result, regions });
    }
    if (notationOf(file) === undefined) return findingsOfProblems(document, []);
    const grammar = await project.grammarOf({ grammar: file, model: false });
    const checkFor = async (timeout?: number) =>
      findingsOfProblems(
        document,
        (await check(grammar.source, grammar.notation, () => compileFile(grammar), { timeout, signal })).diagnostics,
      );
    // The search for an ambiguity takes seconds, and the rest should not wait for it.
    tell(await checkFor(SETTLE_MS));
    return checkFor();
  }
}
