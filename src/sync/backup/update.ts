import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { NotexError } from '../../model/errors.js';
import { mergeLinks, type LinkRecord, type RecordName, type SyncRecord } from '../../model/note/records.js';
import { Cancelled, type Progress } from '../../model/progress.js';
import { withFileLock } from '../../store/db/file-lock.js';
import type { Document } from '../../store/document/document.js';
import { readLocalState, type LocalState } from '../../store/replication/local-state.js';
import { outgoingRecord } from '../../store/replication/outgoing.js';
import {
  hasOnlyGrown,
  isErasedContent,
  positionOf,
  recordsSince,
  type Position,
} from '../../store/replication/position.js';
import { dependenceOf, StrandedDifferences, type Dependence } from '../../store/replication/stranded.js';
import type { Key } from '../../system/cipher.js';
import { openValue, recipeOf, sealValue } from '../../system/envelope.js';
import { SyncFolder } from '../folder.js';
import { FolderKeys, parseMarker } from '../keys.js';
import { PackReader, PackWriter } from '../pack.js';
import { packsToJoin } from '../send.js';
import { readBackupState, writeBackupState, type BackupState } from './state.js';

/** Small enough that hashing one does not hold up a key. */
const PACK_BYTES = 2 * 1024 * 1024;

type Pack = { readonly hash: string; readonly size: number };

const nameOf = ({ kind, id }: RecordName) => `${kind} ${id}`;

/**
 * One update of a backup. It needs no lock on the document and no snapshot, since records never change: what comes
 * meanwhile lies beyond the position that is recorded. Packs are replaced from their own content and never from the
 * document's, so that a document that is damaged, or was put back to an earlier state, takes nothing from its backup.
 */
class Update {
  private pack: PackWriter;
  private isPackEmpty = true;
  /** Each link is written once, with its latest value. */
  private readonly links = new Map<string, LinkRecord>();
  private readonly replaced: string[] = [];

  constructor(
    private readonly document: Document,
    private readonly folder: SyncFolder,
    private readonly key: Key | null,
    private readonly progress: Progress,
  ) {
    this.pack = new PackWriter(key);
  }

  /** Adds what is new, and joins the smallest packs once there are many. */
  async extend(packs: readonly Pack[], earlier: Position): Promise<void> {
    for (const pack of packsToJoin(packs, PACK_BYTES)) await this.replace(pack);
    await this.addFromDocument(recordsSince(this.document, earlier));
  }

  /** Reads every pack, replaces those with erased content or stranded differences, and adds whatever none of them has. */
  async review(packs: readonly Pack[]): Promise<void> {
    const held = new Set<string>();
    const stranded = new StrandedDifferences(this.document.sql);
    const reviewed = [];
    this.progress.begin(packs.length);
    for (const pack of packs) {
      const records = await this.read(pack);
      for (const record of records ?? []) {
        stranded.see(record);
        if (record.kind !== 'link' && record.kind !== 'revision') held.add(nameOf(record));
      }
      if (!records) await this.replace(pack, null);
      else {
        const isObsolete =
          records.some((record) => isErasedContent(this.document.sql, record)) ||
          records.every(({ kind }) => kind === 'link');
        reviewed.push({ pack, isObsolete, dependences: records.flatMap(dependenceOf) });
      }
      await this.progress.advance();
    }
    const mustGo = ({ id, base }: Dependence) => stranded.mustGo(id, base);
    for (const { pack, isObsolete, dependences } of reviewed) {
      if (!isObsolete && !dependences.some(mustGo)) continue;
      const records = await this.read(pack);
      await this.replace(
        pack,
        records?.filter((record) => !dependenceOf(record).some(mustGo)),
      );
    }
    for (const id of stranded.readable) held.add(nameOf({ kind: 'revision', id }));
    await this.addFromDocument(recordsSince(this.document, undefined), held);
  }

  /** Old packs go only once all that is kept of them is on the disk, with the `marker` of a new key. */
  async finish(marker: string | null): Promise<void> {
    await this.closePack();
    for (const link of this.links.values()) await this.write(link);
    await this.closePack();
    if (marker !== null) await this.folder.writeMarker(marker);
    await this.folder.remove(this.replaced);
  }

  /** Null if it is damaged, or under another key. */
  private async read({ hash }: Pack): Promise<SyncRecord[] | null> {
    const records: SyncRecord[] = [];
    const whole = await this.folder.readPack(hash);
    try {
      const reader = whole && new PackReader(whole.bytes);
      if (reader?.recipe !== (this.key?.recipe ?? '')) return null;
      for (const record of reader.records(this.key)) {
        records.push(record);
        await this.progress.advance(0);
      }
      return records;
    } catch (error) {
      if (error instanceof NotexError) throw error;
      return null;
    }
  }

  private async replace(pack: Pack, read?: SyncRecord[] | null): Promise<void> {
    const records = read === undefined ? await this.read(pack) : read;
    if (!records && read === undefined) throw new DamagedPack();
    for (const record of records ?? []) if (!isErasedContent(this.document.sql, record)) await this.add(record);
    this.replaced.push(pack.hash);
  }

  private async addFromDocument(names: Iterable<RecordName>, held?: ReadonlySet<string>): Promise<void> {
    this.progress.begin(null);
    for (const name of names) {
      const record = held?.has(nameOf(name)) ? undefined : outgoingRecord(this.document.sql, name);
      if (record) await this.add(record);
      await this.progress.advance(Number(record?.kind === 'revision'));
    }
  }

  private async add(record: SyncRecord): Promise<void> {
    if (record.kind !== 'link') return this.write(record);
    const known = this.links.get(record.id);
    this.links.set(record.id, known ? mergeLinks(known, record) : record);
  }

  private async write(record: SyncRecord): Promise<void> {
    this.pack.add(record);
    this.isPackEmpty = false;
    if (this.pack.size >= PACK_BYTES) await this.closePack();
    await this.progress.advance(0);
  }

  private async closePack(): Promise<void> {
    if (!this.isPackEmpty) await this.folder.writePack(this.pack.finish());
    [this.pack, this.isPackEmpty] = [new PackWriter(this.key), true];
  }
}

class DamagedPack extends Error {}

function listPacks(folder: SyncFolder): Pack[] {
  return Array.from(folder.packs, ([hash, files]) => ({ hash, size: files[0]?.size ?? 0 }));
}

const sizeOf = (packs: readonly Pack[]) => packs.reduce((sum, { size }) => sum + size, 0);

/** Brings the backup in the folder `path` up to date, under the document's present password. */
export async function updateBackup(document: Document, path: string, progress: Progress): Promise<BackupState> {
  mkdirSync(path, { recursive: true, mode: 0o700 });
  return withFileLock(join(path, 'lock'), progress, async () => {
    const { password } = document;
    const folder = await SyncFolder.at(path, document.path, progress);
    const found = parseMarker(folder.marker);
    const keys = new FolderKeys(password, '[]');
    // As its only writer, the document is always the one that has changed the password.
    const marker = await keys.agree(found, found);
    const key = keys.current;
    const earlier = readBackupState(path);
    const position = positionOf(document.sql);
    const packs = listPacks(folder);
    await folder.clearPartials(true);

    const run = async (work: (update: Update) => Promise<void>) => {
      const update = new Update(document, folder, key, progress);
      await work(update);
      // A document that was locked meanwhile reads as an empty one.
      if (document.isLocked || document.password !== password) throw new Cancelled();
      await update.finish(marker === found?.text ? null : marker);
    };
    const review = () => run((update) => update.review(listPacks(folder)));
    const canExtend =
      earlier?.size === sizeOf(packs) &&
      marker === found?.text &&
      hasOnlyGrown(document.sql, earlier.position, position);
    if (!canExtend) await review();
    else {
      await run((update) => update.extend(packs, earlier.position)).catch((error: unknown) => {
        if (!(error instanceof DamagedPack)) throw error;
        return review();
      });
    }
    const local = readLocalState(document.sql);
    const state = {
      folder: path,
      path: document.path,
      time: Date.now(),
      position,
      size: sizeOf(listPacks(folder)),
      local: key ? sealValue(key, local) : JSON.stringify(local),
    };
    writeBackupState(state);
    return state;
  });
}

/** What a backup holds of its document's local state. */
export function localStateOf({ local }: BackupState, key: Key | null): LocalState | undefined {
  return recipeOf(local) === undefined
    ? (JSON.parse(local) as LocalState)
    : ((key && openValue<LocalState>(key, local)) ?? undefined);
}
