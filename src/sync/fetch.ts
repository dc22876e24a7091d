import { wipeTraces } from '../store/document/erasure.js';
import type { SyncFolder } from './folder.js';
import { FolderKeys, parseMarker } from './keys.js';
import { receiveNewPacks } from './receive.js';
import type { Session } from './session.js';

/** Agrees on the key of a folder that is only to be read. */
export async function keysToRead(folder: SyncFolder, password: string | null, saved = '[]'): Promise<FolderKeys> {
  const keys = new FolderKeys(password, saved);
  await keys.agree(parseMarker(folder.marker), null);
  return keys;
}

/**
 * Takes in all that a folder holds, and writes nothing to it. The folder need not be the document's own, so the ledger
 * is left to learn that one afresh. Returns false if some of it is missing or cannot be read.
 */
export async function fetchAll(session: Session, folder: SyncFolder, keys: FolderKeys): Promise<boolean> {
  const { document, progress } = session;
  const forgetPacks = () => session.step((_, ledger) => ledger.forgetPacks());
  await forgetPacks();
  const { unread, foreign, waiting } = await receiveNewPacks({ session, folder, keys, progress });
  await forgetPacks();
  await wipeTraces(document, progress);
  return unread.length + foreign.length + waiting === 0;
}
