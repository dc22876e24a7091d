import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inProject } from './paths.js';

const DECIDING_FILES = ['src/store/schema.ts', 'bench/support/corpus.js', 'bench/support/shapes.js'];

const key = DECIDING_FILES.reduce((hash, file) => hash.update(readFileSync(inProject(file))), createHash('sha256'));
const FOLDER = join(tmpdir(), `notex-bench-${key.digest('hex').slice(0, 12)}`);

/** The path of a file or folder that outlasts the run. If it is missing, `make` writes it at the path it is given. */
export function cached(name, make) {
  const path = join(FOLDER, name);
  if (existsSync(path)) return path;
  console.error(`  (making ${path})`);
  mkdirSync(FOLDER, { recursive: true, mode: 0o700 });
  // An interrupted run must leave nothing that passes for finished.
  const partial = mkdtempSync(join(FOLDER, 'partial-'));
  try {
    make(join(partial, name));
    renameSync(join(partial, name), path);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return path;
}

export function cachedDocument(shape) {
  const name = `${shape.lists}x${shape.notes}x${shape.characters}${shape.oneLine ? '-line' : ''}.notex`;
  // In another process: this one would grow, and then take longer to start the programs that it times.
  const builder = inProject('bench/support/build-document.js');
  return cached(name, (path) => execFileSync(process.execPath, [builder, path, JSON.stringify(shape)]));
}
