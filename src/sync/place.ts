import type { NoteId } from '../model/note/note.js';
import type { Progress } from '../model/progress.js';
import type { Document } from '../store/document/document.js';
import { readSyncState } from '../store/records/ledger.js';
import { isRemote, splitAddress } from './address.js';
import { download, type PackSource } from './download.js';
import { answerOf, missingFolder, SyncFolder } from './folder.js';
import type { Transport } from './transports/transport.js';

/** A shared folder can be a home folder, with any number of others in it. */
const MOST_LOOKED_INTO = 100;

/** Where a document syncs. */
export interface Place {
  readonly folder: SyncFolder;
  /** The address of the folder that holds it, and its name there. */
  readonly shared: string;
  readonly name: string;
  /** It exists, and iCloud has not downloaded it, or its marker. */
  readonly isAwaited: boolean;
  /** If the document is about to start its folder, the other documents that have theirs beside it. */
  readonly others: readonly string[];
  /** The shared folder was not there, and has just been made. */
  readonly isCreated?: boolean;
}

/** The names of the documents that have a folder within `top`. */
export async function documentsIn(transport: Transport, top: SyncFolder, progress: Progress): Promise<string[]> {
  const names = (top.entries ?? []).filter(({ isFolder }) => isFolder).map(({ name }) => name);
  const looked = names.sort().slice(0, MOST_LOOKED_INTO);
  const holds = (name: string) =>
    SyncFolder.open(transport, name, '', progress).then(
      ({ hasPacks }) => hasPacks,
      () => false,
    );
  const found = await answerOf(Promise.all(looked.map(holds)), progress);
  return looked.filter((_, index) => found[index]);
}

/** A document keeps to the folder that it has synced with, whatever its file has been named since. */
export async function findPlace(
  document: Document,
  shared: string,
  transport: Transport,
  progress: Progress,
): Promise<Place> {
  const before = readSyncState(document);
  const isUsual = before?.folder === shared;
  const open = (name: string) => SyncFolder.open(transport, name, document.path, progress);
  const placeOf = (folder: SyncFolder, name: string) =>
    ({ folder, shared, name, isAwaited: folder.awaitsMarker, others: [] }) satisfies Place;

  const recorded = before && placeOf(await open(before.name), before.name);
  if (recorded && (recorded.folder.hasPacks || (isUsual && recorded.folder.entries))) return recorded;
  const top = await open('');
  if (!top.entries) {
    // On a server there is no other handy way to make it.
    if (isUsual || !isRemote(shared)) throw missingFolder(shared);
    await answerOf(transport.makeFolder(''), progress);
  }
  const own = recorded && (isUsual || recorded.name === document.name) ? recorded : undefined;
  const place = own ?? placeOf(await open(document.name), document.name);
  if (top.entries?.some(({ name }) => name === `.${place.name}.icloud`)) return { ...place, isAwaited: true };
  if (isUsual || place.folder.hasPacks) return place;
  if (top.hasPacks || top.marker !== '' || top.awaitsMarker) {
    // The user has named a document's own folder.
    const { folder, name } = splitAddress(shared);
    return { ...placeOf(top, name), shared: folder };
  }
  return { ...place, isCreated: !top.entries, others: await documentsIn(transport, top, progress) };
}

/** The first revision of a fixed note, or of a welcome note, has the note's own id. Every document may have those. */
const OWN_NOTE = 'NOT EXISTS (SELECT 1 FROM revision AS first WHERE first.id = note.id)';

/** Whether both the document and the folder have notes of their own, and none in common. */
export async function isUnrelated(document: Document, source: PackSource): Promise<boolean> {
  if (document.sql.value(`SELECT 1 FROM note WHERE live AND ${OWN_NOTE}`) === undefined) return false;
  const theirs = new Set<NoteId>();
  const fixed = new Set<NoteId>();
  for await (const { packs } of download(source, [...source.folder.packs.keys()])) {
    for (const pack of packs) {
      for (const record of pack.records()) {
        await source.progress.advance(0);
        if (record.kind !== 'revision' && record.kind !== 'erased') continue;
        if (record.id === record.note) fixed.add(record.note);
        if (theirs.has(record.note)) continue;
        theirs.add(record.note);
        if (document.sql.value(`SELECT 1 FROM note WHERE id = ? AND ${OWN_NOTE}`, record.note)) return false;
      }
    }
  }
  return theirs.size > fixed.size;
}
