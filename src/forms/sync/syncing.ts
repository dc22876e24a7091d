import { mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { copyWarning, readSyncState, sync, usualFolder, type SyncOptions } from '../../api/sync.js';
import { isCopy, type Document } from '../../api/workspace.js';
import { plural, t } from '../../i18n/translate.js';
import { hasCode, NotexError } from '../../model/errors.js';
import { message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { showText } from '../../widgets/pager.js';
import { asFolder, browse } from '../file-browser.js';
import type { Host } from '../form.js';

/** Syncs, and tells how it went. With `isQuiet`, warnings open no window, and are named in the status line. */
export async function runSync(
  host: Host,
  document: Document,
  options: SyncOptions = {},
  isQuiet = false,
): Promise<void> {
  const title = t('Syncing {name}', { name: document.name });
  if (isCopy(document) && !(await confirm(host, t('Sync a copy'), [message(copyWarning(document))], t('Sync')))) return;
  const { sent, received, conflicts, isIncomplete, warnings } = await host
    .withProgress(title, (progress) => sync(document, { ...options, join: 'agreed' }, progress))
    .catch((error: unknown) => {
      // The hint for this code names a command that fills the document's own folder, and no other.
      const isOwnFolder = options.folder === undefined || options.folder === readSyncState(document)?.folder;
      throw hasCode(error, 'sync-folder-incomplete') && !isOwnFolder
        ? new NotexError('failed', error.template, error.data)
        : error;
    });
  if (warnings.length > 0 && !isQuiet)
    await showText(host, title, [plural(warnings.length, '{count} warning:', '{count} warnings:'), ...warnings]);
  if (isIncomplete)
    throw new NotexError(
      'sync-incomplete',
      'The sync of {name} is incomplete: some of its files have not arrived yet. Sync again later.',
      {
        name: document.name,
      },
    );
  const remarks = [
    conflicts > 0 &&
      plural(
        conflicts,
        'Synced. {count} note has a conflict: {key} shows it.',
        'Synced. {count} notes have conflicts: {key} shows them.',
        { key: host.keyOf('sync.conflict') },
      ),
    warnings.length > 0 &&
      plural(warnings.length, '{count} sync warning: {key} shows it.', '{count} sync warnings: {key} shows them.', {
        key: host.keyOf('sync.now'),
      }),
  ].filter(Boolean);
  if (remarks.length > 0) host.say(remarks.join(' '), 'warning');
  else if (host.settings.syncSummary)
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
  const folder = usualFolder(document, host.settings.syncFolder);
  return folder === undefined ? chooseFolderAndSync(host, document) : runSync(host, document, { folder });
}

export async function refillFolder(host: Host, document: Document): Promise<void> {
  const text = t(
    'Write all of {name} to its sync folder again? This is for a folder that was emptied on purpose, not one that is only not mounted.',
    { name: document.name },
  );
  if (await confirm(host, t('Fill the sync folder'), [message(text)], t('Fill')))
    await runSync(host, document, { reset: true });
}
