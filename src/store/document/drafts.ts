import { hostname } from 'node:os';
import { errorCode } from '../../model/errors.js';
import { INBOX, type NoteId } from '../../model/note/note.js';
import type { TextChange } from '../../model/text/text-change.js';
import type { Destination } from '../edits/notes.js';
import { findRevision, type RevisionId } from '../records/revisions.js';
import type { Document } from './document.js';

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

const thisProcess = () => `${process.pid}@${hostname()}`;

/** `mayWait` is false while the user types: another process's write must not hold up a key. */
export function keepDraft(document: Document, id: string, draft: Draft, mayWait: boolean): void {
  const write = () =>
    void document.sql.run(
      'REPLACE INTO draft (id, owner, time, content) VALUES (?, ?, ?, ?)',
      ...[id, thisProcess(), Date.now(), JSON.stringify(draft)],
    );
  if (mayWait) write();
  else document.withoutWaiting(write);
}

export function dropDraft(document: Document, id: string): void {
  document.sql.run('DELETE FROM draft WHERE id = ?', id);
}

function isRunning(owner: string): boolean {
  const pid = Number.parseInt(owner);
  // Ids are used again, in a container every time, so a draft with this process's own id is an earlier one's.
  if (owner !== `${pid}@${hostname()}` || pid === process.pid) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Drafts that no other running process is working on, newest first. */
export function abandonedDrafts(document: Document): StoredDraft[] {
  return document.sql
    .rows<{ id: string; owner: string; time: number; content: string }>('SELECT * FROM draft ORDER BY time DESC')
    .filter(({ owner }) => !isRunning(owner))
    .map(({ id, time, content }) => ({ ...(JSON.parse(content) as Draft), id, time }));
}
