// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work in a fresh clone.
// With --no-build, it only installs.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Bundle } from '../bin/bundle.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(program, args) {
  const { status } = spawnSync(program, args, { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const onlyInstall = process.argv.includes('--no-build');
// Installing runs scripts/prepare.js, which would build.
if (onlyInstall) process.env.NOTEX_NO_BUILD = '1';

const STAMP = 'node_modules/.notex-installed';
const wanted = createHash('sha256').update(readFileSync('package-lock.json')).update(process.versions.modules);
const stamp = wanted.digest('hex');
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== stamp) {
  console.error('Installing dependencies. If SQLite has to be compiled, this takes a few minutes.');
  run('npm', ['install', '--include=dev', '--no-save', '--no-audit', '--no-fund']);
  // Packing installs the libraries without compiling them, and npm then takes them for complete.
  const probe = "new (require('better-sqlite3-multiple-ciphers'))(':memory:'); require('node-pty')";
  if (spawnSync(process.execPath, ['-e', probe]).status !== 0) run('npm', ['rebuild']);
  writeFileSync(STAMP, stamp);
}

if (onlyInstall) process.exit();

const sources = readdirSync('src', { recursive: true }).map((path) => `src/${path}`);
// A build writes this last, and it is missing after a change to another version of V8.
const built = modified(new Bundle('dist').cacheFolder);
if ([STAMP, 'scripts/build.js', 'bin/bundle.js', ...sources].some((path) => modified(path) >= built)) {
  run(process.execPath, ['scripts/build.js']);
}
