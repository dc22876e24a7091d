import { resolveReference } from '../../api/input/references.js';
import { noteJson } from '../../api/json.js';
import { readNote } from '../../api/notes.js';
import { changePassword, decryptNote, encryptionWarnings, encryptNote, requireEncryptable } from '../../api/secrets.js';
import { t } from '../../i18n/translate.js';
import { command } from '../command.js';
import { asLines, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { unlock, unlockedNote } from '../unlocking.js';
import { REF } from './reference.js';

const NEW_PASSWORD = { value: 'FILE', help: t('Take the new password from the first line of a file') };

const encrypt = command({
  name: 'encrypt',
  summary: t("Encrypt a note's text and attachments, or change its password; erases its history"),
  arguments: { ref: REF },
  options: { 'new-password-file': NEW_PASSWORD },
  examples: ['notex encrypt Bank', 'notex encrypt Bank --note-password-file old.txt --new-password-file new.txt'],
  async run({ ref }, context) {
    const { passwords } = context;
    const document = await context.writableDocument();
    const id = resolveReference(document, ref);
    requireEncryptable(document, id);
    const { title, encrypted } = readNote(document, id).state;
    await unlock(document, id, passwords, 'required');
    const password = await passwords.choose(title, 'new-password-file', encrypted ? undefined : 'note-password-file');
    const result = await withProgress(t('Encrypting'), (progress) => encryptNote(document, id, password, progress));
    for (const warning of encryptionWarnings(result)) warn(warning);
    const line = encrypted
      ? t('"{title}" has a new password.', { title })
      : t('"{title}" is encrypted. Its title, date, tags and tasks stay readable.', { title });
    return { json: () => noteJson(document, id), text: () => asLines([line]) };
  },
});

const decrypt = command({
  name: 'decrypt',
  summary: t("Remove a note's password"),
  arguments: { ref: REF },
  options: {},
  examples: ['notex decrypt Bank'],
  async run({ ref }, context) {
    const document = await context.writableDocument();
    const id = await unlockedNote(context, ref);
    await withProgress(t('Decrypting'), (progress) => decryptNote(document, id, progress));
    const line = t('"{title}" is no longer encrypted.', { title: readNote(document, id).state.title });
    return { json: () => noteJson(document, id), text: () => asLines([line]) };
  },
});

const passwordCommand = command({
  name: 'password',
  summary: t('Set, change or remove the password of the whole document'),
  arguments: {},
  options: {
    'new-password-file': NEW_PASSWORD,
    remove: { excludes: ['new-password-file'], help: t('Store the document unencrypted again') },
  },
  examples: ['notex password', 'notex password --password-file old.txt --new-password-file new.txt'],
  async run({ remove }, context) {
    const document = await context.writableDocument();
    const { name, path } = document;
    const isPlain = document.password === null;
    const password = remove
      ? null
      : await context.passwords.choose(name, 'new-password-file', isPlain ? 'password-file' : undefined);
    const label = remove ? t('Decrypting') : t('Encrypting');
    await withProgress(label, (progress) => changePassword(document, password, progress));
    const line = remove
      ? t('{name} no longer has a password.', { name })
      : t('{name} has a new password. Without it, nobody can open the document.', { name });
    return { json: () => ({ path, encrypted: !remove }), text: () => asLines([line]) };
  },
});

export const commands = [encrypt, decrypt, passwordCommand];
