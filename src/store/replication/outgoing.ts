import { NotexError } from '../../model/errors.js';
import {
  blobsOf,
  type Ancestry,
  type ChunkRecord,
  type LinkRecord,
  type RecordName,
  type RevisionRecord,
  type SyncRecord,
} from '../../model/note/records.js';
import type { Sql } from '../db/sql.js';
import { isErased } from '../document/erasure.js';
import { headsOf } from '../document/heads.js';
import { chunkCount, hasBlob } from '../records/blobs.js';
import type { Ledger } from '../records/ledger.js';
import { readUnknownPart } from '../records/unknown-parts.js';
import { outgoingText } from './differences.js';
import { PendingRecords } from './pending.js';

export function storedLink(sql: Sql, id: string): LinkRecord | undefined {
  const [parent = '', child = ''] = id.split(' ');
  const link = sql.row<Omit<LinkRecord, 'kind' | 'id'>>(
    'SELECT present, presence_clock AS presenceClock, position, order_clock AS orderClock FROM link WHERE parent = ? AND child = ?',
    ...[parent, child],
  );
  return link && { kind: 'link', id, ...link, extra: readUnknownPart(sql, { kind: 'link', id }) };
}

function storedRecord(sql: Sql, { kind, id }: RecordName): SyncRecord | undefined {
  if (kind === 'link') return storedLink(sql, id);
  if (kind === 'unknown') {
    const json = readUnknownPart(sql, { kind, id });
    return json === undefined ? undefined : { kind, id, json };
  }
  if (kind === 'erased blob') return { kind, id };
  if (kind === 'chunk') {
    const [blob = '', number] = id.split(' ');
    const select = 'SELECT size, content FROM blob JOIN blob_chunk ON blob = key WHERE id = ? AND number = ?';
    const chunk = sql.row<Pick<ChunkRecord, 'size' | 'content'>>(select, blob, Number(number));
    return chunk && { kind, id, ...chunk };
  }
  if (isErased(sql, id) !== (kind === 'erased')) return undefined;
  if (kind === 'erased') {
    const ancestry = sql.row<Ancestry>('SELECT id, note, parents, time FROM revision WHERE id = ?', id);
    return ancestry && { kind, ...ancestry };
  }
  const revision = sql.row<Omit<RevisionRecord, 'kind' | 'text' | 'difference'>>(
    'SELECT id, note, parents, time, state, body FROM revision WHERE id = ?',
    id,
  );
  if (!revision) return undefined;
  const absent = blobsOf(revision.state).find((blob) => !hasBlob(sql, blob));
  if (absent === undefined) return { kind, ...revision, ...outgoingText(sql, revision) };
  if (headsOf(sql, revision.note).includes(id))
    throw new NotexError('damaged', 'The document is damaged: the attachment {id} is incomplete.', { id: absent });
  // Other devices would wait for that attachment for ever, so an earlier version gives only its place.
  return { kind, ...revision, state: null, body: null, text: '' };
}

/** A record as it is sent, with the keys that later versions gave it. Undefined if the document does not have it. */
export function outgoingRecord(sql: Sql, name: RecordName, pending?: PendingRecords): SyncRecord | undefined {
  const record = storedRecord(sql, name) ?? pending?.find(name.kind, name.id);
  if (!record || record.kind === 'link' || record.kind === 'unknown') return record;
  return { ...record, extra: readUnknownPart(sql, name) };
}

/** Reads the queue. A revision's attachments go just before it, unless the folder has them. */
export function* dueRecords(sql: Sql, ledger: Ledger, absent: RecordName[]): Generator<SyncRecord> {
  const waiting = new PendingRecords(sql);
  const sentChunks = new Set<string>();
  function* read(name: RecordName): Generator<SyncRecord> {
    if (name.kind === 'chunk' && (sentChunks.has(name.id) || ledger.isHeld(name))) return;
    const record = outgoingRecord(sql, name, waiting);
    if (name.kind === 'chunk') sentChunks.add(name.id);
    for (const blob of record?.kind === 'revision' ? blobsOf(record.state) : []) {
      const count = chunkCount(sql.value<number>('SELECT size FROM blob WHERE id = ?', blob) ?? 0);
      for (let number = 0; number < count; number++) yield* read({ kind: 'chunk', id: `${blob} ${number}` });
    }
    if (record) yield record;
    else absent.push(name);
  }
  for (const name of ledger.due()) yield* read(name);
}
