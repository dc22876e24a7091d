import { existsSync, realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { plural, t } from '../i18n/translate.js';
import { NotexError } from '../model/errors.js';
import type { Progress } from '../model/progress.js';
import type { Document } from '../store/document/document.js';
import { changeIdentity } from '../store/document/identity.js';
import { readSyncState } from '../store/records/ledger.js';
import type { SyncOptions, SyncResult } from '../sync/sync.js';
import { expandPath } from '../system/directories.js';
import { isCopy } from './workspace.js';

export type { SyncOptions } from '../sync/sync.js';
export { hasUnsent, readSyncState } from '../store/records/ledger.js';

export interface SyncReport extends Omit<SyncResult, 'ignored' | 'isRaised' | 'healed' | 'kept' | 'losses'> {
  /** What the user must be told, however quiet the sync is meant to be. */
  readonly warnings: readonly string[];
}

/** Where a sync goes if no folder is named: the document's own, or else the one of the setting `syncFolder`. */
export function usualFolder(document: Document, setting: string): string | undefined {
  return readSyncState(document)?.folder ?? (setting === '' ? undefined : expandPath(setting));
}

export interface SyncRequest extends SyncOptions {
  /** A copy syncs only if the user has `agreed`, or, where nobody can be asked, `unasked` once its file has been kept. */
  readonly join?: 'agreed' | 'unasked' | undefined;
}

/** What syncing a copy will do, for the user to agree to. */
export function copyWarning({ name }: Document): string {
  return t(
    '{name} is a copy of another document. A sync repeats in it whatever has been deleted or erased since, and sends what it has to the sync folder.',
    { name },
  );
}

async function joinCopy(document: Document, { join }: SyncRequest, progress: Progress): Promise<string[]> {
  if (join === 'agreed') return [];
  if (join === undefined) throw new NotexError('is-copy', '{cause}', { cause: copyWarning(document) });
  const { backUp, keptPath } = await import('../store/maintenance/files.js');
  const path = keptPath(document.path, 'before-sync');
  await backUp(document, path, progress);
  return [`${copyWarning(document)} ${t('As it was before, it is kept as {path}.', { path })}`];
}

function isInOwnSyncFolder(document: Document): boolean {
  const folder = readSyncState(document)?.folder;
  return folder !== undefined && existsSync(folder) && document.path.startsWith(realpathSync(folder) + sep);
}

/** Takes in what the folder has, merges, and writes what it lacks. Stopped at any point, it finishes on the next run. */
export async function sync(document: Document, options: SyncRequest, progress: Progress): Promise<SyncReport> {
  const hasFolder = (options.folder ?? readSyncState(document)) !== undefined;
  const copied = hasFolder && isCopy(document) ? await joinCopy(document, options, progress) : [];
  const { syncDocument } = await import('../sync/sync.js');
  const { ignored, isRaised, healed, kept, losses, ...result } = await syncDocument(document, options, progress);
  const warnings = ignored.map((path) => t('{path} was not written by notex, and is passed over.', { path }));
  if (isCopy(document)) await document.write(() => changeIdentity(document.sql, { role: 'original' }), progress);
  if (healed > 0)
    warnings.push(
      plural(
        healed,
        '{count} damaged note has got back what it had lost.',
        '{count} damaged notes have got back what they had lost.',
      ),
    );
  if (kept > 0)
    warnings.push(
      plural(
        kept,
        '{count} deleted note was kept, because it or its list was moved or linked meanwhile.',
        '{count} deleted notes were kept, because they or their lists were moved or linked meanwhile.',
      ),
    );
  if (losses.length > 0) warnings.push(t('The sync folder does not have these either:'), ...losses);
  if (isRaised)
    warnings.push(
      t(
        'The sync folder now has a newer format. Update notex on your other devices: they cannot sync until then, but lose nothing.',
      ),
    );
  if (isInOwnSyncFolder(document))
    warnings.push(
      t('{path} is inside its own sync folder, where a program that copies the folder can damage it. Move it out.', {
        path: document.path,
      }),
    );
  return { ...result, warnings: [...copied, ...warnings] };
}
