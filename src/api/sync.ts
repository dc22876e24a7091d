import { t } from '../i18n/translate.js';
import type { Progress } from '../model/progress.js';
import type { Document } from '../store/document/document.js';
import { readSyncState } from '../store/records/ledger.js';
import type { SyncOptions, SyncResult } from '../sync/sync.js';
import { expandPath } from '../system/directories.js';

export type { SyncOptions } from '../sync/sync.js';
export { hasUnsent, readSyncState } from '../store/records/ledger.js';

export interface SyncReport extends Omit<SyncResult, 'ignored' | 'isRaised'> {
  /** What the user must be told, however quiet the sync is meant to be. */
  readonly warnings: readonly string[];
}

/** Where a sync goes if no folder is named: the document's own, or else the one of the setting `syncFolder`. */
export function usualFolder(document: Document, setting: string): string | undefined {
  return readSyncState(document)?.folder ?? (setting === '' ? undefined : expandPath(setting));
}

/** Takes in what the folder has, merges, and writes what it lacks. Stopped at any point, it finishes on the next run. */
export async function sync(document: Document, options: SyncOptions, progress: Progress): Promise<SyncReport> {
  const { syncDocument } = await import('../sync/sync.js');
  const { ignored, isRaised, ...result } = await syncDocument(document, options, progress);
  const warnings = ignored.map((path) => t('{path} was not written by notex, and is passed over.', { path }));
  if (isRaised)
    warnings.push(
      t(
        'The sync folder now has a newer format. Update notex on your other devices: they cannot sync until then, but lose nothing.',
      ),
    );
  return { ...result, warnings };
}
