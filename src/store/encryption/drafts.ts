import { hasCode, NotexError } from '../../model/errors.js';
import type { Snapshot } from '../../model/note/note.js';
import { applyChanges } from '../../model/text/text-change.js';
import { deriveKey } from '../../system/cipher.js';
import { openParcel, recipeOfParcel } from '../../system/drop-box.js';
import { sealValue } from '../../system/envelope.js';
import type { DraftRecord } from '../document/draft-files.js';
import type { Draft } from '../document/drafts.js';
import type { View } from '../document/view.js';
import { findRevision, type Revision } from '../records/revisions.js';
import { keyToWrite } from './contents.js';
import { mergeIntoEncrypted } from './late-edits.js';
import { isLocked, openRevision } from './seal.js';

/** What is typed into an encrypted note is kept under that note's key. */
export function sealDraft(draft: Draft, base: Snapshot | undefined): Draft {
  const key = base && keyToWrite(base);
  return key ? { ...draft, changes: [], sealed: sealValue(key, draft.changes) } : draft;
}

/** A draft on `base` as a sealed one on `head`, an unlocked version under a key that `base` did not have. */
export function rebaseDraft(draft: Draft, base: Snapshot, head: Revision): Draft {
  const { text } = mergeIntoEncrypted(base, applyChanges(base.body.text(), draft.changes), head);
  const title = draft.title === base.state.title ? head.state.title : draft.title;
  const changes = [{ from: 0, to: head.body.text().length, insert: text }];
  return sealDraft({ ...draft, origin: { note: head.note, revision: head.id }, title, changes }, head);
}

/** A note's drafts, made over for `head` under its new key. Ask while their versions are there, and can be read. */
export function resealDrafts(view: View, head: Revision): DraftRecord[] {
  const records = view.sql.rows<DraftRecord>("SELECT * FROM draft WHERE content ->> '$.origin.note' = ?", head.note);
  return records.map((record) => {
    const draft = JSON.parse(record.content ?? '') as Draft;
    const stored = 'note' in draft.origin ? findRevision(view.sql, draft.origin.revision) : null;
    const base = stored && openRevision(view, stored);
    // One under a password that is not at hand stays as it is, and still opens with that.
    if (!base || isLocked(base)) return record;
    try {
      return { ...record, content: JSON.stringify(rebaseDraft(openDraft(draft, base), base, head)) };
    } catch (error) {
      if (draft.sealed !== undefined && hasCode(error, 'unreadable')) return record;
      throw error;
    }
  });
}

export function openDraft<Kept extends Draft>(draft: Kept, base: Snapshot): Kept {
  const key = keyToWrite(base);
  if (draft.sealed === undefined) return draft;
  const changes = key && openParcel<Draft['changes']>(key, draft.sealed);
  if (!changes) throw new NotexError('unreadable', 'The unsaved text is damaged, and cannot be decrypted.');
  return { ...draft, changes };
}

/** Null if the password is wrong. */
export async function openDraftByPassword<Kept extends Draft>(draft: Kept, password: string): Promise<Kept | null> {
  const { sealed = '' } = draft;
  const changes = openParcel<Draft['changes']>(await deriveKey(password, recipeOfParcel(sealed) ?? ''), sealed);
  return changes ? { ...draft, changes, sealed: undefined } : null;
}
