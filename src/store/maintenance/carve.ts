import { isEncodedState } from '../../model/note/encoding.js';
import { MAX_BODY_BYTES } from '../../model/note/limits.js';
import type { Progress } from '../../model/progress.js';
import { nodeCrypto, nodeZlib } from '../../system/built-ins.js';
import { tryRead } from '../db/damage.js';
import type { Sql } from '../db/sql.js';
import { deleteBody, mayHoldDeltas, relistDeltas } from '../records/body-chains.js';
import { insertBody, insertLooseTexts, textOnPage } from './carved-texts.js';
import { cellsOf, fieldsOf, POINTER_BYTES, type Cell } from './cells.js';
import { freePages } from './freelist.js';
import { nextOf, type Pages } from './pages.js';
import { CARVED_TABLES, RowShape } from './row-shapes.js';

const LONGEST_RECORD = 2 * MAX_BODY_BYTES;
/** A wrong pointer may take a page before its owner does. Without a limit, garbage could read the file once for each cell. */
const MOST_USES = 3;

/** Goes through the cells of every page, whether or not a tree still leads to it. */
class Carver {
  /** Whether some text has matched its checksum, which no other program's row would. */
  hasWholeText = false;
  hasBrokenText = false;
  private readonly shapes: RowShape[];
  /** How many cells have led to each overflow page. */
  private readonly uses = new Map<number, number>();
  /** The overflow pages that no cell has led to yet, each with its next. */
  private readonly loose = new Map<number, number>();

  constructor(
    private readonly pages: Pages,
    private readonly free: ReadonlySet<number>,
    private readonly sql: Sql,
    private readonly progress: Progress,
  ) {
    this.shapes = CARVED_TABLES.map((table) => new RowShape(sql, table));
  }

  async insertRows(): Promise<void> {
    const { pages, progress } = this;
    progress.begin(pages.numbers.length);
    for (const number of pages.numbers) {
      if (!this.free.has(number) && !this.uses.has(number)) {
        const { bytes, isAltered } = pages.read(number);
        const next = nextOf(bytes);
        if (number > 1 && next !== null && bytes[POINTER_BYTES]) this.loose.set(number, next);
        for (const cell of cellsOf(number, bytes, pages.usable)) await this.insertRow(cell, isAltered);
      }
      await progress.advance();
    }
  }

  async insertLooseTexts(): Promise<void> {
    const { loose, pages, progress } = this;
    for (const number of loose.keys()) {
      if (!textOnPage(pages.read(number).bytes)) loose.delete(number);
      await progress.advance(0);
    }
    await insertLooseTexts(this.sql, pages, loose, progress);
  }

  private async insertRow(cell: Cell, isOnAlteredPage: boolean): Promise<void> {
    const fields = fieldsOf(cell);
    if (fields.length === 0) return;
    const shapes = this.shapes.filter((shape) => shape.fits(cell, fields));
    const { pieces, isWhole } = await this.readRecord(cell, shapes.length > 0);
    if (shapes[0]?.table === 'body') {
      if (insertBody(this.sql, fields, pieces)) this.hasWholeText = true;
      else this.hasBrokenText = true;
    } else if (shapes.length > 0 && isWhole && !isOnAlteredPage) {
      // Only a text has a checksum of its own, and is of use in part.
      const record = Buffer.concat(pieces);
      shapes.some((shape) => shape.insert(cell, fields, record));
    }
  }

  /** Follows a cell's overflow pages as far as they go. Those of an unwanted row are only marked as taken. */
  private async readRecord(cell: Cell, isWanted: boolean): Promise<{ pieces: Buffer[]; isWhole: boolean }> {
    const pieces = [cell.local];
    const seen = new Set<number>();
    let [length, isWhole] = [cell.local.length, true];
    for (let number = cell.overflow; number > 1 && length < Math.min(cell.size, LONGEST_RECORD);) {
      const uses = this.uses.get(number) ?? 0;
      if (seen.has(number) || uses === MOST_USES || this.free.has(number)) break;
      const { bytes, isAltered } = this.pages.read(number);
      const next = nextOf(bytes);
      if (next === null) break;
      seen.add(number);
      this.uses.set(number, uses + 1);
      this.loose.delete(number);
      const piece = bytes.subarray(POINTER_BYTES, POINTER_BYTES + cell.size - length);
      if (isWanted) pieces.push(piece);
      [length, isWhole, number] = [length + piece.length, isWhole && !isAltered, next];
      await this.progress.advance(0);
    }
    return { pieces, isWhole: isWhole && length === cell.size };
  }
}

/** An attachment is named by its hash, so its chunks can give back its lost row. */
async function restoreBlobRows(sql: Sql, progress: Progress): Promise<void> {
  for (const key of sql.values<number>(
    'SELECT DISTINCT blob FROM blob_chunk WHERE blob NOT IN (SELECT key FROM blob)',
  )) {
    const hash = nodeCrypto().createHash('sha256');
    let size = 0;
    for (const number of sql.values<number>('SELECT number FROM blob_chunk WHERE blob = ? ORDER BY number', key)) {
      const packed = sql.value<Buffer>('SELECT content FROM blob_chunk WHERE blob = ? AND number = ?', key, number);
      const chunk = packed && tryRead(() => nodeZlib().inflateRawSync(packed, { maxOutputLength: MAX_BODY_BYTES }));
      if (chunk) hash.update(chunk);
      size += chunk?.length ?? 0;
      await progress.advance(0);
    }
    const id = hash.digest('hex');
    if (sql.value('SELECT 1 FROM revision WHERE instr(state, ?)', id))
      sql.run('INSERT OR IGNORE INTO blob (key, id, size) VALUES (?, ?, ?)', key, id, size);
  }
}

/** A write that never reached the disk leaves an old page, whose rows may have been erased since. */
function eraseAgain(sql: Sql): void {
  sql.run('UPDATE revision SET state = NULL, body = NULL WHERE state IS NOT NULL AND id IN (SELECT id FROM erasure)');
  const erased = `
    SELECT id FROM body WHERE id IN (SELECT id FROM erasure)
      AND id NOT IN (SELECT body FROM revision WHERE body NOT NULL UNION ALL SELECT body FROM note WHERE body NOT NULL)`;
  if (mayHoldDeltas(sql)) {
    relistDeltas(sql);
    for (const id of sql.values<string>(erased)) deleteBody(sql, id);
  } else sql.run(`DELETE FROM body WHERE id IN (${erased})`);
  sql.run('DELETE FROM blob WHERE id IN (SELECT id FROM erasure)');
}

function hasNotes(sql: Sql): boolean {
  const states = sql.values<string>('SELECT state FROM revision WHERE state NOT NULL LIMIT 100');
  return states.some(isEncodedState) || sql.value('SELECT 1 FROM note') !== undefined;
}

/**
 * Adds every row in `pages` that `sql` lacks, within its open transaction. `hasAllBodies` says that SQLite has read
 * that table to its end. Returns whether anything was found that only a document can hold.
 */
export async function carveRows(pages: Pages, sql: Sql, hasAllBodies: boolean, progress: Progress): Promise<boolean> {
  const carver = new Carver(pages, await freePages(pages, progress), sql, progress);
  await carver.insertRows();
  const isDocument = carver.hasWholeText || hasNotes(sql);
  const lacksBody =
    sql.value('SELECT 1 FROM revision WHERE body NOT NULL AND body NOT IN (SELECT id FROM body)') !== undefined;
  // While every text is there, a loose page is of some other table.
  if (!hasAllBodies || lacksBody || carver.hasBrokenText) await carver.insertLooseTexts();
  await restoreBlobRows(sql, progress);
  eraseAgain(sql);
  // The header vouches for rows that are there only in part.
  return isDocument || (pages.stated('format') !== undefined && sql.value('SELECT 1 FROM body') !== undefined);
}
