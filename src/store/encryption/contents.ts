import type { Attachment, Snapshot } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import type { Key } from '../../system/cipher.js';
import { randomId } from '../db/ids.js';
import type { Sql } from '../db/sql.js';
import { readBlob, storeBlob } from '../records/blobs.js';
import { LABEL, Locked, sealOf } from './seal.js';
import { decryptStream, encryptStream } from './streams.js';

/** An attachment's own bytes. `note` is the version, as `readNote` gives it, that has the attachment. */
export function readContent(sql: Sql, note: Snapshot, attachment: Attachment): Iterable<Uint8Array> {
  const stored = readBlob(sql, attachment.blob);
  if (attachment.label === undefined) return stored;
  const key = sealOf(note)?.keyOf(attachment);
  if (!key) throw new Locked(note.state.title);
  return decryptStream(key, attachment.label, stored);
}

/** Stores content, encrypted if there is a key. Its blob is then named by the hash of what nobody can read. */
export async function storeContent(
  sql: Sql,
  key: Key | undefined,
  name: string,
  pieces: Iterable<Uint8Array>,
  progress: Progress,
): Promise<Attachment> {
  if (!key) return { name, ...(await storeBlob(sql, pieces, progress)) };
  const label = LABEL + randomId();
  let size = 0;
  const counted = function* () {
    for (const piece of pieces) {
      size += piece.length;
      yield piece;
    }
  };
  const { blob } = await storeBlob(sql, encryptStream(key, label, counted()), progress);
  return { name, size, blob, label };
}

/** The key for what is added to a note; undefined if it is not encrypted. */
export function keyToWrite(note: Snapshot): Key | undefined {
  const seal = sealOf(note);
  if (seal?.isLocked) throw new Locked(note.state.title);
  return seal?.key;
}
