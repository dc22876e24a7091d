import type { Progress } from '../model/progress.js';
import { withLargeCache } from '../store/db/connection.js';
import type { Document } from '../store/document/document.js';
import { wipeTraces } from '../store/document/erasure.js';
import { Ledger } from '../store/records/ledger.js';
import { RecordReceiver } from '../store/replication/incoming.js';
import type { SyncFolder } from './folder.js';
import { FolderKeys, parseMarker } from './keys.js';
import { receiveNewPacks } from './receive.js';

/** Agrees on the key of a folder that is only to be read. */
export async function keysToRead(folder: SyncFolder, password: string | null, saved = '[]'): Promise<FolderKeys> {
  const keys = new FolderKeys(password, saved);
  await keys.agree(parseMarker(folder.readMarker()), null);
  return keys;
}

/**
 * Takes in all that a folder holds, and writes nothing to it. The folder need not be the document's own, so the ledger
 * is left to learn that one afresh. Returns false if some of it is missing or cannot be read.
 */
export async function fetchAll(
  document: Document,
  folder: SyncFolder,
  keys: FolderKeys,
  progress: Progress,
): Promise<boolean> {
  const isWhole = await document.transactInSteps('sync', progress, (tx) =>
    withLargeCache(tx.sql, async () => {
      const ledger = new Ledger(tx.sql);
      const receiver = new RecordReceiver(tx, ledger, progress);
      ledger.forgetPacks();
      const { unread, foreign } = await receiveNewPacks(
        { folder, files: folder.listPacks(), keys, ledger, progress },
        receiver,
      );
      const { waiting } = await receiver.finish(false, true);
      ledger.forgetPacks();
      return unread.length + foreign.length + waiting === 0;
    }),
  );
  await wipeTraces(document, progress);
  return isWhole;
}
