import { describeError } from '../i18n/describe-error.js';
import { plural, t } from '../i18n/translate.js';
import { fold } from '../model/fold.js';
import { sameSnapshot, sameValue, type NoteId } from '../model/note.js';
import { Cancelled, type Progress } from '../model/progress.js';
import { nodeCrypto } from '../system/built-ins.js';
import { runAside } from './aside.js';
import { hasBlob, readBlob } from './blobs.js';
import type { Document } from './document.js';
import { ENTRIES_OF_LINKS } from './entries.js';
import { columnsOf, mentionRows } from './projection.js';
import { findHeads, readRevision, revisionsOf, type Revision } from './revisions.js';
import type { Sql, SqlValue } from './sql.js';

const HASH_LENGTH = 64;

export interface Report {
  readonly notes: number;
  /** One line each. None means that the document is sound. */
  readonly problems: readonly string[];
}

/** Every note that has a record, oldest first. */
export function recordedNotes(sql: Sql): NoteId[] {
  return sql.values('SELECT note FROM revision GROUP BY note ORDER BY min(sequence)');
}

const sameSet = (a: Iterable<string>, b: Iterable<string>) => sameValue([...new Set(a)].sort(), [...new Set(b)].sort());

function isProjected(sql: Sql, head: Revision, heads: readonly string[]): boolean {
  const row = sql.row<Record<string, SqlValue>>('SELECT * FROM note WHERE id = ?', head.note);
  if (!row || Object.entries(columnsOf(head, heads)).some(([name, value]) => row[name] !== value)) return false;
  const key = row.key ?? null;
  const isLive = head.state.trashed === null;
  return (
    sameSet(sql.values('SELECT folded FROM tag WHERE note = ?', key), isLive ? head.state.tags.map(fold) : []) &&
    sameSet(sql.values('SELECT target FROM mention WHERE note = ?', key), isLive ? mentionRows(head) : [])
  );
}

function* noteProblems(sql: Sql, id: NoteId): Generator<string> {
  const heads = findHeads(sql, id);
  const [head, ...equals] = heads.map((revision) => readRevision(sql, revision));
  if (!head || equals.some((other) => !sameSnapshot(head, other))) yield t('Its versions have not been merged.');
  else if (!isProjected(sql, head, heads)) yield t('What lists show of it is out of date.');
  for (const { name, blob } of head?.state.attachments ?? []) {
    if (!hasBlob(sql, blob)) yield t('The attachment {name} is missing.', { name });
  }
  const bodies = new Map(revisionsOf(sql, id).map(({ body }) => [body.id, body]));
  for (const body of bodies.values()) body.text();
}

function* listProblems(sql: Sql): Generator<string> {
  const count = (query: string) => sql.value<number>(`SELECT count(*) FROM (${query})`) ?? 0;
  const entries = 'SELECT * FROM entry WHERE NOT adopted';
  const wrong =
    count(`${entries} EXCEPT ${ENTRIES_OF_LINKS}`) +
    count(`${ENTRIES_OF_LINKS} EXCEPT ${entries}`) +
    count('SELECT 1 FROM note WHERE id NOT IN (SELECT note FROM revision)') +
    count(`SELECT 1 FROM note WHERE children != (SELECT count(*) FROM entry WHERE parent = note.key)
           OR parents != (SELECT count(*) FROM entry WHERE child = note.key)`);
  if (wrong > 0) yield plural(wrong, '{count} row of a list is wrong.', '{count} rows of lists are wrong.');
  const lost = count(`
    WITH RECURSIVE reached (key) AS (
      SELECT key FROM note WHERE id = 'root' UNION SELECT child FROM entry JOIN reached ON entry.parent = reached.key)
    SELECT key FROM note WHERE live EXCEPT SELECT key FROM reached`);
  if (lost > 0) yield plural(lost, '{count} note cannot be reached.', '{count} notes cannot be reached.');
}

async function isBlobWhole(sql: Sql, id: string, progress: Progress): Promise<boolean> {
  const hash = nodeCrypto().createHash('sha256');
  for (const chunk of readBlob(sql, id)) {
    hash.update(chunk);
    await progress.advance(0);
  }
  // One with a random name has no hash to be held to.
  return id.length !== HASH_LENGTH || hash.digest('hex') === id;
}

/** Looks at everything, and changes nothing: the file's structure, each record, and all that is derived from them. */
export async function checkDocument(document: Document, progress: Progress): Promise<Report> {
  const { sql } = document;
  const problems: string[] = [];
  // Damage shows as an error as often as it does as a wrong value.
  const examine = async (subject: () => string, find: () => Iterable<string> | Promise<Iterable<string>>) => {
    try {
      for (const problem of await find()) problems.push(`${subject()}: ${problem}`);
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      problems.push(`${subject()}: ${describeError(error)}`);
    }
  };

  const file = () => t('The file');
  await examine(file, async () =>
    (await runAside(document, 'PRAGMA integrity_check(20)', [], progress)).map(String).filter((line) => line !== 'ok'),
  );
  let notes = 0;
  await document.reading(() =>
    examine(file, async () => {
      const ids = recordedNotes(sql);
      progress.begin(ids.length);
      for (const id of ids) {
        const title = () => sql.value<string>('SELECT title FROM note WHERE id = ?', id) ?? '';
        await examine(
          () => t('Note {id} "{title}"', { id, title: title() }),
          () => noteProblems(sql, id),
        );
        await progress.advance();
      }
      for (const id of sql.values<string>('SELECT id FROM blob')) {
        await examine(
          () => t('Attachment {id}', { id }),
          async () => ((await isBlobWhole(sql, id, progress)) ? [] : [t('Its content has changed.')]),
        );
      }
      notes = sql.value<number>("SELECT count(*) FROM note WHERE live AND id != 'root'") ?? 0;
      return listProblems(sql);
    }),
  );
  return { notes, problems };
}
