import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { settleDisputes } from '../../model/merge/disputes.js';
import { hasConflictMarks } from '../../model/merge/marks.js';
import { FIELD_NAMES, type EditableFields } from '../../model/note/fields.js';
import {
  BLANK_STATE,
  cleanTags,
  cleanTitle,
  EMPTY_BODY,
  INBOX,
  newBody,
  ROOT,
  sameSnapshot,
  sameValue,
  SCHEDULE,
  type NoteId,
  type NoteState,
  type Snapshot,
} from '../../model/note/note.js';
import { readNumber } from '../../model/note/numbers.js';
import { localDate } from '../../model/time/dates.js';
import { deviceName } from '../../system/device.js';
import { randomId } from '../db/ids.js';
import type { Sql } from '../db/sql.js';
import { isLive } from '../derived/graph.js';
import type { Destination } from '../document/batch.js';
import { insertFixedNote, type Document } from '../document/document.js';
import { headsOf, readHead, writeNote } from '../document/heads.js';
import { appendLink } from '../document/links.js';
import type { Transaction, View } from '../document/view.js';
import { mergeIntoEncrypted } from '../encryption/late-edits.js';
import { flagCollision, openRevision, sealOf } from '../encryption/seal.js';
import { authorOfText } from '../records/authors.js';
import { hasBlob } from '../records/blobs.js';
import { findRevision, hasRevision, type Revision } from '../records/revisions.js';
import { bindMentions, bindMentionsOf } from './mentions.js';

/** The fields to set. One that is absent stays as it is. */
export interface NoteEdit extends Partial<EditableFields> {
  readonly body?: string;
  /** Keeps the value that is shown of each disputed field. Setting a field does so for that one. */
  readonly settle?: boolean | undefined;
}

/** An encrypted note reads as a plain one while it is unlocked. While it is locked, asking for its text is an error. */
export function readNote(view: View, id: NoteId): Revision {
  return openRevision(view, readHead(view.sql, id));
}

export function requireLive(sql: Sql, id: NoteId): void {
  if (isLive(sql, id)) return;
  throw new NotexError('in-trash', 'The note "{title}" has been deleted.', {
    id,
    title: readHead(sql, id).state.title,
  });
}

export function notInList(sql: Sql, id: NoteId): NotexError {
  return new NotexError('not-in-list', '"{title}" is not in that list.', { title: readHead(sql, id).state.title });
}

/** A title that is only a number sets the note's number, and takes it away again when it becomes words. */
function numberAfter(state: NoteState, { number, title = state.title }: NoteEdit): string | null {
  if (number !== undefined) return number;
  if (title === state.title) return state.number;
  return readNumber(title) ?? (readNumber(state.title) === state.number ? null : state.number);
}

/** A conflict lasts while the text has marks or a field is disputed. */
function conflictAfter(note: Snapshot, fields: NoteState, edit: NoteEdit): NoteState {
  if (fields.conflict === null) return fields;
  // The tasks are always given whole, so only a change answers for one of them.
  const isAnswered = (field: string) =>
    edit.settle === true || (field !== 'tasks' && Reflect.get(edit, field) !== undefined);
  return settleDisputes(fields, isAnswered, () => {
    if (edit.body !== undefined) return hasConflictMarks(edit.body);
    const isReadable = !note.state.encrypted || sealOf(note)?.isLocked === false;
    return !(note.state.disputes || edit.settle) || !isReadable || hasConflictMarks(note.body.text());
  });
}

export function applyEdit(sql: Sql, { state, body }: Snapshot, edit: NoteEdit): Snapshot {
  const text = edit.body;
  const given = { ...edit, body: undefined, settle: undefined };
  const set = { ...state, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
  const fields = { ...set, title: cleanTitle(set.title), tags: cleanTags(set.tags), number: numberAfter(state, edit) };
  const saved = conflictAfter({ state, body }, fields, edit);
  if (text === undefined || text === body.text()) return { state: saved, body };
  const written = newBody(text);
  return { state: { ...saved, mentions: bindMentions(sql, text, state.mentions) }, body: written };
}

function blankNote(time: number): Snapshot {
  return { state: { ...BLANK_STATE, created: time, date: localDate(time) }, body: EMPTY_BODY };
}

/** Makes Inbox or Schedule when it is first needed, and again if it was deleted. */
function ensureFixedNote(tx: Transaction, id: NoteId, title: string): NoteId {
  const { sql } = tx;
  if (isLive(sql, id)) return id;
  const isFirst = headsOf(sql, id).length === 0;
  if (isFirst) insertFixedNote(sql, id);
  const earlier = readHead(sql, id);
  const fresh = earlier.state.created === 0 ? applyEdit(sql, blankNote(tx.time), { title }) : earlier;
  // To undo is to withdraw it, not to go back to its blank first revision.
  if (isFirst) tx.undoLog?.recordNote(id, null, earlier.id);
  writeNote(tx, id, { state: { ...fresh.state, trashed: null }, body: fresh.body });
  appendLink(tx, ROOT, id);
  return id;
}

export function ensureInbox(tx: Transaction): NoteId {
  return ensureFixedNote(tx, INBOX, t('Inbox'));
}

export function createNote(tx: Transaction, where: Destination, content: NoteEdit, id = randomId()): Revision {
  if ('parent' in where && where.parent === SCHEDULE) ensureFixedNote(tx, SCHEDULE, t('Schedule'));
  // If the list went while the note was being written, the words still get a home.
  const parent = 'parent' in where && isLive(tx.sql, where.parent) ? where.parent : ensureInbox(tx);
  const note = writeNote(tx, id, applyEdit(tx.sql, blankNote(tx.time), content));
  appendLink(tx, parent, id);
  if ('child' in where && where.child !== ROOT) appendLink(tx, id, where.child);
  return note;
}

export function addNote(document: Document, where: Destination, content: NoteEdit): Revision {
  const id = randomId();
  return document.transact({ kind: 'add', subject: id }, (tx) => createNote(tx, where, content, id));
}

/** What was erased while a note was being edited cannot be referred to. Its text is at hand, and is stored again. */
function afterErasure(sql: Sql, { state, body }: Snapshot): Snapshot {
  const attachments = state.attachments.filter(({ blob }) => hasBlob(sql, blob));
  return { state: { ...state, attachments }, body: newBody(body.text()) };
}

/** Makes the changes from the plain `base` to `next` in the encrypted `head`. Only those to the text need it unlocked. */
function ontoEncrypted(sql: Sql, base: Revision, next: Snapshot, head: Revision): Snapshot {
  const changed = FIELD_NAMES.filter((name) => name !== 'mentions' && !sameValue(base.state[name], next.state[name]));
  const state = {
    ...head.state,
    ...Object.fromEntries(changed.map((name) => [name, next.state[name]])),
    trashed: null,
  };
  if (next.body === base.body) return { state, body: head.body };
  const { text, collided } = mergeIntoEncrypted(base, next.body.text(), head, (side, passage) =>
    side === 0 ? { device: deviceName(), time: Date.now() } : authorOfText(sql, head, passage),
  );
  const mentions = bindMentions(sql, text, head.state.mentions);
  const conflict = collided ? [base.id, head.id] : state.conflict;
  return { state: { ...state, mentions, conflict }, body: newBody(text) };
}

/** An edit that builds on the note, as appending does. It is worked out within the transaction that writes it. */
export type RelativeEdit = (note: Snapshot) => NoteEdit;

export function refuseRoot(id: NoteId): void {
  if (id === ROOT) throw new NotexError('not-allowed', 'The root only holds the top list, and cannot be edited.');
}

/** Nothing can be merged with a version that the file never had, as after it was replaced. The edit becomes a new note. */
function saveAsNew(tx: Transaction, base: Revision, edit: NoteEdit): Revision {
  const id = randomId();
  const { state, body } = afterErasure(tx.sql, applyEdit(tx.sql, base, edit));
  const written = writeNote(tx, id, { state: { ...state, trashed: null }, body });
  appendLink(tx, ensureInbox(tx), id);
  const keys = tx.keyring.get(base.note);
  if (keys) tx.keyring.set(id, keys);
  return openRevision(tx, written);
}

/** Changes a note. `base` is the revision that the user saw; what has changed since then is merged, not overwritten. */
export function editNote(document: Document, id: NoteId, edit: NoteEdit | RelativeEdit, base?: Revision): Revision {
  refuseRoot(id);
  return document.transact({ kind: 'edit', subject: id }, (tx) => writeEdit(tx, id, edit, base));
}

/** The work of `editNote`. `revision` names the edit as it was made, before any merge. */
export function writeEdit(
  tx: Transaction,
  id: NoteId,
  edit: NoteEdit | RelativeEdit,
  base?: Revision,
  revision?: string,
): Revision {
  // A plain copy of a note that is encrypted here would uncover it.
  const isLate = !base?.state.encrypted && tx.sql.value('SELECT encrypted FROM note WHERE id = ?', id) === 1;
  if (base && !isLate && !hasRevision(tx.sql, base.id))
    return saveAsNew(tx, base, typeof edit === 'function' ? edit(base) : edit);
  const head = readNote(tx, id);
  const from = base && base.id !== head.id ? base : head;
  const next = applyEdit(tx.sql, from, typeof edit === 'function' ? edit(from) : edit);
  if (sameSnapshot(from, next)) return head;
  if (next.state.title !== from.state.title) bindMentionsOf(tx, id);
  if (head.state.encrypted && !from.state.encrypted) {
    if (head.state.trashed) tx.maybeOrphans.add(id);
    return openRevision(tx, writeNote(tx, id, ontoEncrypted(tx.sql, from, next, head), { revision }));
  }
  const isErased = from !== head && !findRevision(tx.sql, from.id);
  const written = writeNote(tx, id, isErased ? afterErasure(tx.sql, next) : next, { base: from.id, revision });
  return openRevision(tx, flagCollision(tx, written));
}
