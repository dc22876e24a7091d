// Fails when a folder imports one that it is not allowed to, when files import each other in a circle, or when a
// library is used outside the one layer that may know it.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const PURE = ['markdown', 'system', 'i18n', 'model'];
const INTERFACE = ['widgets', 'keymap', 'terminal'];

/** What each folder of src/ may import, beside itself. */
const ALLOWED = {
  cli: ['panes', 'terminal', 'api', ...PURE],
  panes: ['forms', ...INTERFACE, 'api', ...PURE],
  forms: [...INTERFACE, 'api', ...PURE],
  widgets: ['keymap', 'terminal', ...PURE],
  keymap: ['terminal', 'i18n', 'model'],
  terminal: ['system', 'i18n', 'model'],
  api: ['sync', 'formats', 'store', ...PURE],
  sync: ['store', ...PURE],
  formats: ['store', ...PURE],
  store: PURE,
  markdown: ['i18n', 'model'],
  system: ['i18n', 'model'],
  i18n: ['model'],
  model: [],
};

/** The folders of store/, from the top. Each may import only those in the rows below its own. */
const STORE = [
  ['tree'],
  ['edits', 'search', 'replication', 'maintenance'],
  ['queries', 'encryption'],
  ['document'],
  ['derived'],
  ['records'],
  ['db'],
];

const HOMES = { 'neo-blessed': 'terminal', 'better-sqlite3-multiple-ciphers': 'store', yargs: 'cli' };
const MOST_FILES = 22;

process.chdir(fileURLToPath(new URL('../src', import.meta.url)));
const layerOf = (file) => file.split('/')[0];
const rowOf = (folder) => STORE.findIndex((row) => row.includes(folder));

function mayImport(file, target) {
  const [[layer, folder], [targetLayer, targetFolder]] = [file.split('/'), target.split('/')];
  // The library is for other programs. Within notex it would load everything at once.
  const isLibrary = (path) => /^api\/(index\.ts|library\/)/.test(path);
  if (isLibrary(target)) return isLibrary(file);
  if (layer !== targetLayer) return ALLOWED[layer]?.includes(targetLayer);
  return layer !== 'store' || folder === targetFolder || (rowOf(folder) >= 0 && rowOf(folder) < rowOf(targetFolder));
}

const faults = [];
const imports = new Map();
const sizes = new Map();

for (const file of readdirSync('.', { recursive: true }).filter((name) => name.endsWith('.ts'))) {
  const layer = layerOf(file);
  if (!(layer in ALLOWED)) faults.push(`${file} is in no layer`);
  sizes.set(dirname(file), (sizes.get(dirname(file)) ?? 0) + 1);
  imports.set(file, []);
  for (const { fileName: name } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
    if (name.startsWith('.')) {
      const target = join(dirname(file), name).replace(/\.js$/, '.ts');
      imports.get(file).push(target);
      if (!mayImport(file, target)) faults.push(`${file} may not import ${target}`);
    } else if ((HOMES[layerOf(name)] ?? layer) !== layer) {
      faults.push(`${file} imports ${name}, which belongs to ${HOMES[layerOf(name)]}/`);
    }
  }
}
for (const [folder, size] of sizes)
  if (size > MOST_FILES) faults.push(`${folder}/ has ${size} files: group them by topic`);

const cleared = new Set();
function visit(file, trail) {
  if (trail.includes(file)) faults.push(`circle: ${[...trail.slice(trail.indexOf(file)), file].join(' -> ')}`);
  else if (!cleared.has(file)) for (const target of imports.get(file) ?? []) visit(target, [...trail, file]);
  cleared.add(file);
}
for (const file of imports.keys()) visit(file, []);

console.log(faults.length > 0 ? faults.join('\n') : `Imports follow the layers in ${imports.size} files.`);
process.exitCode = faults.length > 0 ? 1 : 0;
