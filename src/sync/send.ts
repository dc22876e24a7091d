import { ROOT, type NoteId } from '../model/note/note.js';
import type { RecordName, SyncRecord } from '../model/note/records.js';
import type { Sql } from '../store/db/sql.js';
import type { KnownPack } from '../store/records/ledger.js';
import { dueRecords } from '../store/replication/outgoing.js';
import type { PackFile } from './folder.js';
import { FULL_PACK_BYTES, PackWriter } from './pack.js';
import type { SyncContext } from './receive.js';

const MOST_SMALL_PACKS = 24;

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

/** Writes all that is due into new packs. Returns the notes that it was about. */
async function writeDue(
  sql: Sql,
  { folder, keys, ledger, progress }: SyncContext,
  isNews: (name: RecordName) => boolean,
): Promise<number> {
  const notes = new Set<NoteId | undefined>();
  let pack = new PackWriter(keys.current);
  let names: RecordName[] = [];
  const close = () => {
    const number = ledger.addPack({ ...folder.writePack(pack.finish()), recipe: keys.current?.recipe ?? '' });
    for (const name of names) ledger.hold(number, name);
    [pack, names] = [new PackWriter(keys.current), []];
  };
  progress.begin(ledger.trimQueue());
  for (const record of dueRecords(sql, ledger)) {
    pack.add(record);
    names.push({ kind: record.kind, id: record.id });
    if (isNews(record)) notes.add(noteOf(record));
    if (pack.size >= FULL_PACK_BYTES) close();
    await progress.advance(record.kind === 'chunk' ? 0 : 1);
  }
  if (names.length > 0) close();
  return [...notes].filter((note) => note !== undefined && note !== ROOT).length;
}

/** Sends what is new, and writes successors for the packs that must go. Those are returned, for the caller to delete. */
export async function send(sql: Sql, context: SyncContext): Promise<{ sent: number; replaced: PackFile[] }> {
  const { files, keys, ledger } = context;
  const isObsolete = ({ obsolete, recipe }: KnownPack) => obsolete === 1 || recipe !== (keys.current?.recipe ?? '');
  const { packs } = ledger;
  // Tidying goes along with news, so that a sync with no changes writes nothing.
  const hasNews = ledger.trimQueue() > 0;
  const isNews = ledger.queuedNow();
  const leaving = [
    ...packs.filter(isObsolete),
    ...(hasNews ? packsToJoin(packs.filter((pack) => !isObsolete(pack))) : []),
  ];
  for (const { key } of leaving) ledger.release(key);
  return {
    sent: await writeDue(sql, context, isNews),
    replaced: leaving.flatMap(({ hash }) => files.get(hash) ?? []),
  };
}
