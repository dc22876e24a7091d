import { existsSync, mkdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { plural, t } from '../../i18n/translate.js';
import { hasCode, NotexError } from '../../model/errors.js';
import type { Progress } from '../../model/progress.js';
import { localDate, localTime } from '../../model/time/dates.js';
import { PasswordNeeded } from '../../store/db/connection.js';
import { writeNewFile } from '../../store/db/new-file.js';
import { Document, documentName } from '../../store/document/document.js';
import { identityAt, newIdentity, writeIdentity } from '../../store/document/identity.js';
import { backUp, keptPath, refuseOpenElsewhere, swapIn } from '../../store/maintenance/files.js';
import { summarize } from '../../store/queries/summary.js';
import { readSyncState } from '../../store/records/ledger.js';
import { restoreLocalState } from '../../store/replication/local-state.js';
import { folderAddress, isRemote, splitAddress } from '../../sync/address.js';
import { listBackups, readBackupState, type BackupState } from '../../sync/backup/state.js';
import { localStateOf } from '../../sync/backup/update.js';
import { withTransport, type Access } from '../../sync/connect.js';
import { fetchAll, keysToRead } from '../../sync/fetch.js';
import { SyncFolder } from '../../sync/folder.js';
import { parseMarker } from '../../sync/keys.js';
import { documentsIn } from '../../sync/place.js';
import { Session } from '../../sync/session.js';
import type { Transport } from '../../sync/transports/transport.js';
import { isSameFile } from '../../system/directories.js';
import { readSettings } from '../../system/settings.js';
import { existingBackup } from './backup.js';

export interface RestoreRequest extends Access {
  /** The document, which may be damaged or gone. */
  readonly path: string;
  /** A backup file, a sync folder or an automatic backup's folder. By default the document's automatic backup. */
  readonly from?: string | undefined;
  /** Where to write instead of `path`. */
  readonly out?: string | undefined;
  /** Lets `out` replace a file. */
  readonly force?: boolean | undefined;
  /** That of what is restored from. */
  readonly password?: string | null | undefined;
}

export interface Restored {
  readonly path: string;
  readonly notes: number;
  /** Where the file that was replaced is. */
  readonly kept: string | null;
  readonly warnings: readonly string[];
}

/** As `realpathSync`, for a file that may be gone, and its folders with it. */
function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPath(dirname(path)), basename(path));
}

/** The automatic backup of the document at a path: by its id if the file still tells that, or else by the path. */
function findBackup(path: string, password: string | null = null): BackupState | undefined {
  const identity = existsSync(path) ? identityAt(realpathSync(path), password) : undefined;
  const byPath = listBackups(readSettings().settings.backup, realPath(resolve(path)));
  return (identity && existingBackup(identity)) ?? byPath[0];
}

/** The user may name the shared folder, or the document's own within it. */
async function packFolderIn(transport: Transport, path: string, progress: Progress): Promise<SyncFolder> {
  const from = transport.address;
  const folderAt = (name: string) => SyncFolder.open(transport, name, path, progress);
  const [top, own] = await Promise.all([folderAt(''), folderAt(documentName(path))]);
  if (!top.entries) throw new NotexError('file-not-found', 'There is no file or folder {path}.', { path: from });
  const found = [top, own].find(({ hasPacks }) => hasPacks);
  if (found) return found;
  const names = await documentsIn(transport, top, progress);
  const data = { path: from, name: documentName(path), names: names.join(', ') };
  throw names.length === 0
    ? new NotexError('no-backup', '{path} is no sync folder and no automatic backup.', data)
    : new NotexError('no-backup', '{path} holds no document named {name}. Name one of its folders: {names}.', data);
}

type Fill = (partial: string, warnings: string[]) => Promise<number>;

async function fromPacks(
  folder: SyncFolder,
  request: RestoreRequest & { target: string },
  progress: Progress,
): Promise<Fill> {
  const { path } = folder;
  const marker = parseMarker(folder.marker);
  const password = marker?.proof === '' ? null : (request.password ?? null);
  if (marker?.proof && password === null) throw new PasswordNeeded(path);
  const keys = await keysToRead(folder, password).catch((error: unknown) => {
    throw hasCode(error, 'sync-password')
      ? new NotexError('wrong-password', 'Wrong password for {path}.', { path })
      : error;
  });
  const state = isRemote(path) ? undefined : readBackupState(path);
  const sync = { ...splitAddress(path), marker: marker?.text ?? '', keys: keys.save() };
  const local = state ? localStateOf(state, keys.current) : { preferences: [], sync };
  // With the backup's id and path, the usual rule decides whether this is that document or a copy of it.
  const identity = state
    ? {
        ...newIdentity(state.path === request.path && !request.out ? request.target : state.path),
        id: basename(path),
        backup: path,
      }
    : newIdentity(request.target, documentName(request.target) === sync.name && !request.out ? 'original' : 'fork');
  return async (partial, warnings) => {
    const document = await Document.create(partial, undefined, password);
    try {
      if (!(await fetchAll(new Session(document, progress), folder, keys)))
        warnings.push(
          t('Some of {path} is missing or damaged, so notes or their latest changes may be missing.', { path }),
        );
      if (local) restoreLocalState(document.sql, local);
      writeIdentity(document.sql, identity);
      return summarize(document).notes;
    } finally {
      document.close();
    }
  };
}

function fromFile(
  from: string,
  { password = null, target }: RestoreRequest & { target: string },
  progress: Progress,
): Fill {
  if (isSameFile(from, target)) throw new NotexError('not-allowed', 'A document cannot be restored from itself.');
  return async (partial, warnings) => {
    const source = Document.open(from, password);
    try {
      // Its next sync would repeat whatever has been deleted or erased since it was made.
      const syncs = readSyncState(source) !== undefined;
      if (syncs)
        warnings.push(
          t(
            'It does not sync by itself until you have synced it by hand, which repeats any deletion made since the backup.',
          ),
        );
      await backUp(source, partial, progress, newIdentity(target, syncs ? 'fork' : 'original'));
      return summarize(source).notes;
    } finally {
      source.close();
    }
  };
}

/** Every automatic backup on this machine, newest first. */
export function automaticBackups(): { readonly folder: string; readonly path: string; readonly time: number }[] {
  return listBackups(readSettings().settings.backup);
}

/** Builds the document anew beside its place. The result puts it there, and needs the file that it replaces closed. */
export async function prepareRestore(request: RestoreRequest, progress: Progress): Promise<() => Restored> {
  const password = request.password ?? null;
  const path = realPath(resolve(request.path));
  const target = request.out === undefined ? path : realPath(resolve(request.out));
  const from = request.from === undefined ? findBackup(path, password)?.folder : folderAddress(request.from);
  if (from === undefined) throw new NotexError('no-backup', 'There is no automatic backup of {path}.', { path });
  if (!isRemote(from) && !existsSync(from))
    throw new NotexError('file-not-found', 'There is no file or folder {path}.', { path: from });
  if (statSync(target, { throwIfNoEntry: false })?.isDirectory())
    throw new NotexError('file-exists', '{path} is a folder, not a file.', { path: target });
  if (request.out !== undefined && existsSync(target) && !request.force)
    throw new NotexError('would-overwrite', '{path} already exists.', { path: target });

  const whole = { ...request, path, target };
  const staged = keptPath(target, 'restored');
  const others = request.from === undefined ? listBackups(readSettings().settings.backup, path) : [];
  const warnings = others
    .filter(({ folder }) => folder !== from)
    .map(({ folder, time }) =>
      t('Another file that was at this path has its backup, as of {time}, in {path}. That can be restored too.', {
        path: folder,
        time: `${localDate(time)} ${localTime(time)}`,
      }),
    );
  let notes = 0;
  const stage = async (fill: Fill) => {
    mkdirSync(dirname(target), { recursive: true });
    await writeNewFile(staged, async (partial) => (notes = await fill(partial, warnings)));
  };
  if (!isRemote(from) && !statSync(from).isDirectory()) await stage(fromFile(from, whole, progress));
  else {
    await withTransport(from, request, progress, async (transport) =>
      stage(await fromPacks(await packFolderIn(transport, path, progress), whole, progress)),
    );
  }
  return () => {
    try {
      refuseOpenElsewhere(target, password);
      return { path: target, notes, kept: swapIn(staged, target), warnings };
    } catch (error) {
      if (existsSync(target)) rmSync(staged, { force: true });
      throw error;
    }
  };
}

export function restoreMessage({ path, notes, kept }: Omit<Restored, 'warnings'>): string[] {
  return [
    plural(notes, 'Restored {path}: {count} note.', 'Restored {path}: {count} notes.', { path }),
    ...(kept === null ? [] : [t('The file that was there is kept as {path}.', { path: kept })]),
  ];
}
