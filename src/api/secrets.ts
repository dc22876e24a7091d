import { t } from '../i18n/translate.js';
import { NotexError } from '../model/errors.js';
import type { Progress } from '../model/progress.js';
import type { Document } from '../store/document/document.js';
import type { Encrypted } from '../store/edits/encryption.js';
import { forgetDerivedKeys } from '../sync/keys.js';
import { recoverLeftovers } from './startup/leftovers.js';

export { wipeTraces } from '../store/document/erasure.js';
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

const MOST_NAMED = 5;

/** What the user would not expect after encrypting a note, a sentence for each. */
export function encryptionWarnings({ endedRedo, copies }: Encrypted): string[] {
  const names = copies.slice(0, MOST_NAMED).map(({ title, place }) => {
    if (place === 'list') return `"${title}"`;
    return place === 'trash' ? t('"{title}" in the trash', { title }) : t('the history of "{title}"', { title });
  });
  if (copies.length > MOST_NAMED) names.push(t('and {count} more', { count: copies.length - MOST_NAMED }));
  const notes = names.join(', ');
  return [
    ...(copies.length > 0
      ? [t('Another note has the same text or attachment, and stays readable: {notes}.', { notes })]
      : []),
    ...(endedRedo ? [t('What was undone has been erased too, and cannot be redone.')] : []),
  ];
}
