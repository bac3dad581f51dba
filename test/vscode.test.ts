import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { launchOf } from '../editors/vscode/launch.ts';

const surroundings = (files, usual, changes) => ({
  isTrusted: false,
  isProgram: (file) => files.includes(file),
  ...usual,
  ...changes,
});

describe('on Windows', () => {
  const installed = 'C:\\Users\\A B\\npm\\nearmiss.cmd';
  const planted = ['C:\\work\\nearmiss.cmd', 'C:\\work\\nearmiss.exe', 'C:\\work\\bin\\nearmiss.cmd'];
  const env = { Path: '.;;bin;c:\\WORK\\;C:\\work\\bin;"C:\\Users\\A B\\npm";C:\\work2', SystemRoot: 'D:\\Win' };
  const windows = (files, changes = {}) =>
    surroundings(files, { isWindows: true, env, folders: ['C:\\work'], ownFolder: 'C:\\ext' }, changes);

  test('the installed batch file runs by its whole path, outside the workspace', () => {
    expect(launchOf('nearmiss', ['--lm', 'C:\\a & b\\'], windows([...planted, installed]))).toEqual({
      command: 'D:\\Win\\System32\\cmd.exe',
      args: ['/d', '/v:off', '/s', '/c', `""${installed}" "--lm" "C:\\a & b\\\\""`],
      options: {
        cwd: 'C:\\ext',
        env: { Path: 'C:\\Users\\A B\\npm;C:\\work2', SystemRoot: 'D:\\Win', NoDefaultCurrentDirectoryInExePath: '1' },
        windowsVerbatimArguments: true,
      },
    });
  });

  test.each(['nearmiss', 'nearmiss.cmd', '.\\nearmiss', 'bin/nearmiss.cmd'])(
    "%s is never an untrusted workspace's own",
    (command) => expect(() => launchOf(command, [], windows(planted))).toThrow(/not on the PATH|no such program/),
  );

  test("a trusted workspace's own runs only if its path is given", () => {
    const trusted = windows(planted.slice(0, 2), { isTrusted: true });
    expect(() => launchOf('nearmiss', [], trusted)).toThrow('not on the PATH');
    expect(launchOf('.\\nearmiss', ['lsp'], trusted)).toMatchObject({
      command: 'C:\\work\\nearmiss.exe',
      args: ['lsp'],
      options: { cwd: 'C:\\work' },
    });
  });

  test.each(['a"b', '%TEMP%', 'a\nb'])('a batch file is not given %j', (argument) =>
    expect(() => launchOf('nearmiss', [argument], windows([installed]))).toThrow('cannot be given'),
  );
});

test('elsewhere, a command below the workspace is found only once that is trusted', () => {
  const files = ['/home/a/nearmiss', '/home/a/bin/nearmiss', '/usr/bin/nearmiss'];
  const usual = { isWindows: false, env: { PATH: ':.:/home/a/bin:/usr/bin' }, folders: ['/home/a'], ownFolder: '/ext' };
  const found = (isTrusted) => launchOf('nearmiss', [], surroundings(files, usual, { isTrusted })).command;
  expect([found(false), found(true)]).toEqual(['/usr/bin/nearmiss', '/home/a/bin/nearmiss']);
});

test('an untrusted workspace can set nothing', () => {
  const { capabilities, contributes } = JSON.parse(readFileSync('editors/vscode/package.json', 'utf8'));
  expect(capabilities.untrustedWorkspaces.restrictedConfigurations).toEqual(
    Object.keys(contributes.configuration.properties),
  );
});
