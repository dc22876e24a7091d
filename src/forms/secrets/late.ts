import type { StoredDraft } from '../../api/drafts.js';
import { findRow } from '../../api/lists.js';
import { isLockedSince, type Revision } from '../../api/notes.js';
import type { Document } from '../../api/workspace.js';
import type { NoteId } from '../../model/note/note.js';
import type { Host } from '../form.js';

// Most notes are not encrypted, and for those the dialogs are never loaded.

const isEncrypted = (document: Document, id: NoteId) => findRow(document, id)?.encrypted === true;

/** True once the note can be read. Asks for its password if it is locked. */
export async function ensureUnlocked(host: Host, document: Document, id: NoteId): Promise<boolean> {
  return !isEncrypted(document, id) || (await import('./notes.js')).ensureUnlocked(host, document, id);
}

/** Asks for the password of a note that has been encrypted since `base`. False if the user gives up. */
export async function ensureSavable(host: Host, document: Document, base: Revision): Promise<boolean> {
  return !isLockedSince(document, base) || (await import('./notes.js')).unlockToSave(host, document, base.note);
}

/** To be asked before any of a note goes into a temporary file. */
export async function mayLeavePlain(host: Host, document: Document, id: NoteId): Promise<boolean> {
  const isSecret = isEncrypted(document, id) || document.password !== null;
  return !isSecret || (await import('./notes.js')).confirmPlainCopy(host, document, id);
}

export async function ensureDraftUnlocked(host: Host, draft: StoredDraft): Promise<StoredDraft | null> {
  return draft.sealed === undefined ? draft : (await import('./drafts.js')).unlockOrphanedDraft(host, draft);
}
