// npm runs this before packing, and in the clone that it makes of a git URL. Neither need have the build's tools yet.
import { execFileSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));
const run = (program, ...args) => execFileSync(program, args, { cwd: root, stdio: ['ignore', 2, 2] });

// For "npm install -g" of a git URL, npm installs its temporary clone globally by mistake, as a link, and sets aside the
// folder that it had begun to fill. It would then unpack the package through that link into the clone, which it deletes.
const modules = join(process.env.npm_config_global_prefix ?? '', 'lib/node_modules');
const installed = join(modules, 'notex');
const isLinkedClone =
  /[\\/]git-clone/.test(root) &&
  existsSync(installed) &&
  lstatSync(installed).isSymbolicLink() &&
  realpathSync(installed) === root;
if (isLinkedClone) {
  rmSync(installed);
  const setAside = readdirSync(modules).find((name) => name.startsWith('.notex-'));
  if (setAside) renameSync(join(modules, setAside), installed);
  else mkdirSync(installed);
}

if (!existsSync(join(root, 'node_modules/esbuild'))) {
  run(
    'npm',
    'ci',
    '--global=false',
    '--prefix',
    '.',
    '--include=dev',
    '--ignore-scripts',
    '--dry-run=false',
    '--no-audit',
    '--no-fund',
  );
}
if (!process.env.NOTEX_NO_BUILD) run(process.execPath, 'scripts/build.js');
