// Starts the language server, which decides for itself which files it knows.
import { accessSync, constants, statSync } from 'node:fs';
import path from 'node:path';
import { window, workspace, type ExtensionContext } from 'vscode';
import { LanguageClient, TransportKind, type ServerOptions } from 'vscode-languageclient/node';
import { launchOf } from './launch.ts';

let client: LanguageClient | undefined;

/** Any other language has colours of its own. */
const UNCOLOURED = ['plaintext', 'nearmiss'];

export async function activate({ extensionPath }: ExtensionContext): Promise<void> {
  try {
    client = new LanguageClient('nearmiss', 'Nearmiss', serverIn(extensionPath), {
      documentSelector: [{ scheme: 'file' }, { scheme: 'untitled' }],
      middleware: {
        provideDocumentSemanticTokens: (document, token, next) =>
          UNCOLOURED.includes(document.languageId) ? next(document, token) : null,
      },
    });
    await client.start();
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    void window.showErrorMessage(`Nearmiss could not start its server: ${reason}. See the setting nearmiss.command.`);
  }
}

/** The one that comes with the extension, unless the settings name a command. */
function serverIn(extensionPath: string): ServerOptions {
  const settings = workspace.getConfiguration('nearmiss');
  const [command, ...first] = settings.get<string[]>('command', []);
  const lm = settings.get('lm', '');
  const args = ['lsp', ...(lm ? ['--lm', lm] : [])];
  if (command === undefined) {
    const module = path.join(extensionPath, 'server', 'cli.js');
    return { module, args, transport: TransportKind.stdio, options: { cwd: extensionPath, execArgv: [] } };
  }
  return launchOf(command, [...first, ...args, '--stdio'], {
    isWindows: process.platform === 'win32',
    env: process.env,
    folders: workspace.workspaceFolders?.map(({ uri }) => uri.fsPath) ?? [],
    isTrusted: workspace.isTrusted,
    ownFolder: extensionPath,
    isProgram,
  });
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
