import { changePassword } from '../../api/secrets.js';
import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { hasCode } from '../../model/errors.js';
import { Choice, GAP } from '../../widgets/controls.js';
import type { Host } from '../form.js';
import { askNewPassword, askPassword } from './passwords.js';

/** `unlock` is given each password that the user tries. False if they give up. */
export function askToUnlock(host: Host, { name }: Document, unlock: (password: string) => void): Promise<boolean> {
  const question = { title: t('Unlock'), text: t('The document {name} is encrypted.', { name }), action: t('Unlock') };
  return askPassword(host, question, (password) => {
    try {
      unlock(password);
      return true;
    } catch (error) {
      if (hasCode(error, 'wrong-password')) return false;
      throw error;
    }
  });
}

/** Sets, changes or removes the password of a whole document. */
export async function askDocumentPassword(host: Host, document: Document): Promise<void> {
  const { name, password: present } = document;
  const title = t('Password of {name}', { name });
  document.requireWritable();
  const wish = new Choice(
    [
      { value: 'change', label: t('Change it') },
      { value: 'remove', label: t('Remove it') },
    ],
    'change',
  );
  const proof = { title, text: t('Type the present password.'), action: t('Go on'), more: [GAP, wish] };
  if (present !== null && !(await askPassword(host, proof, (typed) => typed.normalize() === present.normalize())))
    return;

  const text = t('All of the file is encrypted, and its sync folder too. Other devices will need the same password.');
  const next = wish.value === 'remove' ? null : await askNewPassword(host, { title, text, action: t('Encrypt') });
  if (next === null && wish.value === 'change') return;
  await host.withProgress(t('Writing the document anew'), (progress) => changePassword(document, next, progress));
  host.say(
    next === null ? t('{name} no longer has a password.', { name }) : t('The password of {name} is set.', { name }),
    'good',
  );
}
