// Builds the package's library: plain ES modules, with the libraries that they use inside, and their types.
import { build } from 'esbuild';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** All that the public types refer to. Each can be turned into declarations by itself, without checking the program. */
const TYPED = ['api/index.ts', 'api/library/types.ts', 'model/errors.ts'];

// Libraries in CommonJS ask for Node's own modules by `require`.
const BANNER = "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);";

function writeTypes(root, folder) {
  const ts = createRequire(import.meta.url)('typescript');
  for (const file of TYPED) {
    const { outputText } = ts.transpileDeclaration(readFileSync(join(root, 'src', file), 'utf8'), { fileName: file });
    const path = join(folder, 'types', file.replace(/\.ts$/, '.d.ts'));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, outputText);
  }
}

/** `options` are those of the program's build. The files go beside the program's, so that they share the late libraries. */
export async function buildLibrary(root, folder, options) {
  const { metafile } = await build({
    ...options,
    entryPoints: { library: 'src/api/index.ts' },
    outdir: folder,
    chunkNames: 'library-[hash]',
    banner: { js: BANNER },
  });
  writeTypes(root, folder);
  return metafile.inputs;
}
