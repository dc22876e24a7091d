import type { Snapshot } from '../model/note/note.js';
import type { Document } from '../store/document/document.js';
import * as store from '../store/document/drafts.js';
import type { Draft } from '../store/document/drafts.js';
import { sealDraft } from '../store/encryption/drafts.js';

export {
  abandonedDrafts,
  dropDraft,
  isOrphaned,
  withoutBase,
  type Draft,
  type StoredDraft,
} from '../store/document/drafts.js';
export { openDraft, openDraftByPassword } from '../store/encryption/drafts.js';

/** Keeps unsaved typing, sealed if `base`, the version that it changes, is encrypted. It never waits for another writer. */
export function keepDraft(document: Document, id: string, draft: Draft, base: Snapshot | undefined): void {
  store.keepDraft(document, id, sealDraft(draft, base));
}
