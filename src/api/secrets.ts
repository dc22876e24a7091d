import { NotexError } from '../model/errors.js';
import type { Progress } from '../model/progress.js';
import type { Document } from '../store/document/document.js';
import { forgetDerivedKeys } from '../sync/keys.js';
import { recoverLeftovers } from './startup/leftovers.js';

export { decryptNote, encryptNote, lockNote, requireEncryptable, unlockNote } from '../store/edits/encryption.js';
export { hasOpenSecrets } from './startup/keyring.js';

/** Locks every note of a document, and forgets the keys that syncing has derived. */
export function lockNotes(document: Document): void {
  document.keyring.clear();
  forgetDerivedKeys();
  document.changes.announce();
}

/** Sets or changes the password of the whole document; null removes it. */
export async function changePassword(document: Document, password: string | null, progress: Progress): Promise<void> {
  const { name } = document;
  if (password === null && document.password === null)
    throw new NotexError('not-encrypted', '{name} has no password.', { name });
  // They are sealed for the present password.
  await recoverLeftovers();
  await (await import('../store/maintenance/files.js')).changePassword(document, password, progress);
}
