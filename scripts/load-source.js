import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

// Nothing is drawn here, and parts of blessed cannot be bundled.
const withoutBlessed = {
  name: 'without-blessed',
  setup: (bundler) => bundler.onLoad({ filter: /neo-blessed/ }, () => ({ contents: 'module.exports = {};' })),
};

/** Imports a TypeScript module, for the scripts that write docs from the program's own tables. */
export async function loadSource(path) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [path],
    bundle: true,
    write: false,
    format: 'esm',
    platform: 'node',
    mainFields: ['module', 'main'],
    external: ['bindings'],
    plugins: [withoutBlessed],
    banner: { js: `const require = process.getBuiltinModule('module').createRequire(${JSON.stringify(root)});` },
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`);
}
