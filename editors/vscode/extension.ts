// Starts the language server, which decides for itself which files it knows.
import { accessSync, constants, statSync } from 'node:fs';
import { window, workspace, type ExtensionContext } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { launchOf } from './launch.ts';

let client: LanguageClient | undefined;

export async function activate({ extensionPath }: ExtensionContext): Promise<void> {
  const settings = workspace.getConfiguration('nearmiss');
  const [command = 'nearmiss', ...first] = settings.get('command', ['nearmiss']);
  const lm = settings.get('lm', '');
  try {
    const server = launchOf(command, [...first, 'lsp', '--stdio', ...(lm ? ['--lm', lm] : [])], {
      isWindows: process.platform === 'win32',
      env: process.env,
      folders: workspace.workspaceFolders?.map(({ uri }) => uri.fsPath) ?? [],
      isTrusted: workspace.isTrusted,
      ownFolder: extensionPath,
      isProgram,
    });
    client = new LanguageClient('nearmiss', 'Nearmiss', server, {
      documentSelector: [{ scheme: 'file' }, { scheme: 'untitled' }],
    });
    await client.start();
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    void window.showErrorMessage(
      `Nearmiss could not run "${command}": ${reason}. Install it, or set nearmiss.command.`,
    );
  }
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
