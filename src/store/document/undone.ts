import type { NoteId, Snapshot } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import type { Sql } from '../db/sql.js';
import { revisionsOf, type Revision, type RevisionId } from '../records/revisions.js';
import type { Eraser } from './erasure.js';
import { headsOf } from './heads.js';
import type { Transaction } from './view.js';

// Undo hides words and does not remove them. Nobody can see that they are there, so encrypting a note erases them too.

/** What a note that is being encrypted has had readable. */
export interface PlainContent {
  readonly text: string;
  readonly blobs: ReadonlySet<string>;
}

/** A shorter line, such as a rule or a date, is no sign of a copy. */
const SHORTEST_TELLING_LINE = 12;

/** Its last plain text, and the attachments of all its versions. Ask before those are erased. */
export function plainContentOf(sql: Sql, note: NoteId): PlainContent {
  const plain = revisionsOf(sql, note).filter(({ state }) => !state.encrypted);
  const files = plain.flatMap(({ state }) => state.attachments).filter(({ size }) => size > 0);
  return { text: plain.at(-1)?.body.text() ?? '', blobs: new Set(files.map(({ blob }) => blob)) };
}

const contentKey = ({ state, body }: Snapshot) => [body.id, ...state.attachments.map(({ blob }) => blob)].join();

/** Whether `version` has something of `secret` that `before` does not. */
function adds(version: Snapshot, before: Snapshot, secret: PlainContent): boolean {
  const had = new Set(before.state.attachments.map(({ blob }) => blob));
  if (version.state.attachments.some(({ blob }) => secret.blobs.has(blob) && !had.has(blob))) return true;
  if (secret.text.trim() === '' || version.body.id === before.body.id) return false;
  const [text, earlier] = [version.body.text(), before.body.text()];
  if (text.includes(secret.text) && !earlier.includes(secret.text)) return true;
  const linesOf = (whole: string) => whole.split('\n').map((line) => line.trim());
  const [old, telling] = [new Set(linesOf(earlier)), new Set(linesOf(secret.text))];
  return linesOf(text).some((line) => line.length >= SHORTEST_TELLING_LINE && telling.has(line) && !old.has(line));
}

/**
 * The versions of a note whose text or attachments were undone. Only the device that undid knows a step for undone.
 * Elsewhere it looks like a version that was restored over, and those are spared unless they hold part of a secret.
 */
function undoneVersions(
  versions: readonly Revision[],
  undoneHere: ReadonlySet<RevisionId>,
  secrets: readonly PlainContent[],
): Revision[] {
  const byId = new Map(versions.map((version) => [version.id, version]));
  const firstSeen = new Map<string, number>();
  const takenBack = new Map<string, readonly [version: Revision, before: Revision]>();
  for (const [index, version] of versions.entries()) {
    const key = contentKey(version);
    const age = firstSeen.get(key) ?? index;
    firstSeen.set(key, age);
    takenBack.delete(key);
    const [parent, ...others] = version.parents.flatMap((id) => byId.get(id) ?? []);
    if (!parent || others.some((other) => contentKey(other) !== contentKey(parent))) continue;
    if (age < (firstSeen.get(contentKey(parent)) ?? 0)) takenBack.set(contentKey(parent), [parent, version]);
  }
  const doomed = new Set<string>();
  for (const [key, [version, before]] of takenBack) {
    const isUndoneHere = undoneHere.has(versions[firstSeen.get(key) ?? -1]?.id ?? '');
    if (isUndoneHere || secrets.some((secret) => adds(version, before, secret))) doomed.add(key);
  }
  return versions.filter((version) => doomed.has(contentKey(version)));
}

const WITHDRAWN = `
  SELECT note.id FROM note JOIN revision ON revision.id = substr(heads, 1, instr(heads || ' ', ' ') - 1)
  WHERE NOT live AND state ->> '$.trashed.reason' = 'withdrawn'`;

/** To undo a change, a note needs a version before it and one after. */
const WITH_HISTORY = `
  SELECT note FROM revision GROUP BY note
  HAVING count(*) > 2 AND note IN (SELECT id FROM note WHERE NOT encrypted)`;

const UNDONE_HERE = 'SELECT after FROM action_note JOIN action ON key = action WHERE undone';

/**
 * Erases the notes whose creation was undone, and the undone changes to others. True if that has ended redo.
 * `among` limits it to these notes.
 */
export async function eraseUndone(
  { sql }: Transaction,
  eraser: Eraser,
  secrets: readonly PlainContent[],
  progress: Progress,
  among?: ReadonlySet<NoteId>,
): Promise<boolean> {
  const undoneHere = new Set(sql.values<RevisionId>(UNDONE_HERE));
  const notesOf = (query: string) => sql.values<NoteId>(query).filter((note) => among?.has(note) ?? true);
  const withdrawn = notesOf(WITHDRAWN);
  for (const note of withdrawn) {
    eraser.eraseNote(note);
    await progress.advance(0);
  }
  const erased = '(SELECT value FROM json_each(@notes))';
  sql.run(`DELETE FROM action_link WHERE parent IN ${erased} OR child IN ${erased}`, {
    notes: JSON.stringify(withdrawn),
  });
  const touched = new Set(withdrawn);
  for (const note of notesOf(WITH_HISTORY)) {
    const kept = [note, ...headsOf(sql, note)];
    for (const { id } of undoneVersions(revisionsOf(sql, note), undoneHere, secrets)) {
      if (kept.includes(id)) continue;
      eraser.erase(note, id);
      touched.add(note);
    }
    await progress.advance(0);
  }
  const redone = sql.values<NoteId>('SELECT note FROM action_note JOIN action ON key = action WHERE undone');
  // Each step of redo may build on those before it, so all go if one does.
  const endsRedo = redone.some((note) => touched.has(note));
  if (endsRedo) sql.run('DELETE FROM action WHERE undone');
  return endsRedo;
}

/** Has the next sync erase what it brings of things that other devices undid before this encryption. */
export function expectUndone(sql: Sql): void {
  sql.run("REPLACE INTO preference (name, value) SELECT 'encrypted', 'true' FROM sync");
}

/** Whether `expectUndone` has been called since the last batch of a sync asked. */
export function takeExpectation(sql: Sql, isLast: boolean): boolean {
  if (!isLast) return sql.value("SELECT 1 FROM preference WHERE name = 'encrypted'") !== undefined;
  return sql.value("DELETE FROM preference WHERE name = 'encrypted' RETURNING 1") !== undefined;
}
