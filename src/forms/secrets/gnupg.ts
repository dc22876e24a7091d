import { t } from '../../i18n/translate.js';
import { abbreviatePath, ownFile } from '../../system/directories.js';
import { decryptFile, encryptFile, listRecipients } from '../../system/gnupg.js';
import { readRemembered, writeJson } from '../../system/json-file.js';
import { matching, pick } from '../../widgets/picker.js';
import { asFolder, browse } from '../file-browser.js';
import type { Host } from '../form.js';

const memory = () => ownFile('state', 'gnupg.json');

export async function encryptAnyFile(host: Host): Promise<void> {
  const recipients = await listRecipients();
  const path = await browse(host, {
    title: t('Encrypt a file with GnuPG'),
    start: asFolder(process.cwd()),
    wants: 'file',
  });
  if (path === null) return;
  const items = recipients.map(({ fingerprint, name }) => ({
    value: fingerprint,
    label: name,
    detail: fingerprint.slice(-8),
  }));
  const { recipient: last } = readRemembered(memory());
  const recipient = await pick(host, {
    title: t('Encrypt it for'),
    hint: t('Type part of a name'),
    empty: t('No such key. Make or import one with GnuPG first.'),
    items: (typed) => matching(items, typed),
    startsAt: (fingerprint) => fingerprint === last,
  });
  if (recipient === null) return;
  const written = await host.withProgress(t('Encrypting'), (progress) => encryptFile(path, recipient, progress));
  writeJson(memory(), { recipient });
  host.say(t('Wrote {path}. The original is still there.', { path: abbreviatePath(written) }), 'good');
}

export async function decryptAnyFile(host: Host): Promise<void> {
  const start = asFolder(process.cwd());
  const path = await browse(host, {
    title: t('Decrypt a file with GnuPG'),
    start,
    wants: 'file',
    favours: /\.(pgp|gpg|asc)$/i,
  });
  if (path === null) return;
  // GnuPG may ask for a passphrase on the terminal.
  const written = await host.suspend(() => decryptFile(path));
  host.say(t('Wrote {path}. The original is still there.', { path: abbreviatePath(written) }), 'good');
}
