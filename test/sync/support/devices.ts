import { join } from 'node:path';
import { Progress } from '../../../src/model/progress.js';
import { editNote } from '../../../src/store/edits/notes.js';
import { syncDocument } from '../../../src/sync/sync.js';
import { documentWith, folderWith, idOf } from '../../support/documents.js';

export const QUIET = {
  sent: 0,
  received: 0,
  conflicts: 0,
  healed: 0,
  kept: 0,
  losses: [],
  isIncomplete: false,
  isRaised: false,
  ignored: [],
};

export const sync = (document, options = {}) => syncDocument(document, options, new Progress());
export const edit = (document, reference: string, fields) => editNote(document, idOf(document, reference), fields);

/** Each in turn, and none may be left waiting. */
export async function syncAll(...documents) {
  for (const document of documents) expect(await sync(document)).toMatchObject({ isIncomplete: false });
}

/** Two devices that have the same notes. `folder` is their document's own, within `shared`. */
export async function twoDevices(outline: string) {
  const shared = folderWith();
  const [one, other] = [await documentWith(outline), await documentWith()];
  for (const document of [one, other]) await sync(document, { folder: shared });
  return { one, other, shared, folder: join(shared, one.name) };
}
