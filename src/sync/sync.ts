import { resolve } from 'node:path';
import { describeError } from '../i18n/describe-error.js';
import { errorCode, NotexError } from '../model/errors.js';
import type { Progress } from '../model/progress.js';
import { FORMAT, formatOf } from '../store/db/migrations.js';
import type { Document } from '../store/document/document.js';
import { wipeTraces } from '../store/document/erasure.js';
import { giveUpLost } from '../store/document/losses.js';
import type { Transaction } from '../store/document/view.js';
import { Ledger, readSyncState } from '../store/records/ledger.js';
import { hasLost } from '../store/records/lost.js';
import { RecordReceiver } from '../store/replication/incoming.js';
import { SyncFolder, type PackFile } from './folder.js';
import { FolderKeys, parseMarker, sameMarker } from './keys.js';
import { SYNC_FORMAT } from './pack.js';
import { receiveNewPacks, recoverMissedBlobs, reviewKnownPacks, type SyncContext } from './receive.js';
import { send } from './send.js';

export interface SyncOptions {
  /** By default, the one that the document last synced through. */
  readonly folder?: string | undefined;
  /** Takes the folder as it is: fills in what it lacks, and stops waiting for what has not arrived. */
  readonly reset?: boolean;
}

/** Counts of notes. */
export interface SyncResult {
  readonly sent: number;
  readonly received: number;
  readonly conflicts: number;
  /** Those that have got back what damage had taken. */
  readonly healed: number;
  /** Those that were deleted on one device, and stay because another placed them meanwhile. */
  readonly kept: number;
  /** A line for each thing that damage has taken, and that the folder did not have either. */
  readonly losses: readonly string[];
  /** Something has not arrived, or not whole. All else has been taken in and sent, but this is no success. */
  readonly isIncomplete: boolean;
  /** The folder was of an older format, and the versions that wrote it can no longer use it. */
  readonly isRaised: boolean;
  /** Paths of files that are named like packs, but that notex did not write. They do no harm. */
  readonly ignored: readonly string[];
}

interface Handshake extends Pick<SyncContext, 'folder' | 'keys' | 'ledger'> {
  /** To be written. Null if the folder has the right one. */
  readonly marker: string | null;
}

/** Looks at the folder, and agrees with it on a key. Throws, before anything is changed, if it is not fit to sync with. */
async function handshake(
  tx: Transaction,
  password: string | null,
  { folder: named, reset }: SyncOptions,
): Promise<Handshake> {
  const { name, path, sql } = tx;
  // Unknown records would go into a stand-in table, and be lost with it.
  if (formatOf(sql) < FORMAT) {
    throw new NotexError(
      'in-use',
      '{name} is still of format {format}, and is open in another program. Close it there, and sync again.',
      { name, format: formatOf(sql) },
    );
  }
  const before = readSyncState(tx);
  const shared = named === undefined ? before?.folder : resolve(named);
  if (shared === undefined) throw new NotexError('no-sync-folder', '{name} has no sync folder yet.', { name });
  const folder = new SyncFolder(shared, name, path);
  const ledger = new Ledger(sql);
  const lastSeen = before?.folder === shared && before.name === name ? parseMarker(before.marker) : null;
  const found = parseMarker(folder.readMarker());
  const { hasPacks } = folder;

  if (!reset && !hasPacks && lastSeen && ledger.packs.length > 0) {
    throw new NotexError(
      'sync-folder-incomplete',
      'The sync folder {path} is empty, though it held this document. Mount it, and sync again.',
      { path: folder.path },
    );
  }
  if (!reset && (hasPacks ? !found : found && !sameMarker(found, lastSeen))) {
    throw new NotexError(
      'sync-folder-incomplete',
      'The sync folder {path} is only half there. Wait until it has been copied.',
      { path: folder.path },
    );
  }
  folder.requireWritable();
  const keys = new FolderKeys(password, before?.keys ?? '[]');
  const marker = await keys.agree(hasPacks ? found : null, lastSeen);
  if (reset || !lastSeen) ledger.reset(shared, name);
  ledger.recordMarker(marker, keys.save());
  if (((found ?? lastSeen)?.format ?? SYNC_FORMAT) < SYNC_FORMAT) ledger.recordRaise();
  return { folder, keys, ledger, marker: marker === found?.text ? null : marker };
}

/** Sets aside the packs that cannot be read or used. A device that has what they hold sends it again. */
function stopWaiting(
  { folder, files, ledger }: SyncContext,
  receiver: RecordReceiver,
  unread: readonly PackFile[],
): void {
  const stuck = ledger.packsThatWait;
  for (const { key } of stuck) ledger.release(key);
  receiver.dropStrays();
  folder.setAside([...unread, ...stuck.flatMap(({ hash }) => files.get(hash) ?? [])]);
}

async function runSync(document: Document, options: SyncOptions, progress: Progress): Promise<SyncResult> {
  // A reader in this process would put off the file's migration.
  if (formatOf(document.sql) < FORMAT) await progress.waitFor(document.whenIdle());
  // A new key is safe in the document before the folder has anything under it.
  const { folder, keys, ledger, marker } = await document.transactInSteps('sync', progress, (tx) =>
    handshake(tx, document.password, options),
  );
  // One transaction, so that no note changes unless the folder has taken all that is due.
  const { replaced, ...result } = await document.transactInSteps('sync', progress, async (tx) => {
    folder.clearPartials();
    if (marker !== null) folder.writeMarker(marker);
    const context = { folder, files: folder.listPacks(), keys, ledger, progress };
    const receiver = new RecordReceiver(tx, ledger, progress);
    reviewKnownPacks(context);
    const { unread, foreign } = await receiveNewPacks(context, receiver);
    await recoverMissedBlobs(context, receiver);
    const { waiting, ...intake } = await receiver.finish(options.reset === true, unread.length === 0);
    if (options.reset) stopWaiting(context, receiver, unread);
    const isIncomplete = !options.reset && unread.length + waiting > 0;
    if (!isIncomplete) ledger.recordSuccess(tx.time);
    const ignored = foreign.map(({ path }) => path);
    const losses = isIncomplete || !hasLost(tx.sql) ? [] : giveUpLost(tx);
    // What a repair has written waits for as long as the folder may still bring what was lost.
    const sending = hasLost(tx.sql) ? { sent: 0, replaced: [] } : await send(tx.sql, context);
    return { ...intake, ...sending, isIncomplete, isRaised: ledger.takeRaise(), ignored, losses };
  });
  folder.remove(replaced);
  await wipeTraces(document, progress);
  return result;
}

/** Takes in what the folder has, merges, and writes what it lacks. Stopped at any point, it finishes on the next run. */
export async function syncDocument(document: Document, options: SyncOptions, progress: Progress): Promise<SyncResult> {
  try {
    return await runSync(document, options, progress);
  } catch (error) {
    const code = errorCode(error);
    if (!/^E[A-Z]+$/.test(code)) throw error;
    const cause = describeError(error).replace(/\.?$/, '.');
    throw ['ENOSPC', 'EDQUOT'].includes(code)
      ? new NotexError('disk-full', 'The sync folder is full. Make room there, and sync again. Nothing is lost.')
      : new NotexError('io', 'The sync folder cannot be used. {cause} Mend that, and sync again. Nothing is lost.', {
          cause,
        });
  }
}
