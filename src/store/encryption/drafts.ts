import { NotexError } from '../../model/errors.js';
import type { Snapshot } from '../../model/note/note.js';
import { deriveKey } from '../../system/cipher.js';
import { openParcel, recipeOfParcel } from '../../system/drop-box.js';
import { sealValue } from '../../system/envelope.js';
import type { Draft } from '../document/drafts.js';
import { keyToWrite } from './contents.js';

/** What is typed into an encrypted note is kept under that note's key. */
export function sealDraft(draft: Draft, base: Snapshot | undefined): Draft {
  const key = base && keyToWrite(base);
  return key ? { ...draft, changes: [], sealed: sealValue(key, draft.changes) } : draft;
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
