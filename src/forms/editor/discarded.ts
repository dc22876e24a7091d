import type { Document } from '../../store/document/document.js';
import type { StoredDraft } from '../../store/document/drafts.js';

/** The text that was last discarded in each document. It is only ever in memory. */
export const lastDiscarded = new WeakMap<Document, StoredDraft>();
