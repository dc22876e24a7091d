import { ROOT, type NoteId } from '../model/note/note.js';
import { sameLink, type LinkRecord, type RecordName, type SyncRecord } from '../model/note/records.js';
import type { Sql } from '../store/db/sql.js';
import { isErased } from '../store/document/erasure.js';
import { hasBlob } from '../store/records/blobs.js';
import { Ledger, type KnownPack } from '../store/records/ledger.js';
import { hasLost } from '../store/records/lost.js';
import { dueRecords, outgoingRecord } from '../store/replication/outgoing.js';
import { PendingRecords } from '../store/replication/pending.js';
import { FULL_PACK_BYTES, PackWriter } from './pack.js';
import type { SyncContext } from './receive.js';

const MOST_SMALL_PACKS = 24;
const MOST_ROUNDS = 3;

/** The smallest packs, once there are too many. A larger one joins only if it does not dwarf them, so it is seldom rewritten. */
export function packsToJoin<Pack extends { size: number }>(packs: readonly Pack[], fullSize = FULL_PACK_BYTES): Pack[] {
  const small = packs.filter(({ size }) => size < fullSize).sort((a, b) => a.size - b.size);
  if (small.length < MOST_SMALL_PACKS) return [];
  const joined = small.splice(0, MOST_SMALL_PACKS / 2);
  const total = () => joined.reduce((sum, { size }) => sum + size, 0);
  for (const pack of small) if (pack.size <= total()) joined.push(pack);
  return joined;
}

function noteOf(record: SyncRecord): NoteId | undefined {
  if (record.kind === 'link') return record.id.split(' ')[1];
  return record.kind === 'revision' ? record.note : undefined;
}

/** A pack that is ready to go. */
interface Parcel {
  readonly bytes: Buffer;
  /** Links come with their values, which can change. */
  readonly names: readonly (RecordName | LinkRecord)[];
  /** Names in the queue for which the document has no record. */
  readonly absent: readonly RecordName[];
  readonly isLast: boolean;
}

/** Packs the head of the queue from one view of the document, and takes nothing off the queue. */
async function nextParcel(sql: Sql, { keys, progress }: SyncContext, count: (record: SyncRecord) => void) {
  const pack = new PackWriter(keys.current);
  const [names, absent]: [Parcel['names'][number][], RecordName[]] = [[], []];
  let isLast = true;
  for (const record of dueRecords(sql, new Ledger(sql), absent)) {
    isLast = pack.size < FULL_PACK_BYTES;
    if (!isLast) break;
    pack.add(record);
    names.push(record.kind === 'link' ? record : { kind: record.kind, id: record.id });
    count(record);
    await progress.advance(record.kind === 'chunk' ? 0 : 1);
  }
  return { bytes: pack.finish(), names, absent, isLast } satisfies Parcel;
}

function isErasedNow(sql: Sql, { kind, id }: RecordName, pending: PendingRecords): boolean {
  if (kind !== 'chunk') return (kind === 'revision' || kind === 'unknown') && isErased(sql, id);
  const [blob = ''] = id.split(' ');
  return isErased(sql, blob) && !hasBlob(sql, blob) && !pending.has(kind, id);
}

/** Uploads a parcel, and only then records what it holds. The document may have changed in between. */
async function deliver({ folder, keys, session, progress }: SyncContext, { bytes, names, absent }: Parcel) {
  if (names.length + absent.length === 0) return;
  const file = names.length > 0 ? await folder.writePack(bytes) : undefined;
  await session.step(async ({ sql }, ledger) => {
    const pending = new PendingRecords(sql);
    for (const name of absent) if (!outgoingRecord(sql, name, pending)) ledger.dequeue(name);
    if (!file) return;
    const pack = ledger.addPack({ ...file, recipe: keys.current?.recipe ?? '' });
    for (const name of names) {
      await progress.advance(0);
      if ('present' in name) {
        const now = outgoingRecord(sql, name, pending);
        if (now?.kind !== 'link' || !sameLink(now, name)) continue;
      }
      ledger.hold(pack, name);
      ledger.dequeue(name);
      if (isErasedNow(sql, name, pending)) ledger.markObsolete(pack);
    }
  });
}

/** Sends what is due, and then deletes the packs that this has replaced. False if that had to wait. */
async function sendRound(context: SyncContext, notes: Set<NoteId | undefined>): Promise<boolean> {
  const { folder, keys, session, progress } = context;
  const isObsolete = ({ obsolete, recipe }: KnownPack) => obsolete === 1 || recipe !== (keys.current?.recipe ?? '');
  const { leaving, isNews, total } = await session.step(async (_, ledger) => {
    const { packs } = ledger;
    const news = await ledger.trimQueue(progress);
    // Tidying goes along with news, so that a sync with no changes writes nothing.
    const joined = news.size > 0 ? packsToJoin(packs.filter((pack) => !isObsolete(pack))) : [];
    const replaced = [...packs.filter(isObsolete), ...joined];
    for (const { key } of replaced) ledger.beginReplacing(key);
    const has = ({ kind, id }: RecordName) => news.has(`${kind} ${id}`);
    return { leaving: replaced, isNews: has, total: ledger.queueLength };
  });
  progress.begin(total);
  const count = (record: SyncRecord) => void (isNews(record) && notes.add(noteOf(record)));
  for (let isDone = total === 0; !isDone;) {
    const parcel = await session.document.reading(({ sql }) => (hasLost(sql) ? null : nextParcel(sql, context, count)));
    if (!parcel) return false;
    await deliver(context, parcel);
    isDone = parcel.isLast;
  }
  if (leaving.length === 0) return true;
  await folder.remove(leaving.map(({ hash }) => hash));
  await session.step((_, ledger) => leaving.forEach(({ key }) => ledger.forgetPack(key)));
  return true;
}

/** Sends what is new, and replaces the packs that must go. Returns how many notes the news was about. */
export async function send(context: SyncContext): Promise<number> {
  const notes = new Set<NoteId | undefined>();
  const hasObsolete = () => new Ledger(context.session.document.sql).packs.some(({ obsolete }) => obsolete);
  // An erasure during an upload makes more packs obsolete.
  for (let round = 1; (await sendRound(context, notes)) && round < MOST_ROUNDS && hasObsolete();) round++;
  return [...notes].filter((note) => note !== undefined && note !== ROOT).length;
}
