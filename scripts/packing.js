import { basename } from 'node:path';
import { asFunction } from '../bin/bundle.js';

/** What a start of the interface loads, in that order. */
const START = ['src/cli/main.ts', 'src/panes/start.ts'];

/**
 * Gives each file of `START` a copy of the files that it needs at once: they are over a hundred, and loading each alone
 * takes longer than running it. The originals stay, for commands that need only a few.
 * `files` has the code by file name, and `outputs` is esbuild's account of them.
 */
export function withStartPacked(files, outputs) {
  const packed = new Map(files);
  const loaded = new Set();
  function* neededBy(path) {
    for (const { kind, external, path: needed } of outputs[path].imports) {
      if (kind !== 'import-statement' || external || loaded.has(needed)) continue;
      loaded.add(needed);
      yield basename(needed);
      yield* neededBy(needed);
    }
  }
  for (const source of START) {
    const path = Object.keys(outputs).find((output) => outputs[output].entryPoint === source);
    if (path === undefined) continue;
    const carried = Array.from(neededBy(path), (name) => `${JSON.stringify(name)}:${asFunction(files.get(name))}`);
    packed.set(basename(path), `'use strict';module.carry({${carried.join(',\n')}});\n${files.get(basename(path))}`);
  }
  return packed;
}
