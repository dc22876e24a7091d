import { INBOX, type NoteId } from '../../model/note/note.js';
import type { TextChange } from '../../model/text/text-change.js';
import { isOtherProcess, processName } from '../../system/process.js';
import { randomId } from '../db/ids.js';
import { findRevision, type RevisionId } from '../records/revisions.js';
import type { Destination } from './batch.js';
import type { Document } from './document.js';
import { storeDraftRecord, wouldUncover, type DraftRecord } from './draft-files.js';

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
  /** It was typed into a version that has been erased. Once it is replaced or dropped, its traces are wiped too. */
  readonly outlastsErasure?: boolean;
}

export interface StoredDraft extends Draft {
  readonly id: string;
  readonly time: number;
  /** The process that wrote it, if that still runs and so may be editing it. */
  readonly heldBy?: number | undefined;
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

/** False if it is plain and its note is encrypted. It is then not kept, and its earlier version stays. */
export function keepDraft(document: Document, id: string, draft: Draft): boolean {
  const content = JSON.stringify(draft);
  if (wouldUncover(document.sql, content)) return false;
  writeDraft(document, id, content);
  // Another process may have encrypted the note just now, and be past taking the draft's file in.
  if (!wouldUncover(document.sql, content)) return true;
  document.draftFiles.remove(id);
  return false;
}

export function dropDraft(document: Document, id: string): void {
  writeDraft(document, id, null);
}

function readRecords({ sql, draftFiles }: Document): Map<string, DraftRecord> {
  // The files are read first, since one that is gone by then is in the table.
  const waiting = draftFiles.read().values();
  return new Map([...sql.rows<DraftRecord>('SELECT * FROM draft'), ...waiting].map((each) => [each.id, each]));
}

/** A draft from an outside editor has no title of its own: whoever kept it may not have been able to read that. */
function parseDraft({ sql }: Document, content: string): Draft {
  const { title, ...draft } = JSON.parse(content) as Omit<Draft, 'title'> & Partial<Draft>;
  const base = title === undefined && 'note' in draft.origin ? findRevision(sql, draft.origin.revision) : null;
  return { ...draft, title: title ?? base?.state.title ?? '' };
}

/** Every draft, newest first. */
export function allDrafts(document: Document): StoredDraft[] {
  return [...readRecords(document).values()]
    .flatMap(({ id, owner, time, content }) => {
      const heldBy = isOtherProcess(owner, time) ? Number.parseInt(owner) : undefined;
      return content === null ? [] : [{ ...parseDraft(document, content), id, time, heldBy }];
    })
    .sort((a, b) => b.time - a.time);
}

/** Drafts that no other running process is working on, newest first. */
export function abandonedDrafts(document: Document): StoredDraft[] {
  return allDrafts(document).filter(({ heldBy }) => heldBy === undefined);
}

/** Drops a draft as the user saw it. One that its owner has added to since stays. */
export function dismissDraft(document: Document, { id, time }: StoredDraft): void {
  if (readRecords(document).get(id)?.time === time) dropDraft(document, id);
}

/** Moves a draft to a new id, which is returned. Should its owner wake up, neither overwrites or drops the other's. */
export function takeOverDraft(document: Document, draft: StoredDraft): string {
  const id = randomId();
  writeDraft(document, id, JSON.stringify({ ...draft, id: undefined, time: undefined, heldBy: undefined }));
  dismissDraft(document, draft);
  return id;
}
