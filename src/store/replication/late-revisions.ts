import { sameSnapshot, sameValue, type Attachment, type NoteId, type Snapshot } from '../../model/note/note.js';
import { versionLines } from '../../model/note/sealed.js';
import { recipeOf } from '../../system/envelope.js';
import { derivedId } from '../db/ids.js';
import type { Sql } from '../db/sql.js';
import { attachmentId, isErased } from '../document/erasure.js';
import { headsOf, readHead } from '../document/heads.js';
import { LABEL } from '../encryption/seal.js';
import {
  commonAncestor,
  findRevision,
  insertRevision,
  revisionsOf,
  type Revision,
  type RevisionId,
} from '../records/revisions.js';

// A late revision is one made on one device while another encrypted the note or changed its password. It shares text
// and attachments with versions that have been erased, and the device that erased them could not know of it.

const PLAIN = 'plain';

const isSealed = ({ name }: Attachment) => name.startsWith(LABEL);

/** A body is named after the revision that brought it, so ancestry alone tells who wrote it, whatever is erased. */
function isTextBehind(sql: Sql, { note, body }: Revision, head: Revision): boolean {
  return commonAncestor(sql, note, [body.id ?? ''], [head.id]) === body.id;
}

function hasOwnText(sql: Sql, version: Revision, other: Revision): boolean {
  return isTextBehind(sql, version, version) && !isTextBehind(sql, version, other);
}

/** The late revision without what it only inherited, and `sealed` has replaced. Null if it is no late revision. */
function caughtUp(sql: Sql, head: Revision, sealed: Revision): Snapshot | null {
  const { state, body, note } = head;
  if (!sealed.state.encrypted || state.trashed?.reason === 'erased' || !hasOwnText(sql, sealed, head)) return null;
  const ancestor = commonAncestor(sql, note, [head.id], [sealed.id]) ?? '';
  const base = findRevision(sql, ancestor);
  // An envelope need not be its own: it may have caught up with a third version, which `sealed` has not seen.
  const isEdited = state.encrypted ? !isTextBehind(sql, head, sealed) : hasOwnText(sql, head, sealed);
  if (base && (state.encrypted || isEdited)) return null;

  const isIn = (version: Snapshot, file: Attachment) => version.state.attachments.some((its) => sameValue(its, file));
  const isReplaced = (file: Attachment) =>
    !isIn(sealed, file) && (base ? isIn(base, file) : isErased(sql, attachmentId(ancestor, file)));
  // An encrypted attachment belongs with the envelope that names it.
  const own = state.attachments.filter((file) => (isSealed(file) ? isEdited : !isReplaced(file)));
  if (isEdited) return { state: { ...state, attachments: own }, body };
  const attachments = [...sealed.state.attachments.filter(isSealed), ...own];
  return {
    state: { ...state, encrypted: true, mentions: [], attachments, source: sealed.state.source },
    body: sealed.body,
  };
}

/**
 * Gives each late revision among a note's heads a successor, which has the encrypted content in place of what it had
 * only inherited. The merge then sees no edit of the text, and the late revision can be erased with nothing lost.
 */
export function catchUpWithEncryption(sql: Sql, heads: readonly Revision[]): Revision[] {
  return heads.map((head) => {
    const next = heads.map((other) => (other === head ? null : caughtUp(sql, head, other))).find(Boolean);
    if (!next || sameSnapshot(head, next)) return head;
    const { state, body } = next;
    const id = derivedId(head.id, body.id ?? '', JSON.stringify(state));
    return insertRevision(sql, { ...head, id, parents: [head.id], state, body });
  });
}

/** The ways to get at a version's content: the key of each envelope, plain text, and each plain attachment. */
function waysInto({ state, body }: Snapshot): string[] {
  const texts = state.encrypted ? versionLines(body.text()).map(recipeOf) : [PLAIN];
  const files = state.attachments.filter((file) => !isSealed(file));
  return [...texts.map((recipe) => recipe ?? PLAIN), ...files.map(({ blob }) => blob)];
}

/** The late revisions in an encrypted note's past, which give away what its head does not. */
export function exposedVersions(sql: Sql, note: NoteId): RevisionId[] {
  if (sql.value('SELECT encrypted FROM note WHERE id = ?', note) !== 1) return [];
  const head = readHead(sql, note);
  const ways = new Set(waysInto(head));
  // An edit that was made plain is still to be encrypted. The next unlock does that, and erases all before it.
  if (ways.has(PLAIN)) return [];
  // The sides of a conflict need not be spared: the head has their values.
  const shown = [note, ...headsOf(sql, note)];
  const safe = new Set<RevisionId>();
  const exposed: RevisionId[] = [];
  for (const version of revisionsOf(sql, note)) {
    const { id, parents } = version;
    if (parents.some((parent) => safe.has(parent)) || waysInto(version).every((way) => ways.has(way))) safe.add(id);
    else if (!shown.includes(id)) exposed.push(id);
  }
  return exposed;
}
