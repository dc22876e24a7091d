import type { NoteId } from '../model/note/note.js';
import type { Transaction } from '../store/document/view.js';
import { Ledger } from '../store/records/ledger.js';
import { RecordReceiver, type Received } from '../store/replication/incoming.js';
import { download, inGroups, type OpenPack, type PackSource } from './download.js';
import { isPlaceholder } from './folder.js';
import type { Session } from './session.js';

/** What each stage of one sync works with. */
export interface SyncContext extends PackSource {
  readonly session: Session;
}

/** What all the batches of one sync have brought. */
export class Intake {
  /** Hashes, as in a `Batch`. */
  readonly unread: string[] = [];
  readonly foreign: string[] = [];
  /** Records and notes for which something has not arrived. */
  waiting = 0;
  kept = 0;
  readonly changed = new Set<NoteId>();
  readonly healed = new Set<NoteId>();
  readonly conflicts = new Set<NoteId>();

  add({ sql }: Transaction, { changed, healed, conflicts, kept, waiting }: Received): void {
    for (const note of changed) this.changed.add(note);
    for (const note of healed) this.healed.add(note);
    // A later batch can bring the version that settles a conflict.
    for (const note of this.conflicts)
      if (sql.value('SELECT conflict FROM note WHERE id = ?', note) !== 1) this.conflicts.delete(note);
    for (const note of conflicts) this.conflicts.add(note);
    this.kept += kept;
    this.waiting = waiting;
  }
}

/** Finds the known packs that are gone or no longer whole. An untouched file is not read again. */
export async function reviewKnownPacks({ folder, session }: SyncContext): Promise<void> {
  const doubtful = new Ledger(session.document.sql).packs.filter(
    ({ hash, size, modified }) =>
      !folder.filesOf(hash).some((file) => isPlaceholder(file) || (file.size === size && file.modified === modified)),
  );
  if (doubtful.length === 0) return;
  const times = new Map<string, number | undefined>();
  const check = async (hash: string) => times.set(hash, (await folder.readPack(hash))?.file.modified);
  const hashes = doubtful.map(({ hash }) => hash);
  for (const group of inGroups(folder, hashes)) await Promise.all(group.map(check));
  await session.step((_, ledger) => {
    for (const { key, hash } of doubtful) {
      const modified = times.get(hash);
      if (modified !== undefined) ledger.touchPack(key, modified);
      else if (folder.packs.has(hash)) ledger.markObsolete(key);
      else ledger.release(key);
    }
  });
}

/** Takes in the packs that are not known yet, a batch in each transaction. `givesUp` is that of `RecordReceiver`. */
export async function receiveNewPacks(context: SyncContext, givesUp = false): Promise<Intake> {
  const { folder, session, progress } = context;
  const intake = new Intake();
  const knownPacks = () => new Ledger(session.document.sql).packs;
  const known = new Set(knownPacks().map(({ hash }) => hash));
  const fresh = [...folder.packs.keys()].filter((hash) => !known.has(hash));

  /** Returns the erased blobs that a change made meanwhile needs. While there are any, no batch is the last. */
  const takeIn = (isLast: boolean, take?: (receiver: RecordReceiver, ledger: Ledger) => Promise<void>) =>
    session.step(async (tx, ledger) => {
      const receiver = new RecordReceiver(tx, ledger, progress);
      await take?.(receiver, ledger);
      const missed = isLast && take ? receiver.missedBlobs : new Set<string>();
      const ends = isLast && missed.size === 0;
      const isComplete = ends && intake.unread.length === 0;
      intake.add(tx, await receiver.finish({ isLast: ends, isComplete, givesUp: ends && givesUp }));
      return missed;
    });
  const takePack = async (receiver: RecordReceiver, pack: OpenPack, key: number, blobs?: ReadonlySet<string>) => {
    for (const record of pack.records()) {
      if (!blobs || (record.kind === 'chunk' && blobs.has(record.id.split(' ')[0] ?? ''))) receiver.take(record, key);
      await progress.advance(0);
    }
  };

  let missed = new Set<string>();
  progress.begin(fresh.length);
  for await (const { packs, unread, foreign, isLast } of download(context, fresh)) {
    intake.unread.push(...unread);
    intake.foreign.push(...foreign);
    missed = await takeIn(isLast, async (receiver, ledger) => {
      for (const pack of packs) await takePack(receiver, pack, ledger.addPack({ ...pack, ...pack.file }));
    });
    await progress.advance(packs.length + unread.length + foreign.length);
  }
  if (missed.size === 0) return intake;

  // Before the packs with those blobs go, the blobs are taken back from them.
  const obsolete = new Map(knownPacks().flatMap((pack) => (pack.obsolete ? [[pack.hash, pack.key]] : [])));
  for await (const { packs } of download(context, [...obsolete.keys()])) {
    await takeIn(false, async (receiver) => {
      for (const pack of packs) await takePack(receiver, pack, obsolete.get(pack.hash) ?? 0, missed);
    });
  }
  await takeIn(true);
  return intake;
}
