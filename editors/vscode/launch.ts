// How to start the server so that no file of a workspace runs in its place. Windows looks for a bare name in the working
// folder first, and so does npm's batch file when it looks for `node`.
import path from 'node:path';

type Environment = Record<string, string | undefined>;

export interface Surroundings {
  isWindows: boolean;
  env: Environment;
  /** The workspace's. */
  folders: readonly string[];
  isTrusted: boolean;
  /** The extension's, which no workspace controls. */
  ownFolder: string;
  isProgram(file: string): boolean;
}

export interface Launch {
  /** An absolute path. */
  command: string;
  args: string[];
  options: { cwd: string; env: Environment; windowsVerbatimArguments?: boolean };
}

const WINDOWS_EXTENSIONS = ['.com', '.exe', '.bat', '.cmd'];

/** Throws if there is no such program, or if it cannot be started safely. */
export function launchOf(command: string, args: string[], around: Surroundings): Launch {
  const { isWindows, isTrusted, folders, ownFolder } = around;
  const paths = isWindows ? path.win32 : path.posix;
  const keyOf = (name: string) =>
    Object.keys(around.env).find((key) => (isWindows ? key.toUpperCase() : key) === name) ?? name;
  const cwd = isTrusted && folders.length > 0 ? folders[0] : ownFolder;
  const searched = searchPath(around.env[keyOf('PATH')] ?? '', paths, around);
  const env = {
    ...around.env,
    [keyOf('PATH')]: searched.join(paths.delimiter),
    NoDefaultCurrentDirectoryInExePath: '1',
  };

  const isBare = paths.basename(command) === command;
  const hasExtension = WINDOWS_EXTENSIONS.includes(paths.extname(command).toLowerCase());
  const endings = isWindows && !hasExtension ? WINDOWS_EXTENSIONS : [''];
  const program = (isBare ? searched : [cwd])
    .flatMap((folder) => endings.map((ending) => paths.resolve(folder, command + ending)))
    .find((file) => around.isProgram(file));
  if (!program) throw new Error(isBare ? 'it is not on the PATH, outside the workspace' : 'there is no such program');
  if (!isWindows || !/\.(bat|cmd)$/i.test(program)) return { command: program, args, options: { cwd, env } };

  // Only cmd.exe runs a batch file. Given a whole path, it looks nothing up.
  const shell = paths.join(around.env[keyOf('SYSTEMROOT')] ?? 'C:\\Windows', 'System32', 'cmd.exe');
  const line = [program, ...args].map(quotedForBatch).join(' ');
  return {
    command: shell,
    args: ['/d', '/v:off', '/s', '/c', `"${line}"`],
    options: { cwd, env, windowsVerbatimArguments: true },
  };
}

/** A folder below a trusted workspace stays, since the workspace may be the home folder. */
function searchPath(variable: string, paths: path.PlatformPath, { folders, isTrusted }: Surroundings): string[] {
  const isOwn = (entry: string, folder: string) => {
    const way = paths.relative(folder, entry);
    return way === '' || (!isTrusted && way.split(paths.sep)[0] !== '..' && !paths.isAbsolute(way));
  };
  return variable
    .split(paths.delimiter)
    .map((entry) => entry.replace(/^"(.*)"$/, '$1'))
    .filter((entry) => paths.isAbsolute(entry) && !folders.some((folder) => isOwn(entry, folder)));
}

/** Between quotes, cmd.exe still reads these few characters, and nothing escapes them. */
function quotedForBatch(argument: string): string {
  if (/["%\r\n]/.test(argument)) throw new Error(`a batch file cannot be given ${JSON.stringify(argument)}`);
  return `"${argument.replace(/\\+$/, '$&$&')}"`;
}
