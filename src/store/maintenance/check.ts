import { generateKeyBetween } from 'fractional-indexing';
import { describeError } from '../../i18n/describe-error.js';
import { plural, t } from '../../i18n/translate.js';
import { ROOT, sameSnapshot, sameValue, type NoteId } from '../../model/note/note.js';
import { Cancelled, type Progress } from '../../model/progress.js';
import { nodeCrypto } from '../../system/built-ins.js';
import { damagedSchemaParts } from '../db/connection.js';
import { isDamage, tryRead } from '../db/damage.js';
import type { Sql, SqlValue } from '../db/sql.js';
import { runInSubprocess } from '../db/subprocess.js';
import { ENTRIES_OF_LINKS } from '../derived/entries.js';
import { INDEXED_TABLES, isNoteIndexed } from '../derived/indexers.js';
import { countIndexFaults, isVocabularyWhole, labelsOf } from '../derived/indexing.js';
import { columnsOf } from '../derived/projection.js';
import { countWrongTotals } from '../derived/totals.js';
import type { Document } from '../document/document.js';
import { hasBlob, readBlob } from '../records/blobs.js';
import { isBodyAltered } from '../records/bodies.js';
import { countUnlistedDeltas } from '../records/body-chains.js';
import { isLost, UNNAMED_BODIES } from '../records/lost.js';
import { findHeads, readRevision, revisionsOf, type Revision } from '../records/revisions.js';

const HASH_LENGTH = 64;

export interface Report {
  readonly notes: number;
  /** One line each. None means that the document is sound. */
  readonly problems: readonly string[];
}

/** The root, and every note that has a record or a row, oldest first. */
export function knownNotes(sql: Sql): NoteId[] {
  const recorded = sql.values<NoteId>('SELECT note FROM revision GROUP BY note ORDER BY min(sequence)');
  return [...new Set([ROOT, ...recorded, ...sql.values<NoteId>('SELECT id FROM note')])];
}

const NO_ACTION = 'action NOT IN (SELECT key FROM action)';
const isGone = (column: string) =>
  `(${column} IS NOT NULL AND NOT EXISTS (SELECT 1 FROM revision WHERE id = ${column} AND state IS NOT NULL))`;

/** Rows that belong to nothing, or cannot be read. */
export const STRAY_ROWS = [
  "link WHERE child = 'root' OR child = parent",
  'blob_chunk WHERE blob NOT IN (SELECT key FROM blob)',
  'label WHERE key NOT IN (SELECT key FROM note)',
  ...INDEXED_TABLES.map((table) => `${table} WHERE note NOT IN (SELECT key FROM note)`),
  `action_note WHERE ${NO_ACTION} OR ${isGone('before')} OR ${isGone('after')}`,
  `action_link WHERE ${NO_ACTION}`,
  'draft WHERE NOT json_valid(content)',
  'preference WHERE NOT json_valid(value)',
];

export const UNREACHED_NOTES = `
  WITH RECURSIVE reached (key) AS (
    SELECT key FROM note WHERE id = 'root' UNION SELECT child FROM entry JOIN reached ON entry.parent = reached.key)
  SELECT id FROM note WHERE live AND key NOT IN reached`;

/** The positions that nothing could be put before or after. */
export function brokenPositions(sql: Sql): string[] {
  const positions = sql.values<string>('SELECT DISTINCT position FROM link');
  return positions.filter((position) => tryRead(() => generateKeyBetween(position, null)) === null);
}

function isProjected(sql: Sql, head: Revision, heads: readonly string[]): boolean {
  const row = sql.row<Record<string, SqlValue>>('SELECT * FROM note WHERE id = ?', head.note);
  if (!row || Object.entries(columnsOf(head, heads)).some(([name, value]) => row[name] !== value)) return false;
  const key = row.key ?? null;
  const characters = sql.value('SELECT characters FROM body WHERE id = ?', row.body ?? null) ?? 0;
  return (
    row.characters === characters &&
    isNoteIndexed(sql, key, head) &&
    sameValue(
      Object.values(sql.row('SELECT title, tags, files FROM label WHERE key = ?', key) ?? {}),
      labelsOf(head.state),
    )
  );
}

function* noteProblems(sql: Sql, id: NoteId): Generator<string> {
  const heads = findHeads(sql, id);
  const [head, ...equals] = heads.map((revision) => readRevision(sql, revision));
  if (!head) yield t('Its versions are missing.');
  else if (equals.some((other) => !sameSnapshot(head, other))) yield t('Its versions have not been merged.');
  else if (!isProjected(sql, head, heads)) yield t('What lists show of it is out of date.');
  for (const { name, blob } of head?.state.attachments ?? []) {
    if (!hasBlob(sql, blob) && !isLost(sql, blob)) yield t('The attachment {name} is missing.', { name });
  }
  const bodies = new Map(revisionsOf(sql, id).map(({ body }) => [body.id, body]));
  for (const body of bodies.values()) if (isBodyAltered(sql, body)) yield t('Damage has changed a part of its text.');
}

function* listProblems(sql: Sql): Generator<string> {
  const count = (query: string) => sql.value<number>(`SELECT count(*) FROM (${query})`) ?? 0;
  const entries = 'SELECT * FROM entry WHERE NOT adopted';
  const wrong =
    count(`${entries} EXCEPT ${ENTRIES_OF_LINKS}`) +
    count(`${ENTRIES_OF_LINKS} EXCEPT ${entries}`) +
    brokenPositions(sql).length +
    countWrongTotals(sql) +
    count(`SELECT 1 FROM note WHERE children != (SELECT count(*) FROM entry WHERE parent = note.key)
           OR parents != (SELECT count(*) FROM entry WHERE child = note.key)`);
  if (wrong > 0) yield plural(wrong, '{count} row of a list is wrong.', '{count} rows of lists are wrong.');
  const lost = count(UNREACHED_NOTES);
  if (lost > 0) yield plural(lost, '{count} note cannot be reached.', '{count} notes cannot be reached.');
  const stray = [...STRAY_ROWS, UNNAMED_BODIES].reduce((sum, rows) => sum + count(`SELECT 1 FROM ${rows}`), 0);
  if (stray > 0) yield plural(stray, '{count} record is of no use.', '{count} records are of no use.');
}

export async function isBlobWhole(sql: Sql, id: string, progress: Progress): Promise<boolean> {
  const hash = nodeCrypto().createHash('sha256');
  const chunks = readBlob(sql, id);
  for (let chunk = tryRead(() => chunks.next()); !chunk?.done; chunk = tryRead(() => chunks.next())) {
    if (!chunk) return false;
    hash.update(chunk.value);
    await progress.advance(0);
  }
  // One with a random name has no hash to be held to.
  return id.length !== HASH_LENGTH || hash.digest('hex') === id;
}

/** What is wrong with the file as a database: its pages, and its tables and indexes. */
export async function structureProblems(document: Document, progress: Progress): Promise<string[]> {
  const parts = damagedSchemaParts(document.sql).map((name) => t('Its part "{name}" is missing or altered.', { name }));
  try {
    const findings = await runInSubprocess(document.sql, 'PRAGMA integrity_check(20)', [], progress);
    const lines = findings.flatMap((finding) => String(finding).split('\n'));
    return [...parts, ...lines.filter((line) => line !== 'ok' && !line.startsWith('***'))];
  } catch (error) {
    if (!isDamage(error)) throw error;
    return [...parts, describeError(error)];
  }
}

/** Looks at everything, and changes nothing: the file's structure, each record, and all that is derived from them. */
export async function checkDocument(document: Document, progress: Progress): Promise<Report> {
  const file = () => t('The file');
  const problems = new Set((await structureProblems(document, progress)).map((problem) => `${file()}: ${problem}`));
  // Damage shows as an error as often as it does as a wrong value.
  const examine = async (subject: () => string, find: () => Iterable<string> | Promise<Iterable<string>>) => {
    try {
      for (const problem of await find()) problems.add(`${subject()}: ${problem}`);
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      problems.add(`${subject()}: ${describeError(error)}`);
    }
  };

  let notes = 0;
  await document.reading(({ sql }) =>
    examine(file, async () => {
      const ids = knownNotes(sql);
      progress.begin(ids.length);
      for (const id of ids) {
        const title = () => tryRead(() => sql.value<string>('SELECT title FROM note WHERE id = ?', id)) ?? '';
        await examine(
          () => t('Note {id} "{title}"', { id, title: title() }),
          () => noteProblems(sql, id),
        );
        await progress.advance();
      }
      for (const id of sql.values<string>('SELECT id FROM blob')) {
        await examine(
          () => t('Attachment {id}', { id }),
          async () => ((await isBlobWhole(sql, id, progress)) ? [] : [t('Its content is damaged.')]),
        );
      }
      notes = sql.value<number>("SELECT count(*) FROM note WHERE live AND id != 'root'") ?? 0;
      const isIndexWhole = countIndexFaults(sql) === 0 && (await isVocabularyWhole(sql, progress));
      if (countUnlistedDeltas(sql) > 0)
        problems.add(`${file()}: ${t('The index of earlier versions is out of date.')}`);
      return [...listProblems(sql), ...(isIndexWhole ? [] : [t('The search index is out of date.')])];
    }),
  );
  return { notes, problems: [...problems] };
}
