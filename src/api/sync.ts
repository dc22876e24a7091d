import { existsSync, realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { plural, t } from '../i18n/translate.js';
import { NotexError } from '../model/errors.js';
import { Cancelled, type Progress } from '../model/progress.js';
import type { Document } from '../store/document/document.js';
import { changeIdentity } from '../store/document/identity.js';
import { readSyncState } from '../store/records/ledger.js';
import type { SyncOptions, SyncResult } from '../sync/sync.js';
import { isCopy } from './workspace.js';

export type { SyncOptions } from '../sync/sync.js';
export type { Access } from '../sync/connect.js';
export { folderAddress, isRemote } from '../sync/address.js';
export { hasUnsent, readSyncState } from '../store/records/ledger.js';

export interface SyncReport extends Omit<
  SyncResult,
  'ignored' | 'isRaised' | 'healed' | 'kept' | 'losses' | 'started'
> {
  /** What the user must be told, however quiet the sync is meant to be. */
  readonly warnings: readonly string[];
}

/** Where a sync goes if no folder is named: the document's own, or else the one of the setting `syncFolder`. */
export function usualFolder(document: Document, setting: string): string | undefined {
  return readSyncState(document)?.folder ?? (setting === '' ? undefined : setting);
}

/** What a sync would mix, for the user to agree to. */
export interface Joining {
  readonly what: 'copy' | 'unrelated';
  readonly warning: string;
}

export interface SyncRequest extends Omit<SyncOptions, 'beforeJoining'> {
  /**
   * A copy, or a document that has no note in common with the folder, syncs only if the user has `agreed`; or, where
   * nobody can be asked, `unasked` once its file has been kept; or if this function, which asks, does not throw.
   */
  readonly join?: 'agreed' | 'unasked' | ((joining: Joining) => Promise<void>) | undefined;
}

function copyWarning({ name }: Document): string {
  return t(
    '{name} is a copy of another document. A sync repeats in it whatever has been deleted or erased since, and sends what it has to the sync folder.',
    { name },
  );
}

function unrelatedWarning({ name }: Document, path: string): string {
  return t(
    '{name} has no note in common with the document in {path}. A sync joins the two for good: each gets all the notes of the other, on every device.',
    { name, path },
  );
}

/** Returns what the user must be told afterwards. */
async function allowJoining(document: Document, { join }: SyncRequest, joining: Joining, progress: Progress) {
  const { what, warning } = joining;
  if (join === undefined)
    throw new NotexError(what === 'copy' ? 'is-copy' : 'unrelated-documents', '{cause}', { cause: warning });
  if (typeof join === 'function') {
    await join(joining).catch((error: unknown) => {
      if (!(error instanceof Cancelled)) throw error;
      throw what === 'copy'
        ? new NotexError('cancelled', 'Nothing was synced.')
        : new NotexError(
            'cancelled',
            'Nothing was synced. To keep the two apart, give this document another name, or another folder.',
          );
    });
  }
  if (join !== 'unasked') return [];
  const { backUp, keptPath } = await import('../store/maintenance/files.js');
  const path = keptPath(document.path, 'before-sync');
  await backUp(document, path, progress);
  return [`${warning} ${t('As it was before, it is kept as {path}.', { path })}`];
}

/** The document no longer syncs. Returns the folder that it had, which stays as it is. */
export async function stopSyncing(document: Document, progress: Progress): Promise<string | undefined> {
  const folder = readSyncState(document)?.folder;
  if (folder === undefined) return undefined;
  const { inSession } = await import('../sync/session.js');
  await inSession(document, progress, (session) => session.step((_, ledger) => ledger.forgetFolder()));
  return folder;
}

function isInOwnSyncFolder(document: Document): boolean {
  const folder = readSyncState(document)?.folder;
  return folder !== undefined && existsSync(folder) && document.path.startsWith(realpathSync(folder) + sep);
}

/** Takes in what the folder has, merges, and writes what it lacks. Stopped at any point, it finishes on the next run. */
export async function sync(document: Document, options: SyncRequest, progress: Progress): Promise<SyncReport> {
  const warnings: string[] = [];
  const allow = async (joining: Joining) => {
    warnings.push(...(await allowJoining(document, options, joining, progress)));
  };
  const hasFolder = (options.folder ?? readSyncState(document)) !== undefined;
  if (hasFolder && isCopy(document)) await allow({ what: 'copy', warning: copyWarning(document) });
  const beforeJoining =
    options.join === 'agreed'
      ? undefined
      : (path: string) => allow({ what: 'unrelated', warning: unrelatedWarning(document, path) });
  const { syncDocument } = await import('../sync/sync.js');
  const { ignored, isRaised, healed, kept, losses, started, created, ...result } = await syncDocument(
    document,
    { ...options, beforeJoining },
    progress,
  );
  for (const path of ignored) warnings.push(t('{path} was not written by notex, and is passed over.', { path }));
  if (created !== undefined)
    warnings.push(
      t('There was no folder {path}, so it has been made. If you meant one that your other devices use, name that.', {
        path: created,
      }),
    );
  if (started)
    warnings.push(
      t(
        '{name} is new to this sync folder, and has started {path}. The documents already there are: {others}. To sync with one of those instead, name its folder.',
        { name: document.name, path: started.path, others: started.others.join(', ') },
      ),
    );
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
  return { ...result, warnings };
}
