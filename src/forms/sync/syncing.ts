import { mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { plural, t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import type { Document } from '../../store/document/document.js';
import { readSyncState } from '../../store/records/ledger.js';
import { syncDocument, type SyncOptions } from '../../sync/sync.js';
import { expandPath } from '../../system/directories.js';
import { message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { asFolder, browse } from '../file-browser.js';
import type { Host } from '../form.js';

export async function runSync(host: Host, document: Document, options: SyncOptions = {}): Promise<void> {
  const title = t('Syncing {name}', { name: document.name });
  const { sent, received, conflicts, isIncomplete } = await host.withProgress(title, (progress) =>
    syncDocument(document, options, progress),
  );
  if (isIncomplete)
    throw new NotexError(
      'sync-incomplete',
      'The sync of {name} is incomplete: some of its files have not arrived yet. Sync again later.',
      {
        name: document.name,
      },
    );
  if (conflicts > 0) {
    const key = host.keyOf('sync.conflict');
    host.say(
      plural(
        conflicts,
        'Synced. {count} note has a conflict: {key} shows it.',
        'Synced. {count} notes have conflicts: {key} shows them.',
        { key },
      ),
      'warning',
    );
  } else if (host.settings.syncSummary)
    host.say(t('Synced: {sent} sent, {received} received.', { sent, received }), 'good');
}

export async function chooseFolderAndSync(host: Host, document: Document): Promise<void> {
  document.requireWritable();
  const start = asFolder(readSyncState(document)?.folder ?? homedir());
  const folder = await browse(host, {
    title: t('Sync through a folder that your devices share'),
    start,
    wants: 'folder',
  });
  if (folder === null) return;
  mkdirSync(folder, { recursive: true });
  await runSync(host, document, { folder });
}

/** Through the document's own folder, or the one in the settings, or one that the user is asked for. */
export function syncNow(host: Host, document: Document): Promise<void> {
  const { syncFolder } = host.settings;
  if (readSyncState(document)) return runSync(host, document);
  return syncFolder === ''
    ? chooseFolderAndSync(host, document)
    : runSync(host, document, { folder: expandPath(syncFolder) });
}

export async function refillFolder(host: Host, document: Document): Promise<void> {
  const text = t(
    'Write all of {name} to its sync folder again? This is for a folder that was emptied on purpose, not one that is only not mounted.',
    { name: document.name },
  );
  if (await confirm(host, t('Fill the sync folder'), [message(text)], t('Fill')))
    await runSync(host, document, { reset: true });
}
