import { resolveReference } from '../api/input/references.js';
import { isLocked, isLockedSince, readNote, type Revision } from '../api/notes.js';
import type { Document } from '../api/workspace.js';
import { t } from '../i18n/translate.js';
import type { NoteId } from '../model/note/note.js';
import type { Context } from './context.js';
import { warn } from './output.js';
import type { Passwords } from './passwords.js';
import { withProgress } from './progress.js';

/** What to do with no password file: fail if nobody can be asked, ask only a person, or leave the note locked. */
export type Need = 'required' | 'wanted' | 'optional';

const OPTION = 'note-password-file';

async function firstPasswords(passwords: Passwords, title: string, need: Need): Promise<string[]> {
  if (passwords.has(OPTION)) return passwords.given(OPTION);
  if (need === 'required') return [await passwords.ask(title, OPTION)];
  if (need === 'optional' || !passwords.isConversation) return [];
  const typed = await passwords.ask(title, OPTION, t('Password for "{title}" (Enter leaves it locked): ', { title }));
  return typed === '' ? [] : [typed];
}

/** Unlocks a note for the rest of the command. One that is not encrypted needs nothing. */
export async function unlock(document: Document, id: NoteId, passwords: Passwords, need: Need): Promise<void> {
  const note = readNote(document, id);
  if (!isLocked(note)) return;
  const { title } = note.state;
  const pending = await firstPasswords(passwords, title, need);
  const { unlockNote } = await import('../api/secrets.js');
  for (let password = pending.shift(); password !== undefined; password = pending.shift()) {
    const { wasMixed, hasCollided, needsAnother } = await withProgress(t('Unlocking'), (progress) =>
      unlockNote(document, id, password, progress),
    );
    if (wasMixed) warn(t('"{title}" held a version from elsewhere, which is now encrypted with the rest.', { title }));
    if (hasCollided)
      warn(t('"{title}" was edited on two devices, and the edits collide. Its text holds both.', { title }));
    if (!needsAnother) return;
    if (pending.length > 0) continue;
    warn(t('"{title}" also holds a version under another password.', { title }));
    const typed = passwords.isConversation ? await passwords.ask(title, OPTION, t('That password, or Enter: ')) : '';
    if (typed !== '') pending.push(typed);
  }
}

/** Unlocks a note that has been encrypted since the plain version `base`, so that a text made from that can be saved. */
export async function unlockToSave(document: Document, base: Revision, passwords: Passwords): Promise<void> {
  if (!isLockedSince(document, base)) return;
  warn(t('"{title}" has been encrypted meanwhile. Your text needs its password.', { title: base.state.title }));
  await unlock(document, base.note, passwords, 'required');
}

/** The note that `reference` names, for a command that needs its text or attachments. */
export async function unlockedNote(context: Context, reference: string): Promise<NoteId> {
  const document = await context.document();
  const id = resolveReference(document, reference);
  await unlock(document, id, context.passwords, 'required');
  return id;
}
