// Fails when an import points up the layers, when files import each other in a circle,
// or when a library is used outside the one layer that may know it.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const LAYERS = 'cli panes forms widgets keymap terminal sync formats store system i18n model'.split(' ');
const HOMES = { 'neo-blessed': 'terminal', 'better-sqlite3-multiple-ciphers': 'store', yargs: 'cli' };

process.chdir(fileURLToPath(new URL('../src', import.meta.url)));
const layerOf = (file) => file.split('/')[0];
const faults = [];
const imports = new Map();

for (const file of readdirSync('.', { recursive: true }).filter((name) => name.endsWith('.ts'))) {
  const layer = layerOf(file);
  if (!LAYERS.includes(layer)) faults.push(`${file} is in no layer`);
  imports.set(file, []);
  for (const { fileName: name } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
    if (name.startsWith('.')) {
      const target = join(dirname(file), name).replace(/\.js$/, '.ts');
      imports.get(file).push(target);
      if (LAYERS.indexOf(layerOf(target)) < LAYERS.indexOf(layer)) faults.push(`${file} imports ${target} above it`);
    } else if ((HOMES[layerOf(name)] ?? layer) !== layer) {
      faults.push(`${file} imports ${name}, which belongs to ${HOMES[layerOf(name)]}/`);
    }
  }
}

const cleared = new Set();
function visit(file, trail) {
  if (trail.includes(file)) faults.push(`circle: ${[...trail.slice(trail.indexOf(file)), file].join(' -> ')}`);
  else if (!cleared.has(file)) for (const target of imports.get(file) ?? []) visit(target, [...trail, file]);
  cleared.add(file);
}
for (const file of imports.keys()) visit(file, []);

console.log(faults.length > 0 ? faults.join('\n') : `Imports follow the layers in ${imports.size} files.`);
process.exitCode = faults.length > 0 ? 1 : 0;
