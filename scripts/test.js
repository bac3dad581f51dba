// Every check, with whatever it needs installed first.
import { installChromium } from './chromium.js';
import { attempt, attemptInBackground, installPackages, installWithApt, run } from './setup.js';

const script = (name) => `npm run --silent ${name}`;

installPackages();
const staticChecks = ['lint', 'types', 'check:training'].map(script).map(attemptInBackground);
installChromium();
for (const [command, name] of Object.entries({ nvim: 'neovim', bison: 'bison' }))
  if (!attempt(`${command} --version`, { stdio: 'ignore' }) && !installWithApt(name))
    console.log(`${command} is not installed, so the test with it is skipped.`);
if ((await Promise.all(staticChecks)).includes(false)) process.exitCode = 1;
else ['build', 'test:unit', 'test:e2e'].map(script).forEach(run);
