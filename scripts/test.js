// Every check, with whatever it needs installed first. With --slow, the slow ones.
import { installChromium } from './chromium.js';
import { findElectron, installElectron } from './electron.js';
import { attempt, attemptInBackground, installPackages, installWithApt, run } from './setup.js';

const script = (name) => `npm run --silent ${name}`;
const isSlow = process.argv.includes('--slow');
const TOOLS = isSlow
  ? { pdflatex: 'texlive-latex-base texlive-pictures', pdftotext: 'poppler-utils', '7za': 'p7zip-full' }
  : { nvim: 'neovim', bison: 'bison', flex: 'flex' };

installPackages();
const staticChecks = (isSlow ? [] : ['lint', 'types', 'check:training']).map(script).map(attemptInBackground);
installChromium();
installElectron();
for (const [command, name] of Object.entries(TOOLS))
  if (!attempt(`command -v ${command}`, { stdio: 'ignore' }) && !installWithApt(name))
    console.log(`${command} is not installed, so the tests with it are skipped.`);
const electron = findElectron();
console.log(
  electron
    ? `The window is tested in Electron ${electron.version}.`
    : 'Electron or a screen for it could not be had. The window is tested in Chromium, and the desktop shell not at all.',
);

if ((await Promise.all(staticChecks)).includes(false)) process.exit(1);
['build', 'build:site'].map(script).forEach(run);
const hosts = ['served', 'site', ...(electron ? ['electron'] : [])].map((name) => `--project ${name}`).join(' ');
if (isSlow) {
  run('npx playwright test --project site-in-full');
  run(`npx playwright test ${hosts} --grep @slow`);
} else {
  run(script('test:unit'));
  run(`npx playwright test ${hosts} --grep-invert @slow`);
}
