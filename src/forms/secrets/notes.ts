import { isLocked, readNote } from '../../api/notes.js';
import { decryptNote, encryptionWarnings, encryptNote, unlockNote } from '../../api/secrets.js';
import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { hasCode } from '../../model/errors.js';
import type { NoteId } from '../../model/note/note.js';
import { Choice, GAP, message } from '../../widgets/controls.js';
import { confirm, inform } from '../../widgets/dialog.js';
import type { Host } from '../form.js';
import { shortTitle } from '../wording.js';
import { askNewPassword, askPassword } from './passwords.js';

/** Asks for an encrypted note's password. False if the user gives up. */
async function unlock(host: Host, document: Document, id: NoteId, text: string): Promise<boolean> {
  let needsAnother = false;
  const attempt = async (password: string) => {
    try {
      const unlocked = await host.withProgress(t('Unlocking'), (progress) =>
        unlockNote(document, id, password, progress),
      );
      if (unlocked.wasMixed)
        host.say(t('A version from another device is now encrypted together with this one.'), 'warning');
      needsAnother = unlocked.needsAnother;
      return true;
    } catch (error) {
      if (hasCode(error, 'wrong-password')) return false;
      throw error;
    }
  };
  if (!(await askPassword(host, { title: t('Unlock'), text, action: t('Unlock') }, attempt))) return false;
  if (needsAnother)
    await unlock(host, document, id, t('It also holds a version under another password. Esc leaves that one locked.'));
  return true;
}

/** True once the note can be read: at once, unless it is locked. */
export async function ensureUnlocked(host: Host, document: Document, id: NoteId): Promise<boolean> {
  if (!isLocked(readNote(document, id))) return true;
  return unlock(host, document, id, t('"{title}" is encrypted.', { title: shortTitle(document, id) }));
}

/** For text that was typed into a note while it was plain. False if the user gives up. */
export function unlockToSave(host: Host, document: Document, id: NoteId): Promise<boolean> {
  const text = t(
    '"{title}" has been encrypted while you were editing it. Your text is only in memory, and is saved encrypted once you give the password.',
    { title: shortTitle(document, id) },
  );
  return unlock(host, document, id, text);
}

export async function confirmPlainCopy(host: Host, document: Document, id: NoteId): Promise<boolean> {
  if (!(await ensureUnlocked(host, document, id))) return false;
  const text = t(
    'This is encrypted, but the other program needs it as a plain file on the disk, where traces of it can stay.',
  );
  return confirm(host, t('Plain text on the disk'), [message(text)], t('Go on'));
}

async function encrypt(host: Host, document: Document, id: NoteId, text: string): Promise<void> {
  const password = await askNewPassword(host, { title: t('Encrypt'), text, action: t('Encrypt') });
  if (password === null) return;
  const result = await host.withProgress(t('Encrypting'), (progress) => encryptNote(document, id, password, progress));
  host.say(t('"{title}" is encrypted and locked.', { title: shortTitle(document, id) }), 'good');
  const warnings = encryptionWarnings(result);
  if (warnings.length > 0) await inform(host, t('Encrypted'), warnings.join(' '));
}

/** Encrypts a plain note; decrypts an encrypted one, or changes its password. */
export async function changeEncryption(host: Host, document: Document, id: NoteId): Promise<void> {
  document.requireWritable();
  const title = shortTitle(document, id);
  const erases = t('Its earlier versions are erased, and this cannot be undone.');
  if (!readNote(document, id).state.encrypted) {
    const covers = t(
      'The text and attachments of "{title}" are encrypted. Its title, date, tags and tasks stay readable.',
      { title },
    );
    return encrypt(host, document, id, `${covers} ${erases}`);
  }
  if (!(await ensureUnlocked(host, document, id))) return;
  const wish = new Choice(
    [
      { value: 'decrypt', label: t('Decrypt it for good') },
      { value: 'change', label: t('Change its password') },
    ],
    'decrypt',
  );
  if (
    !(await confirm(host, t('Encryption'), [message(t('"{title}" is encrypted.', { title })), GAP, wish], t('Go on')))
  )
    return;
  if (wish.value === 'change') return encrypt(host, document, id, erases);
  await host.withProgress(t('Decrypting'), (progress) => decryptNote(document, id, progress));
  host.say(t('"{title}" is no longer encrypted.', { title }), 'good');
}
