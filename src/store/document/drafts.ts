import { INBOX, type NoteId } from '../../model/note/note.js';
import type { TextChange } from '../../model/text/text-change.js';
import { isOtherProcess, processName } from '../../system/process.js';
import { findRevision, type RevisionId } from '../records/revisions.js';
import type { Destination } from './batch.js';
import type { Document } from './document.js';
import { storeDraftRecord, type DraftRecord } from './draft-files.js';

/** Unsaved typing. It holds changes rather than the text, so that keeping it costs the same in a note of any size. */
export interface Draft {
  /** The revision that the changes apply to, or where the note goes if it is new. */
  readonly origin: { readonly note: NoteId; readonly revision: RevisionId } | Destination;
  readonly title: string;
  /** Those that were changed, by name, as they were typed. */
  readonly attributes: Readonly<Record<string, string>>;
  readonly changes: readonly TextChange[];
  /** The changes to an encrypted note, in an envelope. */
  readonly sealed?: string | undefined;
}

export interface StoredDraft extends Draft {
  readonly id: string;
  readonly time: number;
}

export function isOrphaned({ sql }: Document, { origin }: Draft): boolean {
  return 'note' in origin && !findRevision(sql, origin.revision);
}

/** A draft is changes to a text. Without that text, what was typed becomes the draft of a new note. */
export function withoutBase<Kept extends Draft>(draft: Kept): Kept {
  const typed = draft.changes.map(({ insert }) => insert).filter(Boolean);
  return { ...draft, origin: { parent: INBOX }, changes: [{ from: 0, to: 0, insert: typed.join('\n') }] };
}

/** Never waits: typing must be safe, and a key answered, while another writer holds the document. */
function writeDraft(document: Document, id: string, content: string | null): void {
  const record = { id, owner: processName(), time: Date.now(), content };
  if (!document.writeIfFree((sql) => storeDraftRecord(sql, record))) document.draftFiles.write(record);
}

export function keepDraft(document: Document, id: string, draft: Draft): void {
  writeDraft(document, id, JSON.stringify(draft));
}

export function dropDraft(document: Document, id: string): void {
  writeDraft(document, id, null);
}

/** Drafts that no other running process is working on, newest first. */
export function abandonedDrafts({ sql, draftFiles }: Document): StoredDraft[] {
  // The files are read first, since one that is gone by then is in the table.
  const waiting = draftFiles.read().values();
  const records = new Map([...sql.rows<DraftRecord>('SELECT * FROM draft'), ...waiting].map((each) => [each.id, each]));
  return [...records.values()]
    .flatMap(({ id, owner, time, content }) =>
      content === null || isOtherProcess(owner) ? [] : [{ ...(JSON.parse(content) as Draft), id, time }],
    )
    .sort((a, b) => b.time - a.time);
}
