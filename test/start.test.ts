import { expect, test } from 'vitest';
import { downloadObstacle, isAtLeast, startObstacle } from '../scripts/obstacles.js';

const inWords = ({ reason, details }) => [reason, ...details].join('\n');

test.each([
  [
    'FATAL:setuid_sandbox_host.cc(158)] The SUID sandbox helper binary was found, but is not configured correctly.',
    "chmod 4755 '/app/dist/chrome-sandbox'",
  ],
  ['FATAL:zygote_host_impl_linux.cc(128)] No usable sandbox!', 'AppArmor'],
  ['FATAL:electron_main_delegate.cc(288)] Running as root without --no-sandbox is not supported.', 'ordinary user'],
  ['electron: error while loading shared libraries: libnss3.so: cannot open shared object file', 'needs libnss3.so'],
  ['Error: something new\n    at main (a.js:1)', 'could not start\nError: something new\nTo see more'],
])('%s has its remedy', (output, remedy) =>
  expect(inWords(startObstacle(output, '/app/dist/electron'))).toContain(remedy),
);

test('a failed download shows its error, and blames Node only where that is too old', () => {
  const [old, recent] = ['20.20.2', '22.12.0'].map((version) =>
    inWords(downloadObstacle('TypeError: fetch failed\n', version)),
  );
  expect(recent).toMatch(/fetch failed\n.*ELECTRON_GET_USE_PROXY/);
  expect([old, recent].map((words) => words.includes('needs Node 22.12'))).toEqual([true, false]);
  expect(['20.9.0', '20.19.0', '21.0.0'].map((version) => isAtLeast(version, '20.19'))).toEqual([false, true, true]);
});
