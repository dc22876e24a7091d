import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { repair } from '../../src/api/maintenance.js';
import { backUpNow } from '../../src/api/recovery/backup.js';
import { prepareRestore } from '../../src/api/recovery/restore.js';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { readNote } from '../../src/store/edits/notes.js';
import { checkDocument } from '../../src/store/maintenance/check.js';
import { readTree } from '../../src/store/queries/lists.js';
import { PackReader } from '../../src/sync/pack.js';
import { openDocument } from '../support/documents.js';

export const backUp = (document) => backUpNow(document, new Progress());
export const mend = async (document) => repair(document, await checkDocument(document, new Progress()), new Progress());
export const restore = async (request) => (await prepareRestore(request, new Progress()))();

/** The text of each live note, by its title. */
export function textsOf(document) {
  return Object.fromEntries(
    Array.from(readTree(document, ROOT), ({ row }) => [row.title, readNote(document, row.id).body.text()]),
  );
}

/** Closes a document, changes the bytes of its file, and opens it again. */
export function withBytes(document, change) {
  document.close();
  writeFileSync(document.path, change(readFileSync(document.path)));
  return openDocument(document.path);
}

export function damage(document, statements) {
  document.sql.connection.exec(`PRAGMA foreign_keys = OFF; ${statements}; PRAGMA foreign_keys = ON`);
}

/** All that can be read of a folder of packs without a password. */
export function readableIn(folder) {
  return readdirSync(folder)
    .map((name) => {
      const bytes = readFileSync(join(folder, name));
      const pack = name.endsWith('.pack') && new PackReader(bytes);
      return pack && pack.recipe === '' ? JSON.stringify([...pack.records(null)]) : bytes.toString('latin1');
    })
    .join('\n');
}
