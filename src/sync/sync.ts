import { describeError } from '../i18n/describe-error.js';
import { errorCode, hasCode, NotexError } from '../model/errors.js';
import { Cancelled, type Progress } from '../model/progress.js';
import { FORMAT, formatOf } from '../store/db/migrations.js';
import type { Document } from '../store/document/document.js';
import { wipeTraces } from '../store/document/erasure.js';
import { giveUpLost } from '../store/document/losses.js';
import { Ledger, readSyncState } from '../store/records/ledger.js';
import { hasLost } from '../store/records/lost.js';
import { RecordReceiver } from '../store/replication/incoming.js';
import { folderAddress } from './address.js';
import { withTransport, type Access } from './connect.js';
import { FolderKeys, parseMarker, sameMarker } from './keys.js';
import { SYNC_FORMAT } from './pack.js';
import { findPlace, isUnrelated, type Place } from './place.js';
import { receiveNewPacks, reviewKnownPacks, type SyncContext } from './receive.js';
import { send } from './send.js';
import { inSession, type Session } from './session.js';

export interface SyncOptions extends Access {
  /** By default, the one that the document last synced through. */
  readonly folder?: string | undefined;
  /** Takes the folder as it is: fills in what it lacks, and stops waiting for what has not arrived. */
  readonly reset?: boolean;
  /** Awaited before a first sync mixes two sets of notes that have none in common. It throws to prevent that. */
  readonly beforeJoining?: ((path: string) => Promise<void>) | undefined;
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
  /** The shared folder, if this sync had to make it. */
  readonly created?: string;
  /** Set if this sync has started a folder for the document, beside those of `others`. */
  readonly started?: { readonly path: string; readonly others: readonly string[] };
}

/** Agrees with the folder on a key. Throws, before anything is changed, if it is not fit to sync with. */
async function handshake(session: Session, place: Place, { reset, beforeJoining }: SyncOptions): Promise<SyncContext> {
  const { document, progress } = session;
  const { folder, shared, name } = place;
  const before = readSyncState(document);
  const lastSeen = before?.folder === shared && before.name === name ? parseMarker(before.marker) : null;
  const found = parseMarker(folder.marker);
  const { hasPacks, path } = folder;

  if (!reset && !hasPacks && !place.isAwaited && lastSeen && new Ledger(document.sql).packs.length > 0) {
    throw new NotexError(
      'sync-folder-incomplete',
      'The sync folder {path} is empty, though it held this document. Mount it, and sync again.',
      { path },
    );
  }
  if (!reset && (place.isAwaited || (hasPacks ? !found : found && !sameMarker(found, lastSeen)))) {
    throw new NotexError(
      'sync-folder-incomplete',
      'The sync folder {path} is only half there. Wait until it has been copied.',
      { path },
    );
  }
  const keys = new FolderKeys(document.password, before?.keys ?? '[]');
  const marker = await keys.agree(hasPacks ? found : null, lastSeen);
  const context = { session, folder, keys, progress };
  if (!lastSeen && beforeJoining && (await isUnrelated(document, context))) await beforeJoining(path);

  // A new key is safe in the document before the folder has anything under it.
  await session.step((_, ledger) => {
    if (reset || !lastSeen) ledger.reset(shared, name);
    ledger.recordMarker(marker, keys.save());
    if (((found ?? lastSeen)?.format ?? SYNC_FORMAT) < SYNC_FORMAT) ledger.recordRaise();
  });
  await folder.clearPartials();
  if (marker !== found?.text) await folder.writeMarker(marker);
  return context;
}

/** Sets aside the packs that cannot be read or used. A device that has what they hold sends it again. */
async function stopWaiting({ folder, session, progress }: SyncContext, unread: readonly string[]): Promise<void> {
  const stuck = await session.step((tx, ledger) => {
    const packs = ledger.packsThatWait;
    for (const { key } of packs) ledger.release(key);
    new RecordReceiver(tx, ledger, progress).dropStrays();
    return packs.map(({ hash }) => hash);
  });
  await folder.setAside([...unread, ...stuck]);
}

async function exchange(session: Session, place: Place, options: SyncOptions): Promise<SyncResult> {
  const { document } = session;
  const { folder, others } = place;
  const context = await handshake(session, place, options);
  await reviewKnownPacks(context);
  const { unread, foreign, waiting, changed, conflicts, healed, kept } = await receiveNewPacks(context, options.reset);
  if (options.reset) await stopWaiting(context, unread);
  const isIncomplete = !options.reset && unread.length + waiting > 0;
  const losses = isIncomplete || !hasLost(document.sql) ? [] : await session.step(giveUpLost);
  // What a repair has written waits for as long as the folder may still bring what was lost.
  const sent = hasLost(document.sql) ? 0 : await send(context);
  const isRaised = await session.step((tx, ledger) => {
    if (!isIncomplete) ledger.recordSuccess(tx.time);
    return ledger.takeRaise();
  });
  return {
    sent,
    received: changed.size,
    conflicts: conflicts.size,
    healed: healed.size,
    kept,
    losses,
    isIncomplete,
    isRaised,
    ignored: foreign.flatMap((hash) => folder.filesOf(hash)).map(({ name }) => folder.addressOf(name)),
    ...(place.isCreated && { created: place.shared }),
    ...(others.length > 0 && { started: { path: folder.path, others } }),
  };
}

/** Unknown records would go into a stand-in table of an older format, and be lost with it. */
async function requireLatestFormat(session: Session): Promise<void> {
  const { document, progress } = session;
  if (formatOf(document.sql) === FORMAT) return;
  // A reader in this process would put off the file's migration.
  await progress.waitFor(document.whenIdle());
  const format = await document.transactInSteps('sync', progress, ({ sql }) => formatOf(sql));
  if (format === FORMAT) return;
  throw new NotexError(
    'in-use',
    '{name} is still of format {format}, and is open in another program. Close it there, and sync again.',
    { name: document.name, format },
  );
}

async function runSync(session: Session, options: SyncOptions): Promise<SyncResult> {
  const { document, progress } = session;
  await requireLatestFormat(session);
  const usual = readSyncState(document)?.folder;
  const address = options.folder === undefined || options.folder === usual ? usual : folderAddress(options.folder);
  if (address === undefined)
    throw new NotexError('no-sync-folder', '{name} has no sync folder yet.', { name: document.name });
  const result = await withTransport(address, options, progress, async (transport) =>
    exchange(session, await findPlace(document, address, transport, progress), options),
  ).catch(async (error: unknown) => {
    // Erasures may have come in before the failure. If this fails too, the next sync does it.
    if (!hasCode(error, 'cancelled')) await wipeTraces(document, progress).catch(() => undefined);
    throw error;
  });
  await wipeTraces(document, progress);
  return result;
}

function asSyncFailure(error: unknown): unknown {
  if (error instanceof Cancelled)
    return new NotexError('cancelled', 'The sync was cancelled. The next one goes on from there.');
  const code = errorCode(error);
  if (!/^E[A-Z]+$/.test(code)) return error;
  const cause = describeError(error).replace(/\.?$/, '.');
  return ['ENOSPC', 'EDQUOT'].includes(code)
    ? new NotexError('disk-full', 'The sync folder is full. Make room there, and sync again. Nothing is lost.')
    : new NotexError('io', 'The sync folder cannot be used. {cause} Mend that, and sync again. Nothing is lost.', {
        cause,
      });
}

/** Takes in what the folder has, merges, and writes what it lacks. Stopped at any point, it finishes on the next run. */
export function syncDocument(document: Document, options: SyncOptions, progress: Progress): Promise<SyncResult> {
  return inSession(document, progress, (session) =>
    runSync(session, options).catch((error: unknown) => {
      throw asSyncFailure(error);
    }),
  );
}
