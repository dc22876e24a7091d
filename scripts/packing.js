import { basename } from 'node:path';
import { asFunction } from '../bin/bundle.js';

/** What every start loads, and then what the commonest go on to. */
const START = ['src/cli/main.ts', 'src/panes/start.ts', 'src/cli/commands/reading.ts', 'src/cli/commands/writing.ts'];

/**
 * Gives each file of `START` a copy of the files that it needs at once: they are over a hundred, and loading each alone
 * takes longer than running it. The originals stay, for commands that need only a few.
 * `files` has the code by file name, and `outputs` is esbuild's account of them.
 */
export function withStartPacked(files, outputs) {
  const packed = new Map(files);
  function* neededBy(path, loaded) {
    for (const { kind, external, path: needed } of outputs[path].imports) {
      if (kind !== 'import-statement' || external || loaded.has(needed)) continue;
      loaded.add(needed);
      yield basename(needed);
      yield* neededBy(needed, loaded);
    }
  }
  const always = new Set();
  for (const source of START) {
    const path = Object.keys(outputs).find((output) => outputs[output].entryPoint === source);
    if (path === undefined) continue;
    const needed = neededBy(path, source === START[0] ? always : new Set(always));
    const carried = Array.from(needed, (name) => `${JSON.stringify(name)}:${asFunction(files.get(name))}`);
    packed.set(basename(path), `'use strict';module.carry({${carried.join(',\n')}});\n${files.get(basename(path))}`);
  }
  return packed;
}
