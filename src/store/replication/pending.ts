import { blobsOf, type RecordKind, type SyncRecord } from '../../model/note/records.js';
import type { Sql } from '../db/sql.js';

type Of<Kind extends RecordKind> = Extract<SyncRecord, { kind: Kind }>;

/** Records that came before something that they need. They are kept, and passed on, until that comes too. */
export class PendingRecords {
  constructor(private readonly sql: Sql) {}

  get size(): number {
    return this.sql.value<number>('SELECT count(*) FROM waiting') ?? 0;
  }

  /** `subject` is the note or the blob that it belongs to. */
  add(record: SyncRecord, subject: string): void {
    const [json, content] =
      record.kind === 'chunk' ? [{ ...record, content: undefined }, record.content] : [record, null];
    this.sql.run(
      'REPLACE INTO waiting (kind, id, subject, record, content) VALUES (?, ?, ?, ?, ?)',
      record.kind,
      record.id,
      subject,
      JSON.stringify(json),
      content,
    );
  }

  find<Kind extends RecordKind>(kind: Kind, id: string): Of<Kind> | undefined {
    const row = this.sql.row<{ record: string; content: Buffer | null }>(
      'SELECT record, content FROM waiting WHERE kind = ? AND id = ?',
      kind,
      id,
    );
    return row && { ...(JSON.parse(row.record) as Of<Kind>), ...(row.content && { content: row.content }) };
  }

  has(kind: RecordKind, id: string): boolean {
    return this.sql.value('SELECT 1 FROM waiting WHERE kind = ? AND id = ?', kind, id) !== undefined;
  }

  /** True if it was there. */
  remove(kind: RecordKind, id: string): boolean {
    return this.sql.run('DELETE FROM waiting WHERE kind = ? AND id = ?', kind, id) > 0;
  }

  idsOf(kind: RecordKind, subject: string): string[] {
    return this.sql.values('SELECT id FROM waiting WHERE subject = ? AND kind = ? ORDER BY key', subject, kind);
  }

  subjectsOf(kind: RecordKind): string[] {
    return this.sql.values('SELECT subject FROM waiting WHERE kind = ? GROUP BY subject ORDER BY min(key)', kind);
  }

  /** The blobs that the waiting revisions have attached. */
  get wantedBlobs(): Set<string> {
    const states = this.sql.values<string | null>(
      "SELECT record ->> 'state' FROM waiting WHERE kind = 'revision' AND instr(record, 'attachments')",
    );
    return new Set(states.flatMap(blobsOf));
  }
}
