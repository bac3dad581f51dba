// Lints and type-checks training/, in an environment that has the two checkers and no PyTorch.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { attempt, run } from './setup.js';

const python = process.env.PYTHON ?? 'python3';
const folder = path.resolve('node_modules', '.cache', 'nearmiss-checks');
const own = `"${path.join(folder, process.platform === 'win32' ? 'Scripts' : 'bin', 'python')}"`;
const wanted = readFileSync('training/requirements-checks.txt', 'utf8');
const installed = path.join(folder, 'installed.txt');

if (!attempt(`${python} -c "import sys; sys.exit(sys.version_info < (3, 11))"`, { stdio: 'ignore' })) {
  console.log('training/ was not checked: that takes Python 3.11 or later.');
  process.exit(process.env.CI ? 1 : 0);
}
if (!existsSync(installed) || readFileSync(installed, 'utf8') !== wanted) {
  run(`${python} -m venv "${folder}"`);
  run(`${own} -m pip install --quiet --disable-pip-version-check -r training/requirements-checks.txt`);
  writeFileSync(installed, wanted);
}
process.chdir('training');
for (const check of ['ruff check', 'ruff format --check', 'mypy']) run(`${own} -m ${check}`);
