import { build, transform } from 'esbuild';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Bundle } from '../bin/bundle.js';
import { buildLibrary } from './library.js';
import { noticesOf } from './notices.js';
import { withStartPacked } from './packing.js';

const root = fileURLToPath(new URL('..', import.meta.url));
// Tests name another program and folder, to have it bundled in the same way.
const [entry = 'src/cli/main.ts', outdir = 'dist'] = process.argv.slice(2);

// src/terminal/blessed.ts uses blessed's screen alone. Loading its widgets, terminfo and tables would delay each start.
const USED_BY_BLESSED = ['../program', './node', '../events', './screen', 'events'];
const leanBlessed = {
  name: 'lean-blessed',
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, importer }) => {
      const unused = /node_modules[\\/]neo-blessed[\\/]/.test(importer) && !USED_BY_BLESSED.includes(path);
      return unused ? { path: 'unused', namespace: 'blessed' } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: 'blessed' }, () => ({ contents: 'module.exports = {};' }));
  },
};

// src/model/late-library.ts loads these without awaiting, so each is a file of its own that it can `require`.
const LATE_LIBRARIES = ['rrule-temporal', 'chrono-node/en', 'chrono-node/ru', 'windows-iana'];
const lateLibraries = {
  name: 'late-libraries',
  setup(bundler) {
    const contents = `const load = require; export const lateLibrary = (name) => load('./' + name.replace('/', '-') + '.cjs');`;
    bundler.onLoad({ filter: /late-library\.ts$/ }, () => ({ contents }));
  },
};

const OUTPUT = {
  platform: 'node',
  target: 'node20.19',
  // Less text is read sooner. Names and short lines stay, for the sake of stack traces.
  minifyWhitespace: true,
  lineLimit: 120,
  logLevel: 'warning',
};
const IMPORT_META = "const __importMeta = { url: require('node:url').pathToFileURL(__filename).href };";

const OWN_IMPORT = /^\s*import\s*\{([^}]*)\}\s*from\s*("\.\/[^"]+");/;
const OWN_BARE_IMPORT = /^\s*import\s*("\.\/[^"]+");/;
const EXPORTS = /export\s*\{([^}]*)\};?\s*$/;

/**
 * Passes values between the files as they are. esbuild would define two getters for each, which slows every start.
 * So an exported variable must not be assigned to later.
 */
function withPlainBindings(text) {
  let [head, rest] = ['', text];
  for (let found; (found = OWN_IMPORT.exec(rest) ?? OWN_BARE_IMPORT.exec(rest)); rest = rest.slice(found[0].length)) {
    const [, names, path] = found;
    head += path ? `const{${names.replace(/\s+as\s+/g, ':')}}=require(${path});` : `require(${names});`;
  }
  const asObject = (_, names) =>
    `module.exports={__esModule:true,${names.replace(/([\w$]+)\s+as\s+([\w$]+)/g, '$2:$1')}};`;
  return head + rest.replace(EXPORTS, asObject);
}

// esbuild splits only ES modules, and Node takes compiled code only for scripts.
async function toCommonJs(text) {
  const { code } = await transform(withPlainBindings(text), {
    ...OUTPUT,
    logOverride: { 'commonjs-variable-in-esm': 'silent' },
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { 'import.meta': '__importMeta' },
    banner: `'use strict';${text.includes('import.meta') ? IMPORT_META : ''}`,
  });
  return code;
}

// Each `import()` in the source becomes a file of its own, so a start reads only the code that it runs.
const SPLIT = {
  ...OUTPUT,
  absWorkingDir: root,
  bundle: true,
  metafile: true,
  splitting: true,
  format: 'esm',
  mainFields: ['module', 'main'],
  // SQLite's driver needs it only when it is not told where its compiled part is.
  external: ['bindings'],
  plugins: [leanBlessed, lateLibraries],
};
const { outputFiles, metafile } = await build({
  ...SPLIT,
  entryPoints: [entry],
  outdir,
  outExtension: { '.js': '.cjs' },
  write: false,
});

const folder = resolve(root, outdir);
if (outdir === 'dist') rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
const converted = outputFiles.map(async ({ path, text }) => [basename(path), await toCommonJs(text)]);
for (const [name, code] of withStartPacked(new Map(await Promise.all(converted)), metafile.outputs)) {
  writeFileSync(resolve(folder, name), code);
}
const late = await build({
  ...OUTPUT,
  absWorkingDir: root,
  entryPoints: LATE_LIBRARIES.map((name) => ({ in: name, out: name.replace('/', '-') })),
  outdir,
  outExtension: { '.js': '.cjs' },
  bundle: true,
  metafile: true,
  format: 'cjs',
});
const library = outdir === 'dist' ? await buildLibrary(root, folder, SPLIT) : {};
writeFileSync(
  resolve(folder, 'LICENSES.txt'),
  noticesOf(root, Object.keys({ ...metafile.inputs, ...late.metafile.inputs, ...library })),
);
new Bundle(folder).writeCache();
