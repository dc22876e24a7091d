import type { Snapshot } from '../model/note/note.js';
import { randomId } from '../store/db/ids.js';
import type { Destination } from '../store/document/batch.js';
import type { Document } from '../store/document/document.js';
import * as store from '../store/document/drafts.js';
import type { Draft } from '../store/document/drafts.js';
import { readNote } from '../store/edits/notes.js';
import { rebaseDraft, sealDraft } from '../store/encryption/drafts.js';
import type { Revision } from '../store/records/revisions.js';

export {
  abandonedDrafts,
  allDrafts,
  dismissDraft,
  dropDraft,
  isOrphaned,
  takeOverDraft,
  withoutBase,
  type Draft,
  type StoredDraft,
} from '../store/document/drafts.js';
export { openDraft, openDraftByPassword } from '../store/encryption/drafts.js';

/**
 * Keeps unsaved typing, sealed if its note is encrypted. `base` is the version that it changes. It never waits for
 * another writer. Fails with `note-locked` if the note has been encrypted since `base`, and is not unlocked.
 */
export function keepDraft(document: Document, id: string, draft: Draft, base: Snapshot | undefined): void {
  if (store.keepDraft(document, id, sealDraft(draft, base)) || !base || !('note' in draft.origin)) return;
  store.keepDraft(document, id, rebaseDraft(draft, base, readNote(document, draft.origin.note)));
}

/** Keeps a whole text that could not be saved, for a new note or in place of the text of `base`. */
export function keepUnsavedText(
  document: Document,
  origin: Destination | { readonly base: Revision },
  title: string,
  text: string,
): void {
  const base = 'base' in origin ? origin.base : undefined;
  const from = 'base' in origin ? { note: origin.base.note, revision: origin.base.id } : origin;
  const changes = [{ from: 0, to: base?.body.text().length ?? 0, insert: text }];
  keepDraft(document, randomId(), { origin: from, title, attributes: {}, changes }, base);
}
