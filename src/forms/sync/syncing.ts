import { mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { isRemote, readSyncState, stopSyncing, usualFolder } from '../../api/sync.js';
import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { asFolder, browse } from '../file-browser.js';
import type { Host } from '../form.js';
import { startSync } from './background.js';
import { sshAddressIn } from './ssh-address.js';
import { cancelSync, syncStatusOf } from './state.js';

export async function chooseFolderAndSync(host: Host, document: Document): Promise<void> {
  document.requireWritable();
  const usual = readSyncState(document)?.folder ?? homedir();
  const folder = await browse(host, {
    title: t('Sync through a shared folder, or HOST:PATH over SSH'),
    start: isRemote(usual) ? usual : asFolder(usual),
    wants: 'folder',
    remote: sshAddressIn,
  });
  if (folder === null) return;
  if (!isRemote(folder)) mkdirSync(folder, { recursive: true });
  startSync(host, document, { folder }, 'by hand');
}

/** Through the document's own folder, or the one in the settings, or one that the user is asked for. */
export async function syncNow(host: Host, document: Document): Promise<void> {
  const status = syncStatusOf(document);
  const { unanswered, running } = status;
  status.unanswered = undefined;
  const folder = usualFolder(document, host.settings.syncFolder);
  if (unanswered || running || folder !== undefined) startSync(host, document, unanswered ?? { folder }, 'by hand');
  else await chooseFolderAndSync(host, document);
}

export async function refillFolder(host: Host, document: Document): Promise<void> {
  const text = t(
    'Write all of {name} to its sync folder again? This is for a folder that was emptied on purpose, not one that is only not mounted.',
    { name: document.name },
  );
  if (await confirm(host, t('Fill the sync folder'), [message(text)], t('Fill')))
    startSync(host, document, { reset: true }, 'by hand');
}

export async function forgetFolder(host: Host, document: Document): Promise<void> {
  const names = { name: document.name, path: readSyncState(document)?.folder ?? '' };
  const text = t('Stop syncing {name}? What is in {path} stays there.', names);
  if (!(await confirm(host, t('Forget the sync folder'), [message(text)], t('Forget')))) return;
  await cancelSync(document);
  await host.withProgress(t('Forget the sync folder'), (progress) => stopSyncing(document, progress));
  const status = syncStatusOf(document);
  status.failure = status.unanswered = undefined;
  host.say(t('{name} no longer syncs. What is in {path} stays there.', names));
}
