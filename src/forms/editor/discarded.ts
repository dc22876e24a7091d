import type { StoredDraft } from '../../api/drafts.js';
import type { Document } from '../../api/workspace.js';

/** The text that was last discarded in each document. It is only ever in memory. */
export const lastDiscarded = new WeakMap<Document, StoredDraft>();
