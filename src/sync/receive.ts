import type { SyncRecord } from '../model/note/records.js';
import { Cancelled, type Progress } from '../model/progress.js';
import type { Ledger } from '../store/records/ledger.js';
import type { RecordReceiver } from '../store/replication/incoming.js';
import type { PackFile, SyncFolder } from './folder.js';
import type { FolderKeys } from './keys.js';
import { NewerFormat, PackReader } from './pack.js';

/** What each stage of one sync works with. */
export interface SyncContext {
  readonly folder: SyncFolder;
  readonly files: ReadonlyMap<string, readonly PackFile[]>;
  readonly keys: FolderKeys;
  readonly ledger: Ledger;
  readonly progress: Progress;
}

/** The files that were not taken in. */
export interface Leftovers {
  /** Cut short, or under a key that is not known here. Either can change. */
  readonly unread: PackFile[];
  /** Whole, but nothing that notex wrote. */
  readonly foreign: PackFile[];
}

interface OpenPack {
  readonly file: PackFile;
  readonly recipe: string;
  readonly records: Iterable<SyncRecord>;
}

/** Reads a pack through once, so that nothing is taken from one that turns out to be malformed. */
async function openPack(
  { folder, files, keys, progress }: SyncContext,
  hash: string,
): Promise<OpenPack | keyof Leftovers> {
  const whole = folder.readPack(hash, files.get(hash) ?? []);
  if (!whole) return 'unread';
  try {
    const pack = new PackReader(whole.bytes);
    const key = await keys.keyOf(pack);
    if (key === undefined) return 'unread';
    for (const trial = pack.records(key); !trial.next().done;) await progress.advance(0);
    return { file: whole.file, recipe: pack.recipe, records: pack.records(key) };
  } catch (error) {
    if (error instanceof Cancelled || error instanceof NewerFormat) throw error;
    return 'foreign';
  }
}

/** Finds the known packs that are gone or no longer whole. An untouched file is not read again. */
export function reviewKnownPacks({ folder, files, ledger }: SyncContext): void {
  for (const { key, hash, size, modified } of ledger.packs) {
    const copies = files.get(hash) ?? [];
    if (copies.some((file) => file.size === size && file.modified === modified)) continue;
    const whole = folder.readPack(hash, copies);
    if (whole) ledger.touchPack(key, whole.file.modified);
    else if (copies.length > 0) ledger.markObsolete(key);
    else ledger.release(key);
  }
}

export async function receiveNewPacks(context: SyncContext, receiver: RecordReceiver): Promise<Leftovers> {
  const { files, ledger, progress } = context;
  const known = new Set(ledger.packs.map(({ hash }) => hash));
  // Oldest first is only likely to be the order in which they were written, but then fewer records have to wait.
  const fresh = [...files]
    .filter(([hash]) => !known.has(hash))
    .sort(([, a], [, b]) => (a[0]?.modified ?? 0) - (b[0]?.modified ?? 0));
  const leftovers: Leftovers = { unread: [], foreign: [] };
  progress.begin(fresh.length);
  for (const [hash, copies] of fresh) {
    const pack = await openPack(context, hash);
    if (typeof pack === 'string') leftovers[pack].push(...copies);
    else {
      const number = ledger.addPack({ hash, ...pack.file, recipe: pack.recipe });
      for (const record of pack.records) {
        receiver.take(record, number);
        await progress.advance(0);
      }
    }
    await progress.advance();
  }
  return leftovers;
}

/** Before the packs with an erased attachment go, takes it back from them if a change made meanwhile needs it. */
export async function recoverMissedBlobs(context: SyncContext, receiver: RecordReceiver): Promise<void> {
  const { missedBlobs } = receiver;
  if (missedBlobs.size === 0) return;
  for (const { key, hash } of context.ledger.packs.filter(({ obsolete }) => obsolete)) {
    const pack = await openPack(context, hash);
    for (const record of typeof pack === 'string' ? [] : pack.records) {
      if (record.kind === 'chunk' && missedBlobs.has(record.id.split(' ')[0] ?? '')) receiver.take(record, key);
      await context.progress.advance(0);
    }
  }
}
