import { basename } from 'node:path';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import type { Progress } from '../../model/progress.js';
import { randomId } from '../../store/db/ids.js';
import { FORMAT, formatOf } from '../../store/db/migrations.js';
import type { Document } from '../../store/document/document.js';
import { changeIdentity, hasBorrowedId, readIdentity } from '../../store/document/identity.js';
import { readSyncState } from '../../store/records/ledger.js';
import { restoreLocalState } from '../../store/replication/local-state.js';
import { listBackups, type BackupState } from '../../sync/backup/state.js';
import { localStateOf } from '../../sync/backup/update.js';
import { withTransport } from '../../sync/connect.js';
import { fetchAll, keysToRead } from '../../sync/fetch.js';
import { missingFolder, SyncFolder } from '../../sync/folder.js';
import { FolderKeys } from '../../sync/keys.js';
import { inSession } from '../../sync/session.js';
import { readSettings } from '../../system/settings.js';
import { isCopy } from '../workspace.js';
import { existingBackup } from './backup.js';

/** A file whose identity was lost to damage is taken to be the one that was last backed up from its path. */
function backupToHealFrom(document: Document): BackupState | undefined {
  const identity = readIdentity(document.sql);
  if (identity) return hasBorrowedId(identity, document.path, document.password) ? undefined : existingBackup(identity);
  // One of format 1 may never have had any.
  return formatOf(document.sql) < FORMAT ? undefined : listBackups(readSettings().settings.backup, document.path)[0];
}

async function healFromBackup(document: Document, state: BackupState, progress: Progress): Promise<void> {
  const folder = await SyncFolder.at(state.folder, document.path, progress);
  const keys = await keysToRead(folder, document.password);
  const local = localStateOf(state, keys.current);
  await document.write(() => {
    changeIdentity(document.sql, { id: basename(state.folder), backup: state.folder });
    if (local) restoreLocalState(document.sql, local);
  }, progress);
  await inSession(document, progress, (session) => fetchAll(session, folder, keys));
}

/**
 * Fetches what a repaired document lacks from its automatic backup and its sync folder. A source that cannot be read
 * is a warning. Returns whether a later sync may bring more.
 */
export async function heal(document: Document, progress: Progress, warn: (line: string) => void): Promise<boolean> {
  const state = backupToHealFrom(document);
  // The folder would bring a copy the very erasures that it may be kept against.
  const maySync = !isCopy(document);
  const from = async (path: string, fetch: () => Promise<unknown>) => {
    await fetch().catch((error: unknown) =>
      warn(t('Nothing could be fetched from {path}. {cause}', { path, cause: describeError(error) })),
    );
  };
  if (state) await from(state.folder, () => healFromBackup(document, state, progress));
  await document.write(() => changeIdentity(document.sql, { generation: randomId() }), progress);
  const sync = readSyncState(document);
  if (sync && maySync) {
    await from(sync.folder, () =>
      withTransport(sync.folder, {}, progress, async (transport) => {
        const folder = await SyncFolder.open(transport, sync.name, document.path, progress);
        if (!folder.entries) throw missingFolder(folder.path);
        const keys = new FolderKeys(document.password, sync.keys);
        await inSession(document, progress, (session) => fetchAll(session, folder, keys));
      }),
    );
  }
  return sync !== undefined;
}
