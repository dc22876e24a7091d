import type { NoteId } from '../../model/note/note.js';
import type { Document } from '../../store/document/document.js';

// Apart from secrets.ts, because the interface asks these from its first screen on, and loads the rest late.

/** Whether anything of a document can be read only because a password was given. */
export function hasOpenSecrets({ password, keyring }: Document): boolean {
  return password !== null || keyring.size > 0;
}

/** Locks the unlocked notes that are no longer in use. */
export function lockUnusedNotes({ keyring, changes }: Document, isInUse: (id: NoteId) => boolean): void {
  const unused = [...keyring.keys()].filter((id) => !isInUse(id));
  for (const id of unused) keyring.delete(id);
  if (unused.length > 0) changes.announce();
}
