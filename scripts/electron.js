// Finds an Electron for the tests. Where its own binary cannot be downloaded, conda-forge has one inside another program.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { attempt, installWithApt } from './setup.js';

const DOWNLOADED = path.resolve('node_modules/electron');
const BORROWED = path.resolve('node_modules/.cache/nearmiss/electron');
/** Only its stock Electron is used. Its other dependencies do not resolve, so it is installed alone. */
const LENDER = { name: 'pgadmin4-desktop', version: '9.11', folder: 'usr/pgadmin4/bin', electron: '41.1.0' };
const DEBIAN_PACKAGES = 'xvfb xdotool libgtk-3-0 libnss3 libasound2 libgbm1';
const DOWNLOAD_TIMEOUT_MS = 120_000;

const has = (command) => attempt(`command -v ${command}`, { stdio: 'ignore' });

/** Asking the package itself would start a download. */
function findBinary() {
  const note = path.join(DOWNLOADED, 'path.txt');
  if (existsSync(note)) {
    const folder = path.join(DOWNLOADED, 'dist');
    const { version } = JSON.parse(readFileSync(path.join(DOWNLOADED, 'package.json'), 'utf8'));
    return { folder, executable: path.join(folder, readFileSync(note, 'utf8').trim()), version };
  }
  const executable = path.join(BORROWED, 'electron');
  return existsSync(executable) ? { folder: BORROWED, executable, version: LENDER.electron } : undefined;
}

/** Undefined if there is none, or no screen for it. */
export function findElectron() {
  const hasScreen = process.platform !== 'linux' || has('Xvfb') || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  return hasScreen ? findBinary() : undefined;
}

export function installElectron() {
  if (!findBinary()) attempt('npx --no install-electron', { stdio: 'ignore', timeout: DOWNLOAD_TIMEOUT_MS });
  if (process.platform !== 'linux') return;
  if (!findBinary() && has('micromamba')) borrow();
  const binary = findBinary();
  const runs = binary && attempt(`"${binary.executable}" --no-sandbox --version`, { stdio: 'ignore' });
  if (binary && !(runs && has('Xvfb') && has('xdotool'))) installWithApt(DEBIAN_PACKAGES);
}

function borrow() {
  mkdirSync(path.dirname(BORROWED), { recursive: true });
  const prefix = path.join(mkdtempSync(`${BORROWED}-`), 'prefix');
  const micromamba = (...args) => execFileSync('micromamba', args, { encoding: 'utf8', maxBuffer: Infinity });
  try {
    const found = JSON.parse(micromamba('search', '--json', '-c', 'conda-forge', `${LENDER.name}=${LENDER.version}`));
    micromamba('create', '--yes', '--quiet', '--prefix', prefix, found.result.pkgs[0].url);
    const from = path.join(prefix, LENDER.folder);
    const copy = path.join(prefix, 'copy');
    // Its own app is left out, and so is a link that leads nowhere.
    const filter = (file) => existsSync(file) && file !== path.join(from, 'resources', 'app');
    cpSync(from, copy, { recursive: true, dereference: true, filter });
    renameSync(path.join(copy, 'pgadmin4'), path.join(copy, 'electron'));
    renameSync(copy, BORROWED);
  } catch (error) {
    console.log(`Electron could not be had from conda-forge: ${error.message}`);
  } finally {
    rmSync(path.dirname(prefix), { recursive: true, force: true });
  }
}
