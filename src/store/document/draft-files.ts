import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { deriveKeySync, newRecipe, type Key } from '../../system/cipher.js';
import { newDropBox, openParcel, recipeOfParcel, type DropBox } from '../../system/drop-box.js';
import { sealValue } from '../../system/envelope.js';
import { tryRead } from '../db/damage.js';
import type { Sql } from '../db/sql.js';

/** A row of the table `draft`. Without content, it says that the draft has been dropped. */
export interface DraftRecord {
  readonly id: string;
  readonly owner: string;
  readonly time: number;
  readonly content: string | null;
}

const NAME = /^\d+-\d+-(\w+)$/;
let written = 0;

const folderFor = (path: string) => join(dirname(path), `.${basename(path)}-drafts`);

/** A draft's file is written within moments, so an unfinished one of this age was left by a kill. */
const UNFINISHED_MS = 10_000;

/** Whether this is a plain draft of a note that is encrypted. */
export function wouldUncover(sql: Sql, content: string): boolean {
  const note = "SELECT 1 FROM note WHERE id = @content ->> '$.origin.note' AND encrypted";
  return sql.value(`${note} AND @content ->> '$.sealed' IS NULL`, { content }) !== undefined;
}

export function storeDraftRecord(sql: Sql, { id, owner, time, content }: DraftRecord): void {
  if (content !== null && wouldUncover(sql, content)) return;
  sql.run(
    "REPLACE INTO preference SELECT 'traces', 'true' FROM draft WHERE id = ? AND content ->> '$.outlastsErasure'",
    id,
  );
  if (content === null) sql.run('DELETE FROM draft WHERE id = ?', id);
  else sql.run('REPLACE INTO draft (id, owner, time, content) VALUES (?, ?, ?, ?)', id, owner, time, content);
}

/**
 * Drafts that could not go into the document because another writer held it, or it was gone. They wait in a folder beside it, sealed
 * under its password if it has one, and the next transaction of any process takes them in.
 */
export class DraftFiles {
  private folder: string;
  private readonly keys = new Map<string, Key>();

  constructor(
    path: string,
    private readonly password: string | null,
  ) {
    this.folder = folderFor(path);
  }

  /** Goes along with a document that has been renamed. */
  moveTo(path: string): void {
    tryRead(() => renameSync(this.folder, folderFor(path)));
    this.folder = folderFor(path);
  }

  get isEmpty(): boolean {
    return !existsSync(this.folder);
  }

  write(record: DraftRecord): void {
    const key = this.keyToWrite();
    this.place(record, key ? sealValue(key, record) : JSON.stringify(record));
  }

  /** For a process without the document's password to seal a record with. Undefined if there is no password. */
  newDropBox(): DropBox | undefined {
    const key = this.keyToWrite();
    return key && newDropBox(key);
  }

  /** Each version has a name of its own, so that a process that has taken one in never removes a later one. */
  place({ id, time }: Pick<DraftRecord, 'id' | 'time'>, text: string): void {
    const earlier = this.names().filter((name) => NAME.exec(name)?.[1] === id);
    const path = join(this.folder, `${time}-${String(++written).padStart(9, '0')}-${id}`);
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    writeFileSync(`${path}.partial`, text, { mode: 0o600, flush: true });
    renameSync(`${path}.partial`, path);
    for (const name of earlier) rmSync(join(this.folder, name), { force: true });
  }

  remove(id: string): void {
    for (const name of this.names()) if (NAME.exec(name)?.[1] === id) rmSync(join(this.folder, name), { force: true });
  }

  /** The records by the names of their files, oldest first. */
  read(): Map<string, DraftRecord> {
    const records = new Map<string, DraftRecord>();
    for (const name of this.names().filter((each) => NAME.test(each))) {
      const record = tryRead(() => this.parse(readFileSync(join(this.folder, name), 'utf8')));
      if (record) records.set(name, record);
    }
    return records;
  }

  /** Writes them into the open transaction. Call the result once that is committed. */
  moveInto(sql: Sql): () => void {
    if (this.isEmpty) return () => undefined;
    const records = this.read();
    for (const record of records.values()) storeDraftRecord(sql, record);
    return () =>
      void tryRead(() => {
        const unfinished = this.names().filter(
          (name) => name.endsWith('.partial') && Date.now() - Number.parseInt(name) > UNFINISHED_MS,
        );
        for (const name of [...records.keys(), ...unfinished]) rmSync(join(this.folder, name), { force: true });
        rmdirSync(this.folder);
      });
  }

  private names(): string[] {
    return (tryRead(() => readdirSync(this.folder)) ?? []).sort();
  }

  private parse(text: string): DraftRecord | undefined {
    const recipe = recipeOfParcel(text);
    if (recipe === undefined) return JSON.parse(text) as DraftRecord;
    const key = this.keyFor(recipe);
    return key && openParcel<DraftRecord>(key, text);
  }

  private keyToWrite(): Key | undefined {
    const [recipe = newRecipe()] = this.keys.keys();
    return this.keyFor(recipe);
  }

  private keyFor(recipe: string): Key | undefined {
    if (this.password !== null && !this.keys.has(recipe)) this.keys.set(recipe, deriveKeySync(this.password, recipe));
    return this.keys.get(recipe);
  }
}
