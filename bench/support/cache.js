import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inProject } from './paths.js';
import { importStream } from './shapes.js';

const DECIDING_FILES = [
  'src/store/db/schema.ts',
  'src/store/derived/indexing.ts',
  'bench/support/corpus.js',
  'bench/support/shapes.js',
];
const CACHE_NAME = /^notex-bench-[0-9a-f]{12}$/;
/** A cache used more lately than this may belong to a run in another checkout. */
const IN_USE_MS = 30 * 60_000;

const key = DECIDING_FILES.reduce((hash, file) => hash.update(fs.readFileSync(inProject(file))), createHash('sha256'));
const FOLDER = join(tmpdir(), `notex-bench-${key.digest('hex').slice(0, 12)}`);

/** Removes this user's caches of other schemas and texts. */
export function removeOldCaches() {
  for (const name of fs.readdirSync(tmpdir()).filter((one) => CACHE_NAME.test(one))) {
    const path = join(tmpdir(), name);
    const { uid, mtimeMs } = fs.lstatSync(path);
    if (path !== FOLDER && uid === process.getuid() && Date.now() - mtimeMs > IN_USE_MS) {
      fs.rmSync(path, { recursive: true, force: true });
    }
  }
}

/** The path of a file or folder that outlasts the run. If it is missing, `make` writes it at the path it is given. */
function cached(name, make) {
  const path = join(FOLDER, name);
  fs.mkdirSync(FOLDER, { recursive: true, mode: 0o700 });
  fs.utimesSync(FOLDER, new Date(), new Date());
  if (fs.existsSync(path)) return path;
  console.error(`  (making ${path})`);
  // An interrupted run must leave nothing that passes for finished.
  const partial = fs.mkdtempSync(join(FOLDER, 'partial-'));
  try {
    make(join(partial, name));
    fs.renameSync(join(partial, name), path);
  } finally {
    fs.rmSync(partial, { recursive: true, force: true });
  }
  return path;
}

const nameOf = (shape) => `${shape.lists}x${shape.notes}x${shape.characters}${shape.oneLine ? '-line' : ''}`;

/** In another process: this one would grow, and then take longer to start the programs that it times. */
export function buildDocument(builder, path, shape) {
  const args = [inProject('bench/support/build-document.js'), builder, path, JSON.stringify(shape)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

export function cachedDocument(shape, make = (path) => buildDocument('notex', path, shape)) {
  return cached(`${nameOf(shape)}.notex`, make);
}

/** The same text in a file for each note, and a folder for each list. The title is the first line. */
export function cachedTextFiles(shape) {
  return cached(`${nameOf(shape)}-text`, (folder) => {
    let [lists, notes] = [0, 0];
    for (const { note } of importStream(shape)) {
      if (note.parents.length === 0) fs.mkdirSync(join(folder, String(++lists)), { recursive: true });
      fs.writeFileSync(join(folder, String(lists), `${++notes}.txt`), `${note.title}\n${note.body}`);
    }
  });
}
