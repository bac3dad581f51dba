// The language server: texts get diagnostics, repairs and completion, and grammars get `check` and their names.
import path from 'node:path';
import {
  CodeActionKind,
  CompletionItemKind,
  createConnection,
  DefinitionRequest,
  LSPErrorCodes,
  ReferencesRequest,
  RenameRequest,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type CancellationToken,
  type ClientCapabilities,
  type ServerCapabilities,
  type TextDocumentPositionParams,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { getOrAdd } from '../../core/base/collections.ts';
import { NearmissError } from '../../core/base/errors.ts';
import { GRAMMAR_EXTENSIONS } from '../../core/grammar/notation.ts';
import { MODEL_HOST } from '../../node/lm/host.ts';
import { version } from '../../package.json';
import { BUILTIN_NAMES, readGrammarFile } from '../input.ts';
import { Checker, fileOf } from './checker.ts';
import { LEGEND } from './colours.ts';
import { actionsIn, FIX_ALL } from './findings.ts';
import type { Choice } from './mappings.ts';
import { Names } from './names.ts';
import { isGrammarFile, Project } from './project.ts';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL] },
  completionProvider: {},
  semanticTokensProvider: { legend: LEGEND, full: true },
};

/** These are for grammars alone. An editor that can be told so then leaves other files to their own servers. */
const OF_NAMES: ServerCapabilities = {
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
};

const GRAMMAR_FILES = [{ pattern: `**/*.{${[...Object.keys(GRAMMAR_EXTENSIONS), 'l', 'll', 'lex', 'flex'].join()}}` }];

function registersLater({ textDocument }: ClientCapabilities): boolean {
  const { definition, references, rename } = textDocument ?? {};
  return [definition, references, rename].every((each) => each?.dynamicRegistration);
}

export async function serve({ grammar, lm, ...flags }: Partial<Choice> & { lm?: string }): Promise<void> {
  // A wrong name is told at once, and not in every document.
  if (grammar !== undefined) await readGrammarFile(grammar, flags);
  if (lm !== undefined) MODEL_HOST.open(lm);
  const fallback =
    grammar === undefined
      ? undefined
      : { ...flags, grammar: BUILTIN_NAMES.includes(grammar) ? grammar : path.resolve(grammar) };
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const checkers = new Map<string, Checker>();
  const opened = (file: string) => documents.all().find(({ uri }) => fileOf(uri) === file);
  let editor: ClientCapabilities = {};
  const restartAll = () => {
    checkers.forEach((checker) => checker.restart());
    if (editor.workspace?.semanticTokens?.refreshSupport) void connection.languages.semanticTokens.refresh();
  };
  const project = new Project((file) => opened(file)?.getText(), fallback, restartAll);

  connection.onInitialize(({ workspaceFolders, rootUri, initializationOptions, capabilities }) => {
    editor = capabilities;
    const root = workspaceFolders?.at(0)?.uri ?? rootUri;
    project.settings = { value: initializationOptions, folder: root ? fileOf(root) : process.cwd() };
    const offered = registersLater(editor) ? CAPABILITIES : { ...CAPABILITIES, ...OF_NAMES };
    return { capabilities: offered, serverInfo: { name: 'nearmiss', version } };
  });
  connection.onInitialized(() => {
    if (!registersLater(editor)) return;
    const inGrammars = { documentSelector: GRAMMAR_FILES };
    void connection.client.register(DefinitionRequest.type, inGrammars);
    void connection.client.register(ReferencesRequest.type, inGrammars);
    void connection.client.register(RenameRequest.type, { ...inGrammars, prepareProvider: true });
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    if (changes.map(({ uri }) => project.changed(fileOf(uri))).includes(true)) restartAll();
  });
  documents.onDidChangeContent(({ document }) => {
    const { uri } = document;
    const publish: ConstructorParameters<typeof Checker>[2] = (version, { diagnostics }) =>
      void connection.sendDiagnostics({ uri, version, diagnostics });
    const checker = getOrAdd(checkers, uri, () => new Checker(document, project, publish, lm));
    if (project.changed(fileOf(uri))) restartAll();
    else checker.restart();
  });
  documents.onDidClose(({ document: { uri } }) => {
    checkers.get(uri)?.stop();
    checkers.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
    if (project.changed(fileOf(uri))) restartAll();
  });

  const namesAt = async ({ textDocument: { uri }, position }: TextDocumentPositionParams) => {
    const file = fileOf(uri);
    const names = new Names(isGrammarFile(file) ? await project.familyOf(file) : [], (each) => opened(each)?.uri);
    return { names, place: names.at(file, documents.get(uri)?.offsetAt(position) ?? -1) };
  };

  connection.onCodeAction(async ({ textDocument: { uri }, range, context }) => {
    const findings = await checkers.get(uri)?.findings;
    return findings ? actionsIn(findings, range, context.only) : [];
  });
  connection.onCompletion(async (params, cancellation) => {
    const { uri } = params.textDocument;
    const offset = documents.get(uri)?.offsetAt(params.position) ?? 0;
    // What is wrong with the grammar is in the diagnostics already.
    const ofText = await checkers
      .get(uri)
      ?.completionsAt(offset, signalOf(cancellation))
      .catch(() => []);
    const labels = ofText ? [] : (await namesAt(params)).names.places.map(({ name }) => name);
    return ofText ?? Array.from(new Set(labels), (label) => ({ label, kind: CompletionItemKind.Class }));
  });
  connection.languages.semanticTokens.on(async ({ textDocument: { uri } }) => {
    // What keeps a text from being lexed is in its diagnostics.
    const colours = await checkers
      .get(uri)
      ?.colours()
      .catch(() => null);
    return colours ?? { data: [] };
  });
  connection.onDefinition(async (params) => {
    const { names, place } = await namesAt(params);
    return names.locationsOf(names.allOf(place).filter(({ isDefinition }) => isDefinition));
  });
  connection.onReferences(async (params) => {
    const { names, place } = await namesAt(params);
    return names.locationsOf(
      names.allOf(place).filter(({ isDefinition }) => params.context.includeDeclaration || !isDefinition),
    );
  });
  connection.onPrepareRename(async (params) => {
    const { names, place } = await namesAt(params);
    return place ? names.locationsOf([place])[0].range : null;
  });
  connection.onRenameRequest(async (params) => {
    const { names, place } = await namesAt(params);
    try {
      return place ? names.renaming(place, params.newName) : null;
    } catch (error) {
      if (!(error instanceof NearmissError)) throw error;
      return new ResponseError(LSPErrorCodes.RequestFailed, error.message);
    }
  });

  documents.listen(connection);
  connection.listen();
}

function signalOf(cancellation: CancellationToken): AbortSignal {
  const controller = new AbortController();
  cancellation.onCancellationRequested(() => controller.abort());
  return controller.signal;
}
