import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { sameValue } from '../../model/note/note.js';
import { Cancelled, type Progress } from '../../model/progress.js';
import { localDate, localTime } from '../../model/time/dates.js';
import { tryRead } from '../../store/db/damage.js';
import type { Document } from '../../store/document/document.js';
import { changeIdentity, hasBorrowedId, readIdentity, type Identity } from '../../store/document/identity.js';
import { positionOf } from '../../store/replication/position.js';
import { backupRoot, listBackups, readBackupState, type BackupState } from '../../sync/backup/state.js';
import { abbreviatePath, isSameFile } from '../../system/directories.js';
import { readSettings } from '../../system/settings.js';
import { isCopy } from '../workspace.js';

/** A command brings a backup up to date if it is this far behind. */
const DUE_AFTER_MS = 60 * 60_000;

/** After an erasure only; also if it is `DUE_AFTER_MS` behind; or whenever it is behind at all. */
export type Urgency = 'erased' | 'due' | 'behind';

export interface BackupStatus {
  /** Null if backups are turned off, or the file is a copy or has never been written by this version. */
  readonly folder: string | null;
  /** When it was last brought up to date. Null if there is none yet. */
  readonly time: number | null;
  readonly isBehind: boolean;
}

function ownIdentity({ sql, path, password }: Document): Identity | undefined {
  const identity = readIdentity(sql);
  return identity && !hasBorrowedId(identity, path, password) ? identity : undefined;
}

/** The backup that a document has now, wherever that is. */
export function existingBackup({ id, backup }: Identity): BackupState | undefined {
  const roots = [backupRoot(readSettings().settings.backup), backupRoot(true)];
  // A document from another hand may name any folder, so only one with its id counts.
  const folders = [
    backup !== undefined && basename(backup) === id && backup,
    ...roots.map((root) => root !== null && join(root, id)),
  ];
  return folders.flatMap((folder) => (folder && readBackupState(folder)) || [])[0];
}

function inspect(document: Document) {
  const identity = document.isLocked ? undefined : ownIdentity(document);
  const root = backupRoot(readSettings().settings.backup);
  const state = identity && existingBackup(identity);
  const folder = identity && root !== null ? join(root, identity.id) : null;
  const position = positionOf(document.sql);
  const isBehind =
    position.commit === null ||
    state?.folder !== folder ||
    state.path !== document.path ||
    !sameValue(state.position, position);
  const holdsErased =
    state !== undefined &&
    (state.position.erasures !== position.erasures || state.position.generation !== position.generation);
  return { identity, state, folder, isBehind, holdsErased };
}

export function backupStatus(document: Document): BackupStatus {
  const { state, folder, isBehind } = inspect(document);
  return { folder: state?.folder ?? folder, time: state?.time ?? null, isBehind };
}

/** Whether `keepBackup` has anything to do. It loads nothing, and reads little. */
export function needsBackup(document: Document, urgency: Urgency): boolean {
  if (document.hasErased || urgency === 'erased') return document.hasErased;
  // Damage is for the command that meets it to report.
  const { state, folder, isBehind, holdsErased } = tryRead(() => inspect(document)) ?? {};
  if (holdsErased) return true;
  if (!folder || !isBehind) return false;
  return urgency === 'behind' || state?.folder !== folder || Math.abs(Date.now() - state.time) > DUE_AFTER_MS;
}

async function update(document: Document, progress: Progress): Promise<{ state?: BackupState; warnings: string[] }> {
  const { identity, state: before, folder: wanted } = inspect(document);
  // One that was turned off is still rid of what has been erased.
  const folder = wanted ?? before?.folder;
  if (!identity || folder === undefined) return { warnings: [] };
  const { updateBackup } = await import('../../sync/backup/update.js');
  const state = await updateBackup(document, folder, progress);
  if (before && !isSameFile(before.folder, folder)) rmSync(before.folder, { recursive: true, force: true });
  if (identity.backup !== folder && !document.isReadOnly)
    document.writeIfFree((sql) => changeIdentity(sql, { backup: folder }));
  const isMissing = !before && identity.backup !== undefined && typeof readSettings().settings.backup === 'string';
  const missing = () =>
    t(
      'The automatic backup was no longer in {path}, and has been made anew. If that disk is only not mounted, no erasure reaches the old one.',
      { path: identity.backup ?? '' },
    );
  return { state, warnings: isMissing ? [missing()] : [] };
}

/** A line for each other copy that notex has made of a document, and that no erasure or new password reaches. */
async function otherCopies(document: Document): Promise<string[]> {
  const { keptCopies } = await import('../../store/maintenance/files.js');
  const { folder } = backupStatus(document);
  const earlier = listBackups(readSettings().settings.backup, document.path).map((state) => state.folder);
  return [
    ...keptCopies(document.path).map((path) =>
      t('{path} is an earlier copy, and still holds the text as it was. Delete it once you no longer need it.', {
        path,
      }),
    ),
    ...earlier
      .filter((other) => other !== folder)
      .map((path) =>
        t(
          '{path} is the automatic backup of the file that was here before, and still holds the text as it was. Delete it once you no longer need it.',
          { path },
        ),
      ),
  ];
}

/** Brings the automatic backup up to date if need be. It never fails: it returns what the user must be told. */
export async function keepBackup(document: Document, urgency: Urgency, progress: Progress): Promise<string[]> {
  if (!needsBackup(document, urgency)) return [];
  const { hasErased } = document;
  document.hasErased = false;
  const warnings: string[] = [];
  try {
    warnings.push(...(await update(document, progress)).warnings);
  } catch (error) {
    const cause = error instanceof Cancelled ? t('It was cancelled.') : describeError(error);
    if (hasErased)
      warnings.push(t('The automatic backup could not follow, and still holds the text as it was. {cause}', { cause }));
    else if (!(error instanceof Cancelled))
      warnings.push(t('The automatic backup could not be written. {cause}', { cause }));
  }
  const others = hasErased ? await otherCopies(document).catch(() => []) : [];
  return [...warnings, ...others];
}

/** Brings the automatic backup up to date, or says why there can be none. */
export async function backUpNow(
  document: Document,
  progress: Progress,
): Promise<{ path: string; time: number; warnings: string[] }> {
  const { name } = document;
  if (readSettings().settings.backup === false)
    throw new NotexError('no-backup', 'The setting "backup" turns automatic backups off.');
  // A file gets its id at its first write.
  if (!readIdentity(document.sql)) await document.write(() => undefined, progress);
  const { state, warnings } = await update(document, progress);
  if (!state)
    throw new NotexError('is-copy', "{name} is a copy, so it does not write its original's automatic backup.", {
      name,
    });
  return { path: state.folder, time: state.time, warnings };
}

/** Where a document's automatic backup is and how old, or why it has none. */
export function describeBackup(document: Document): string {
  const { folder, time, isBehind } = backupStatus(document);
  if (folder !== null && time !== null) {
    const data = { path: abbreviatePath(folder), time: `${localDate(time)} ${localTime(time)}` };
    return isBehind ? t('{path}, as of {time}', data) : t('{path}, up to date since {time}', data);
  }
  if (readSettings().settings.backup === false) return t('turned off');
  return isCopy(document) ? t('none: this file is a copy') : t('none yet');
}
