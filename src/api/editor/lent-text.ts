import { statSync } from 'node:fs';
import { NotexError } from '../../model/errors.js';
import { MAX_BODY_BYTES } from '../../model/note/limits.js';
import type { Progress } from '../../model/progress.js';
import type { Document } from '../../store/document/document.js';
import { DraftFiles } from '../../store/document/draft-files.js';
import type { Revision } from '../../store/records/revisions.js';
import { saveInSeries, type EditSeries } from '../../store/tree/edit-series.js';
import { sealParcel, type DropBox } from '../../system/drop-box.js';
import type { EditorFolder } from '../../system/editor/folder.js';
import { decodeText } from '../../system/text/decode.js';

// What becomes of the file that an outside editor was given, in its own session or in a later command.

/** All that a later command needs to know. It is kept on disk, so it holds no title and no text. */
export interface Loan {
  /** The document's. */
  readonly path: string;
  readonly origin: string;
  readonly series: EditSeries;
  /** That of the text of the series' last revision. */
  readonly length: number;
  readonly encoding: string | undefined;
  readonly noteBox: DropBox | undefined;
  readonly documentBox: DropBox | undefined;
  /** A sealed draft that has yet to reach the document. */
  readonly parcel?: string | undefined;
  /** The user has been told that the text cannot be taken in for now. */
  readonly wasReported?: boolean;
}

export type LentText = EditorFolder<Loan>;

/** One write of the editor. */
export interface Written {
  readonly text: string;
  readonly stamp: string;
  /** The encoding, if it had to be guessed. */
  readonly guess: string | undefined;
}

export function isSecret({ record }: LentText): boolean {
  return (record.noteBox ?? record.documentBox) !== undefined;
}

/** Undefined if there is no file. Fails with `unreadable` or `too-large` if it cannot be a note's text. */
export function readWritten(lent: LentText): Written | undefined {
  const read = lent.read();
  if (!read) return undefined;
  // A power cut can leave zeros where the end of a write should be.
  const isZeroed = read.bytes.subarray(-4).equals(Buffer.alloc(4));
  const bytes = isZeroed ? read.bytes.subarray(0, read.bytes.findLastIndex((byte) => byte !== 0) + 1) : read.bytes;
  const { text, encoding, guessed } = decodeText(bytes, lent.record.encoding);
  if (Buffer.byteLength(text) > MAX_BODY_BYTES)
    throw new NotexError('too-large', 'It is too long: a note holds at most 64 MiB.');
  return { text, stamp: read.stamp, guess: guessed ? encoding : undefined };
}

/** Whether a text is what an unfinished write would leave of the one before it. */
export function looksCut({ text }: Written, base: Revision): boolean {
  return text.length < base.body.text().length && base.body.text().startsWith(text);
}

/** Saves a write, unless it changes nothing. `base` is the series' last revision. */
export async function takeIn(
  document: Document,
  lent: LentText,
  base: Revision,
  { text, stamp }: Written,
  progress: Progress,
): Promise<void> {
  if (text === base.body.text()) return lent.update({ stamp });
  const series = await document.write(() => saveInSeries(document, lent.record.series, base, text), progress);
  lent.update({ series, stamp, length: text.length, wasReported: false });
}

/** Puts a draft beside the document, which takes no password and never waits. */
function placeDraft({ id, record }: LentText, text: string): void {
  // Fails if the document is not there.
  statSync(record.path);
  new DraftFiles(record.path, null).place({ id, time: Date.now() }, text);
}

export function deliverParcel(lent: LentText): void {
  if (lent.record.parcel === undefined) return;
  placeDraft(lent, lent.record.parcel);
  lent.update({ parcel: undefined, wasReported: false });
}

/** Makes a draft of a write. One that is secret is first sealed into the record, so its file can go even if this fails. */
export function keepAsDraft(lent: LentText, { text, stamp }: Written): void {
  const { series, length, noteBox, documentBox } = lent.record;
  const changes = [{ from: 0, to: length, insert: text }];
  const typed = noteBox ? { changes: [], sealed: sealParcel(noteBox, changes) } : { changes };
  const content = JSON.stringify({ origin: { note: series.note, revision: series.last }, attributes: {}, ...typed });
  const record = { id: lent.id, owner: '', time: Date.now(), content };
  const parcel = documentBox ? sealParcel(documentBox, record) : JSON.stringify(record);
  if (!isSecret(lent)) placeDraft(lent, parcel);
  lent.update({ stamp, parcel: isSecret(lent) ? parcel : undefined });
  deliverParcel(lent);
}

/** Removes what is no longer needed, and leaves the rest to the next command. True if an editor may write again. */
export function letGo(lent: LentText, isInUse: boolean): boolean {
  const mayWrite = isInUse || lent.mayBeInUse;
  const isSafe = !isInUse && !lent.hasNews;
  if (isSafe && !mayWrite && lent.record.parcel === undefined) lent.remove();
  else {
    if (isSafe && isSecret(lent)) lent.empty();
    lent.release();
  }
  return mayWrite;
}
