// Starts the language server, which decides for itself which files it knows.
import { window, workspace } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

let client: LanguageClient | undefined;

export async function activate(): Promise<void> {
  const [command, ...first] = workspace.getConfiguration('nearmiss').get('command', ['nearmiss']);
  // On Windows, npm installs the command as a batch file.
  const options = { shell: process.platform === 'win32' && command === 'nearmiss' };
  const lm = workspace.getConfiguration('nearmiss').get('lm', '');
  const server = {
    command,
    args: [...first, 'lsp', '--stdio', ...(lm ? ['--lm', options.shell ? `"${lm}"` : lm] : [])],
    options,
  };
  client = new LanguageClient('nearmiss', 'Nearmiss', server, {
    documentSelector: [{ scheme: 'file' }, { scheme: 'untitled' }],
  });
  await client
    .start()
    .catch(() => window.showErrorMessage(`Nearmiss could not run "${command}". Install it, or set nearmiss.command.`));
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
