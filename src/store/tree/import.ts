import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { errorCode } from '../../model/errors.js';
import type { ImportStream, IncomingNote } from '../../model/note/incoming.js';
import { MAX_TITLE_LENGTH } from '../../model/note/limits.js';
import { BLANK_STATE, cleanTags, newBody, oneLine, ROOT, type Attachment, type NoteId } from '../../model/note/note.js';
import { Cancelled, type Progress } from '../../model/progress.js';
import { localDate } from '../../model/time/dates.js';
import { withLargeCache } from '../db/connection.js';
import { derivedId, isFixedId, randomId } from '../db/ids.js';
import { isLive } from '../derived/graph.js';
import { indexInSteps } from '../derived/indexing.js';
import { insertFixedNote, type Document } from '../document/document.js';
import { headsOf, readHead, writeNote } from '../document/heads.js';
import { appendLink, linkPosition, writeLink } from '../document/links.js';
import { setSort } from '../document/preferences.js';
import type { Transaction } from '../document/view.js';
import { requireLive } from '../edits/notes.js';
import { storeBlob } from '../records/blobs.js';
import { revisionsOf } from '../records/revisions.js';

/** `imported`, `updated` and `skipped` add up to the notes that were found. */
export interface ImportSummary {
  imported: number;
  updated: number;
  skipped: number;
  /** Those of the skipped that are in the document already, just as they are in the source. */
  unchanged: number;
  /** New notes that only stand for folders. */
  folders: number;
  readonly warnings: string[];
}

class Importer {
  readonly summary: ImportSummary = { imported: 0, updated: 0, skipped: 0, unchanged: 0, folders: 0, warnings: [] };
  private readonly ids = new Map<string, NoteId>();
  private readonly reused = new Set<NoteId>();
  /** Parents that notes have named, and that have not arrived themselves. */
  private readonly awaited = new Set<NoteId>();
  /** Links that wait until all of their list has come. */
  private readonly ranked: { parent: NoteId; id: NoteId; rank: number }[] = [];

  constructor(
    private readonly tx: Transaction,
    private readonly target: NoteId,
    private readonly progress: Progress,
  ) {}

  skip(message: string): void {
    this.summary.skipped++;
    this.summary.warnings.push(message);
  }

  async take(incoming: IncomingNote): Promise<void> {
    if (this.keepsOriginal(incoming)) return;
    const { sql, time } = this.tx;
    for (const [source, wanted] of incoming.ids ?? []) {
      // Only at the top of a document is Inbox that document's own.
      if (wanted !== ROOT && (this.target === ROOT || !isFixedId(wanted))) this.idOf(source, wanted);
    }
    const id = this.idOf(incoming.source);
    const present = isLive(sql, id) ? readHead(sql, id).state : undefined;
    // What has been encrypted here since, which clears the digest, must not be laid open or get its old password again.
    if (present && (incoming.encrypted ? !present.source?.digest : present.encrypted))
      return this.count(incoming, 'unchanged');
    const { title, text } = this.fitTitle(incoming);
    const created = Math.round(incoming.created ?? incoming.modified ?? time);
    const lastDigest = present?.source?.digest;
    // Writing on top of the last import, and not of the head, merges in what the user has edited since.
    const base = lastDigest ? revisionsOf(sql, id).find(({ state }) => state.source?.digest === lastDigest) : undefined;
    const bound = new Map(base?.state.mentions);
    const content = {
      ...incoming.fields,
      encrypted: incoming.encrypted === true,
      title,
      tags: cleanTags(incoming.tags ?? []),
      attachments: await this.storeAttachments(incoming),
      mentions: [...(incoming.mentions ?? [])].map(
        ([target, source]) => [target, this.idOf(source, bound.get(target))] as const,
      ),
    };
    // File times are left out: they change whenever a folder is copied.
    const digest = derivedId(JSON.stringify([content, incoming.date]), text);
    if (digest !== lastDigest) {
      const was = base?.state ?? { ...BLANK_STATE, created, date: localDate(created), unknown: present?.unknown };
      const state = { ...was, ...content, date: incoming.date ?? was.date, source: { name: incoming.source, digest } };
      const modified = Math.round(incoming.modified ?? time);
      const body = newBody(text);
      if (isFixedId(id) && headsOf(sql, id).length === 0) {
        insertFixedNote(sql, id);
        this.tx.undoLog?.recordNote(id, null, readHead(sql, id).id);
      }
      writeNote(this.tx, id, { state, body }, { base: base?.id, time: modified ?? this.tx.time });
      if (incoming.sort && !base) setSort(this.tx, id, incoming.sort);
    }
    this.place(id, incoming);
    this.count(incoming, !base ? 'imported' : digest === lastDigest ? 'unchanged' : 'updated');
  }

  /** Fills the ranked lists, and gives a home to the notes whose parent never came, or could not be read. */
  async finish(): Promise<void> {
    for (const { parent, id } of this.ranked.sort((a, b) => a.rank - b.rank)) {
      appendLink(this.tx, parent, id);
      await this.progress.advance(0);
    }
    for (const parent of this.awaited) {
      if (isLive(this.tx.sql, parent)) continue;
      for (const child of this.tx.sql.values<NoteId>(
        'SELECT child FROM link WHERE parent = ? ORDER BY position',
        parent,
      )) {
        writeLink(this.tx, parent, child, null);
        appendLink(this.tx, this.target, child);
      }
    }
  }

  private keepsOriginal(incoming: IncomingNote): boolean {
    const { original, source, title, modified = 0 } = incoming;
    if (!original || !isLive(this.tx.sql, original.note)) return false;
    const { state, time } = readHead(this.tx.sql, original.note);
    const { note, task } = original;
    // Every document has an Inbox, so its id alone proves nothing.
    const isSame = task === undefined ? !isFixedId(note) || state.event : state.tasks.some(({ id }) => id === task);
    if (!isSame) return false;
    this.ids.set(source, note);
    if (modified <= time) this.count(incoming, 'unchanged');
    else this.skip(t('"{title}" came from this document. Changes made to it elsewhere were not taken.', { title }));
    return true;
  }

  /** `reserved` is its id where it was exported, or one that an earlier import set aside for a note that never came. */
  private idOf(source: string, reserved?: NoteId): NoteId {
    let id = this.ids.get(source);
    if (id === undefined) {
      id = this.tx.sql.value<NoteId>('SELECT id FROM note WHERE source = ? AND live', source) ?? this.newId(reserved);
      this.ids.set(source, id);
    }
    return id;
  }

  private newId(reserved: NoteId | undefined): NoteId {
    if (!reserved || this.reused.has(reserved) || headsOf(this.tx.sql, reserved).length > 0) return randomId();
    this.reused.add(reserved);
    return reserved;
  }

  private place(id: NoteId, { parents, places }: IncomingNote): void {
    const { sql, maybeOrphans } = this.tx;
    const unranked = (parents.length > 0 ? parents : [null]).map((parent) => ({ parent, rank: undefined }));
    for (const { parent: source, rank } of places ?? unranked) {
      const parent = source === null ? this.target : this.idOf(source);
      // A link that is there but removed means that the user has moved the note since, and there it stays.
      if (parent === id || linkPosition(sql, parent, id) !== undefined) continue;
      if (!isLive(sql, parent)) {
        this.awaited.add(parent);
        maybeOrphans.add(id);
      }
      if (rank === undefined) appendLink(this.tx, parent, id);
      else this.ranked.push({ parent, id, rank });
    }
  }

  private count({ container }: IncomingNote, outcome: 'imported' | 'updated' | 'unchanged'): void {
    if (container) this.summary.folders += Number(outcome === 'imported');
    else {
      this.summary[outcome]++;
      if (outcome === 'unchanged') this.summary.skipped++;
    }
  }

  private fitTitle(incoming: IncomingNote): { title: string; text: string } {
    const whole = oneLine(incoming.title);
    const characters = whole.length > MAX_TITLE_LENGTH ? Array.from(whole) : [];
    if (characters.length <= MAX_TITLE_LENGTH) return { title: whole, text: incoming.body };
    this.summary.warnings.push(
      t('The title "{start}..." is longer than {limit} characters. It was shortened, and is whole in the text.', {
        start: characters.slice(0, 40).join(''),
        limit: MAX_TITLE_LENGTH,
      }),
    );
    return {
      title: characters.slice(0, MAX_TITLE_LENGTH).join('').trim(),
      text: incoming.encrypted ? incoming.body : `${whole}\n\n${incoming.body}`,
    };
  }

  private async storeAttachments({ attachments = [], title }: IncomingNote): Promise<Attachment[]> {
    const stored: Attachment[] = [];
    for (const attachment of attachments) {
      const { name } = attachment;
      try {
        const { blob, size } = await storeBlob(this.tx.sql, attachment.read(), this.progress);
        stored.push({ name, size, blob, ...attachment.unknown });
      } catch (error) {
        if (stopsImport(error)) throw error;
        const cause = describeError(error);
        this.summary.warnings.push(t('"{title}": {name} was not attached. {cause}', { title, name, cause }));
      }
    }
    return stored;
  }
}

/** A fault of the document ends the import; a fault of one note does not. */
function stopsImport(error: unknown): boolean {
  return error instanceof Cancelled || errorCode(error).startsWith('SQLITE');
}

/** Takes in a stream of notes as one step of undo. A note that came from the same source before is updated. */
export function importNotes(
  document: Document,
  stream: ImportStream,
  target: NoteId,
  progress: Progress,
): Promise<ImportSummary> {
  const work = async (tx: Transaction) => {
    requireLive(tx.sql, target);
    const importer = new Importer(tx, target, progress);
    for await (const item of stream) {
      if (item.kind === 'total') progress.total = (progress.total ?? 0) + item.count;
      else if (item.kind === 'warning') importer.summary.warnings.push(item.message);
      else if (item.kind === 'skipped') importer.skip(item.message);
      else {
        await importer.take(item.note).catch((error: unknown) => {
          if (stopsImport(error)) throw error;
          importer.skip(t('"{title}" was skipped. {cause}', { title: item.note.title, cause: describeError(error) }));
        });
      }
      await progress.advance(item.kind === 'note' || item.kind === 'skipped' ? 1 : 0);
    }
    await importer.finish();
    await indexInSteps(tx.sql, progress);
    return importer.summary;
  };
  return document.transactInSteps({ kind: 'import', subject: null }, progress, (tx) =>
    withLargeCache(tx.sql, () => work(tx)),
  );
}
