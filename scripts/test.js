// Every check, with whatever it needs installed first.
import { installChromium } from './chromium.js';
import { installPackages, run } from './setup.js';

installPackages();
installChromium();
for (const step of ['lint', 'types', 'check:training', 'build', 'test:unit', 'test:e2e'])
  run(`npm run --silent ${step}`);
