import { build } from 'esbuild';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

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

if (outdir === 'dist') rmSync(`${root}dist`, { recursive: true, force: true });
// Each `import()` in the source becomes a file of its own, so a start reads only the code that it runs.
await build({
  absWorkingDir: root,
  entryPoints: [entry],
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  mainFields: ['module', 'main'],
  external: ['better-sqlite3-multiple-ciphers'],
  plugins: [leanBlessed],
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
  },
  // Less text is parsed sooner. Names and short lines stay, for the sake of stack traces.
  minifyWhitespace: true,
  lineLimit: 120,
  logLevel: 'warning',
});
