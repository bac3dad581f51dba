import { spawn } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createMessageConnection } from 'vscode-languageserver/node';
import { CLI } from './cli.ts';

/** A client of `nearmiss lsp`, with a folder open. */
export async function editorIn(folder, { flags = [], settings = undefined } = {}) {
  const server = spawn(process.execPath, [CLI, 'lsp', '--stdio', ...flags], {
    cwd: folder,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const published = [];
  onTestFinished(() => void server.kill());
  connection.onNotification('textDocument/publishDiagnostics', (params) => published.push(params));
  connection.listen();
  const uriOf = (name) => pathToFileURL(path.join(folder, name)).href;
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: uriOf(''),
    capabilities: {},
    initializationOptions: settings,
  });

  function open(name, text, languageId = 'plaintext') {
    const uri = uriOf(name);
    let document = TextDocument.create(uri, languageId, 1, text);
    void connection.sendNotification('textDocument/didOpen', { textDocument: { uri, languageId, version: 1, text } });
    const own = () => published.filter((each) => each.uri === uri);
    const current = () => own().findLast(({ version }) => version === document.version)?.diagnostics;
    /** `after` is the text up to the place. */
    const ask = (method, after, more = {}) => {
      const position = document.positionAt(document.getText().indexOf(after) + after.length);
      return connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri },
        position,
        range: { start: position, end: position },
        ...more,
      });
    };
    return {
      ask,
      versions: () => own().map(({ version }) => version),
      diagnostics: current,
      messages: () => expect.poll(() => current()?.map(({ message }) => message), { timeout: 30_000 }),
      actions: (after, only?) => ask('codeAction', after, { context: { diagnostics: [], only } }),
      after: ({ changes }) => TextDocument.applyEdits(document, changes[uri]),
      replace(old, text) {
        const from = document.getText().indexOf(old);
        const contentChanges = [
          { range: { start: document.positionAt(from), end: document.positionAt(from + old.length) }, text },
        ];
        document = TextDocument.update(document, contentChanges, document.version + 1);
        void connection.sendNotification('textDocument/didChange', {
          textDocument: { uri, version: document.version },
          contentChanges,
        });
      },
    };
  }
  return { open, uriOf, connection, server };
}
