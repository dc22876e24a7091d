import type { Document } from '../../store/document.js';
import type { StoredDraft } from '../../store/drafts.js';

/** The text that was last discarded in each document. It is only ever in memory. */
export const lastDiscarded = new WeakMap<Document, StoredDraft>();
