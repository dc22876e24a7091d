import { ROOT, type Attachment, type NoteId } from '../../model/note/note.js';
import {
  blobsOf,
  mergeLinks,
  sameLink,
  type ErasedRecord,
  type KnownRecord,
  type LinkRecord,
  type RevisionRecord,
  type SyncRecord,
} from '../../model/note/records.js';
import type { Progress } from '../../model/progress.js';
import { canonicalJson } from '../../model/text/canonical-json.js';
import { addEntry, removeEntry } from '../derived/entries.js';
import { childrenOf } from '../derived/graph.js';
import { indexInSteps } from '../derived/indexing.js';
import { Eraser, isErased, recordErasure } from '../document/erasure.js';
import { headsOf, mergeHeads, readHead, writeNote } from '../document/heads.js';
import { eraseUndone, plainContentOf, takeExpectation } from '../document/undone.js';
import type { Transaction } from '../document/view.js';
import { flagCollision } from '../encryption/seal.js';
import { hasBlob } from '../records/blobs.js';
import { requireWhole, storeBody } from '../records/bodies.js';
import { compressBody, dropUnnamedBody, swapCurrentBody } from '../records/body-chains.js';
import type { Ledger } from '../records/ledger.js';
import { findHeads, findRevision, readRevision, revisionsOf, splitIds } from '../records/revisions.js';
import { readUnknownPart, writeUnknownPart } from '../records/unknown-parts.js';
import { canSupply, hasContent, incomingText } from './differences.js';
import { admitLostBlobs, dropStandIns } from './healing.js';
import { IncomingBlobs } from './incoming-blobs.js';
import { Keeper } from './keeping.js';
import { catchUpWithEncryption, exposedVersions } from './late-revisions.js';
import { storedLink } from './outgoing.js';
import { PendingRecords } from './pending.js';

type Version = RevisionRecord | ErasedRecord;

export interface Received {
  /** Notes that have changed, or have been placed anew. */
  readonly changed: ReadonlySet<NoteId>;
  /** Those of them that now have a conflict, and had none. */
  readonly conflicts: readonly NoteId[];
  /** Notes that have got back what damage had taken. */
  readonly healed: ReadonlySet<NoteId>;
  /** Notes that were deleted on one device, and stay because another placed them meanwhile. */
  readonly kept: number;
  /** Records and notes for which something has not arrived yet. */
  readonly waiting: number;
}

/** Where a batch stands in its sync. */
export interface BatchEnd {
  /** No more packs follow. Until then, nothing is dropped for lack of what they may bring. */
  readonly isLast: boolean;
  /** It is the last, and every pack in the folder has been read. */
  readonly isComplete: boolean;
  /** A revision no longer waits for an attachment that was erased, and goes on without it. */
  readonly givesUp: boolean;
}

/** The extra keys of two copies of one record. Where they differ, every device takes the greater value. */
function mergeExtras(a: string | undefined, b: string | undefined): string | undefined {
  if (a === undefined || b === undefined || a === b) return a ?? b;
  const entries = [a, b].flatMap((json) => Object.entries(JSON.parse(json) as Record<string, unknown>));
  entries.sort(([, x], [, y]) => (canonicalJson(x) < canonicalJson(y) ? -1 : 1));
  return canonicalJson(Object.fromEntries(entries));
}

/**
 * Takes records in, within one transaction. A revision joins its note only together with all its ancestors and its
 * attachments, and an erasure only once a later version is there, so the document is whole whatever is missing.
 */
export class RecordReceiver {
  private readonly waiting: PendingRecords;
  private readonly blobs: IncomingBlobs;
  private readonly eraser: Eraser;
  private readonly keeper: Keeper;
  /** The notes that have new revisions, with the bodies that those brought. */
  private readonly revised = new Map<NoteId, string[]>();
  private readonly placed = new Set<NoteId>();
  /** The notes of which an erasure has come that was not known here. */
  private readonly newlyErased = new Set<NoteId>();

  constructor(
    private readonly tx: Transaction,
    private readonly ledger: Ledger,
    private readonly progress: Progress,
  ) {
    this.waiting = new PendingRecords(tx.sql);
    this.blobs = new IncomingBlobs(tx.sql, ledger, this.waiting);
    this.eraser = new Eraser(tx);
    this.keeper = new Keeper(tx);
  }

  take(record: SyncRecord, pack: number): void {
    const { sql } = this.tx;
    if (record.kind === 'link') {
      if (this.takeLink(record, pack)) this.ledger.hold(pack, record);
      return;
    }
    this.ledger.hold(pack, record);
    if ((record.kind === 'revision' || record.kind === 'unknown') && this.isKnownErased(record.id))
      return this.ledger.markObsolete(pack);
    if (record.kind === 'unknown') return writeUnknownPart(sql, record, record.json);
    this.takeExtra(record, pack);
    if (record.kind === 'chunk') this.blobs.take(record);
    else if (record.kind === 'erased blob') this.takeErasedBlob(record.id);
    else if (record.kind === 'erased') this.takeErasure(record);
    else this.takeRevision(record, pack);
  }

  /** Blobs that were erased here, while another device went on using them. */
  get missedBlobs(): Set<string> {
    const { sql } = this.tx;
    return new Set([...this.waiting.wantedBlobs].filter((blob) => isErased(sql, blob) && !hasBlob(sql, blob)));
  }

  async finish({ isLast, isComplete, givesUp }: BatchEnd): Promise<Received> {
    const { tx, waiting, progress } = this;
    const { sql } = tx;
    const lost = new Set([...(givesUp ? this.missedBlobs : [])].filter((blob) => !this.blobs.isAtHand(blob)));
    const delayed = waiting.subjectsOf('revision');
    await admitLostBlobs(sql, this.blobs, progress);
    for (const note of delayed) await this.admitWaiting(note, lost);
    const conflicts: NoteId[] = [];
    // Erasures go first, so that a merge does not bring erased text back from a common ancestor.
    const erasing = waiting.subjectsOf('erased');
    const secrets = this.encryptedElsewhere(erasing).map((note) => plainContentOf(sql, note));
    const spared = new Set(erasing.filter((note) => this.keeper.mayKeep(note)));
    for (const note of erasing) if (!spared.has(note)) this.applyErasures(note);
    const healed = dropStandIns(tx);
    for (const note of healed) this.revised.set(note, this.revised.get(note) ?? []);
    for (const [note, bodies] of this.revised) {
      if (this.settle(note, bodies)) conflicts.push(note);
      await progress.advance(0);
    }
    if (lost.size > 0) for (const note of delayed) if (this.revised.has(note)) this.dropLostAttachments(note, lost);
    for (const note of new Set([...erasing, ...this.revised.keys()])) {
      for (const id of exposedVersions(sql, note)) this.eraser.erase(note, id);
      await progress.advance(0);
    }
    for (const id of waiting.subjectsOf('link')) {
      const link = waiting.find('link', id);
      if (link && this.hasEnds(link)) this.admitLink(link);
      await progress.advance(0);
    }
    await this.keepPlaced(spared, givesUp, isComplete);
    const isExpected = takeExpectation(sql, isLast);
    if (secrets.length > 0) await eraseUndone(tx, this.eraser, secrets, progress);
    else if (isExpected) await eraseUndone(tx, this.eraser, [], progress, new Set(this.revised.keys()));
    await this.eraser.finish(progress);
    if (isLast) this.dropStrays();
    this.blobs.dropNeedless();
    if (isLast && this.blobs.dropErased()) this.eraser.markForWipe();
    await indexInSteps(sql, progress);

    const unplaced = (id: NoteId) =>
      sql.value(
        'SELECT 1 FROM note WHERE id = ? AND live AND NOT EXISTS (SELECT 1 FROM link WHERE child = note.id)',
        id,
      );
    const adopted = isLast ? sql.values<NoteId>('SELECT child_id FROM entry WHERE adopted') : [];
    const suspects = new Set([...this.revised.keys(), ...adopted]);
    const changed = new Set([...this.revised.keys(), ...this.placed]);
    return {
      changed,
      conflicts,
      healed,
      kept: this.keeper.count,
      waiting: waiting.size + [...suspects].filter((id) => id !== ROOT && unplaced(id)).length,
    };
  }

  /** Stops waiting with records whose packs have been taken away. If they matter, their writer sends them again. */
  dropStrays(): void {
    for (const { kind, id } of this.ledger.strays) {
      this.waiting.remove(kind, id);
      if (kind !== 'link') writeUnknownPart(this.tx.sql, { kind, id }, undefined);
      // Their erasure would find nothing here.
      if (kind === 'revision' || kind === 'chunk') this.eraser.markForWipe();
    }
  }

  private has(revision: string): boolean {
    return this.tx.sql.value('SELECT 1 FROM revision WHERE id = ?', revision) !== undefined;
  }

  private isKnownErased(id: string): boolean {
    return isErased(this.tx.sql, id) || (!this.has(id) && this.waiting.has('erased', id));
  }

  /** A pack whose copy of the record lacks some extra keys is replaced, or it might end up as the only one. */
  private takeExtra(record: Exclude<KnownRecord, LinkRecord>, pack: number): void {
    const { ledger, tx } = this;
    const known = readUnknownPart(tx.sql, record);
    const merged = mergeExtras(known, record.extra);
    if (merged !== record.extra) ledger.markObsolete(pack);
    if (merged === known) return;
    writeUnknownPart(tx.sql, record, merged);
    for (const holder of ledger.holdersOf(record)) if (holder !== pack) ledger.markObsolete(holder);
  }

  /** An erased blob's record also lets a later version erase a record of its own kinds. */
  private takeErasedBlob(id: string): void {
    const { sql } = this.tx;
    recordErasure(sql, 'blob', id);
    if (sql.value("SELECT 1 FROM unknown_part WHERE kind = 'unknown' AND id = ?", id) === undefined) return;
    this.ledger.retire('unknown', id);
    this.eraser.markForWipe();
  }

  private takeRevision(record: RevisionRecord, pack: number): void {
    const { tx, waiting, ledger } = this;
    const { id, difference } = record;
    const state = tx.sql.value<string | null>('SELECT state FROM revision WHERE id = ?', id);
    // One that damage has emptied here is filled in again.
    if (state !== undefined && (state !== null || record.state === null)) {
      // A device that lacks the base could not read this copy, so it makes way for a whole one.
      if (difference && !canSupply(tx.sql, difference.base)) ledger.markObsolete(pack);
      return;
    }
    const rival = waiting.find('revision', id);
    // A damaged device sends only a revision's place, which must not take that of a copy with content.
    if (rival && record.state === null) return;
    if (rival?.state && difference && !rival.difference) return ledger.markObsolete(pack);
    // Copies with different bases, of which only one can wait, are replaced as well.
    if (rival?.difference && rival.difference.base !== difference?.base)
      for (const holder of ledger.holdersOf(record)) if (holder !== pack) ledger.markObsolete(holder);
    const isReady =
      record.state !== null &&
      blobsOf(record.state).length === 0 &&
      splitIds(record.parents).every((parent) => this.has(parent));
    const text = isReady ? incomingText(tx.sql, record) : null;
    if (text !== null) this.insert(record, text);
    else waiting.add(record, record.note);
  }

  private takeErasure(record: ErasedRecord): void {
    if (isErased(this.tx.sql, record.id)) return;
    this.newlyErased.add(record.note);
    if (this.waiting.remove('revision', record.id)) {
      this.ledger.retire('revision', record.id);
      this.eraser.markForWipe();
    }
    this.waiting.add(record, record.note);
  }

  private insert(version: Version, text = ''): void {
    const { sql } = this.tx;
    const { id, note, parents, time } = version;
    const { state = null, body = null } = version.kind === 'revision' ? version : {};
    // What damage has left of it may not be readable.
    dropUnnamedBody(sql, body);
    if (body !== null) storeBody(sql, { id: null, text: () => text }, body);
    sql.run(
      `INSERT INTO revision (id, note, parents, time, state, body) VALUES (?, ?, ?, ?, ?, ?)
       ON CONFLICT (id) DO UPDATE SET (parents, time, state, body) = (excluded.parents, excluded.time, excluded.state, excluded.body)`,
      ...[id, note, parents, time, state, body],
    );
    this.waiting.remove(version.kind, id);
    if (version.kind === 'erased') recordErasure(sql, 'revision', id);
    this.keeper.noteRevision(note, id, parents, state);
    const bodies = this.revised.get(note) ?? [];
    if (body !== null) bodies.push(body);
    this.revised.set(note, bodies);
    // At once, or a long history would first be written out whole. The note's current text is left to `settle`.
    const superseded = `
      SELECT body FROM revision WHERE id = ? AND body != ? AND body IS NOT (SELECT body FROM note WHERE id = revision.note)`;
    for (const parent of splitIds(parents))
      compressBody(sql, sql.value<string>(superseded, parent, body) ?? null, body);
  }

  /** Admits each waiting revision that has content and a whole ancestry, and with it the ancestors that have none. */
  private async admitWaiting(note: NoteId, lost: ReadonlySet<string>): Promise<void> {
    const { waiting, blobs, progress } = this;
    const { sql } = this.tx;
    const candidates = new Map<
      string,
      { parents: string[]; kind: Version['kind']; hasContent: boolean; blobs: string[]; base: string | undefined }
    >();
    for (const kind of ['revision', 'erased'] as const) {
      for (const id of waiting.idsOf(kind, note)) {
        const version = waiting.find(kind, id);
        if (!version || (kind === 'erased' && this.has(id))) continue;
        const state = version.kind === 'revision' ? version.state : null;
        candidates.set(id, {
          parents: splitIds(version.parents),
          kind,
          hasContent: state !== null,
          base: version.kind === 'revision' ? version.difference?.base : undefined,
          blobs: blobsOf(state).filter((blob) => !lost.has(blob)),
        });
        await progress.advance(0);
      }
    }
    const whole = new Set<string>();
    for (let isGrowing = true; isGrowing;) {
      const { size } = whole;
      for (const [id, candidate] of candidates) {
        if (whole.has(id) || !candidate.parents.every((parent) => whole.has(parent) || this.has(parent))) continue;
        const { base } = candidate;
        if (base !== undefined && candidates.has(base) && !whole.has(base) && !hasContent(sql, base)) continue;
        if (candidate.blobs.every((blob) => blobs.isAtHand(blob))) whole.add(id);
      }
      isGrowing = whole.size > size;
    }
    // Only its text shows whether a difference can be taken, so one without content waits for a descendant that is.
    const places = new Map<string, Version>();
    for (const id of whole) {
      const candidate = candidates.get(id);
      const version = candidate && waiting.find(candidate.kind, id);
      if (!version || !candidate.parents.every((parent) => places.has(parent) || this.has(parent))) continue;
      if (version.kind === 'erased' || !candidate.hasContent) {
        places.set(id, version);
        continue;
      }
      const text = incomingText(sql, version);
      if (text === null) continue;
      const behind = new Set(candidate.parents);
      for (const each of behind)
        for (const parent of candidates.get(each)?.parents ?? []) if (places.has(parent)) behind.add(parent);
      for (const [each, place] of places) if (behind.has(each) && places.delete(each)) this.insert(place);
      for (const blob of candidate.blobs) await blobs.admit(blob, progress);
      this.insert(version, text);
      await progress.advance(0);
    }
  }

  /** The notes whose encryption, or new password, arrives now. A first sync brings those of long ago, which do not count. */
  private encryptedElsewhere(erasing: readonly NoteId[]): NoteId[] {
    const { sql } = this.tx;
    const hasSynced = sql.value('SELECT 1 FROM sync WHERE time IS NOT NULL') !== undefined;
    return [...new Set([...this.newlyErased, ...erasing])].filter(
      (note) =>
        this.revised.has(note) &&
        (hasSynced || headsOf(sql, note).length > 0) &&
        findHeads(sql, note).some((head) => findRevision(sql, head)?.state.encrypted),
    );
  }

  private applyErasures(note: NoteId): void {
    const heads = findHeads(this.tx.sql, note);
    for (const id of this.waiting.idsOf('erased', note)) {
      if (!this.has(id) || heads.includes(id)) continue;
      this.eraser.erase(note, id);
      this.waiting.remove('erased', id);
    }
  }

  /** Keeps the notes that were placed meanwhile, and then erases those of the `spared` that need not wait. */
  private async keepPlaced(spared: ReadonlySet<NoteId>, givesUp: boolean, isAllRead: boolean): Promise<void> {
    const { keeper, progress, revised, waiting } = this;
    const isComplete = givesUp || (isAllRead && waiting.subjectsOf('revision').length === 0);
    await keeper.keep([...revised.keys(), ...this.placed, ...spared], isComplete, progress, (note) => {
      this.applyErasures(note);
      this.settle(note, []);
      for (const id of exposedVersions(this.tx.sql, note)) this.eraser.erase(note, id);
      revised.set(note, revised.get(note) ?? []);
    });
    for (const note of spared) {
      if (givesUp || !keeper.mustWait(note, isComplete)) this.applyErasures(note);
      await progress.advance(0);
    }
  }

  /** Merges the note's heads. True if that has given it a conflict. */
  private settle(note: NoteId, bodies: readonly string[]): boolean {
    const { sql, maybeOrphans } = this.tx;
    const hadConflict = sql.value('SELECT conflict FROM note WHERE id = ?', note) === 1;
    const heads = findHeads(sql, note);
    if (heads.join() === headsOf(sql, note).join()) {
      const current = sql.value<string | null>('SELECT body FROM revision WHERE id = ?', heads[0] ?? null) ?? null;
      for (const healed of bodies) if (healed !== current) compressBody(sql, healed, current);
      return false;
    }
    // A merge would give a damaged text a new checksum.
    if (heads.length > 1) for (const id of heads) requireWhole(sql, readRevision(sql, id).body);
    const revisions = catchUpWithEncryption(
      sql,
      heads.map((id) => readRevision(sql, id)),
    );
    if (revisions.some(({ state }) => state.trashed))
      for (const child of childrenOf(sql, note)) maybeOrphans.add(child);
    const { state, body } = flagCollision(this.tx, mergeHeads(sql, revisions));
    swapCurrentBody(sql, null, body);
    for (const other of bodies) if (other !== body.id) compressBody(sql, other, body.id);
    maybeOrphans.add(note);
    return state.conflict !== null && !state.trashed && !hadConflict;
  }

  /** Takes lost attachments off the note, and erases the versions that have them, so that no device waits for those. */
  private dropLostAttachments(note: NoteId, lost: ReadonlySet<string>): void {
    const { tx } = this;
    const isLost = ({ blob }: Attachment) => lost.has(blob);
    const { state, body, time } = readHead(tx.sql, note);
    const attachments = state.attachments.filter((file) => !isLost(file));
    if (state.attachments.some(isLost)) writeNote(tx, note, { state: { ...state, attachments }, body }, { time });
    for (const version of revisionsOf(tx.sql, note)) {
      if (version.state.attachments.some(isLost)) this.eraser.erase(note, version.id);
    }
  }

  private hasEnds({ id }: LinkRecord): boolean {
    return id.split(' ').every((note) => this.tx.sql.value('SELECT 1 FROM revision WHERE note = ?', note));
  }

  /** False if the pack's record is not the latest word on the link. */
  private takeLink(record: LinkRecord, pack: number): boolean {
    const known = storedLink(this.tx.sql, record.id) ?? this.waiting.find('link', record.id);
    const merged = known ? mergeLinks(known, record) : record;
    if (!known || !sameLink(known, merged)) {
      this.ledger.supersede(merged);
      if (this.hasEnds(merged)) this.admitLink(merged);
      else {
        this.waiting.add(merged, merged.id);
        // A merged link that no pack has would pass for a stray. This one answers for it until it is replaced.
        if (!sameLink(merged, record)) this.ledger.markObsolete(pack);
        return true;
      }
    }
    return sameLink(merged, record);
  }

  private admitLink(link: LinkRecord): void {
    const { sql, maybeOrphans } = this.tx;
    const [parent = '', child = ''] = link.id.split(' ');
    const known = storedLink(sql, link.id);
    const merged = known ? mergeLinks(known, link) : link;
    this.waiting.remove('link', link.id);
    const holders = sameLink(merged, link) ? this.ledger.holdersOf(link) : [];
    sql.run(
      'REPLACE INTO link (parent, child, present, presence_clock, position, order_clock) VALUES (?, ?, ?, ?, ?, ?)',
      ...[parent, child, merged.present, merged.presenceClock, merged.position, merged.orderClock],
    );
    writeUnknownPart(sql, merged, merged.extra);
    // Writing a link makes it due, as if it had been changed here.
    for (const pack of holders) this.ledger.hold(pack, link);
    if (merged.present) addEntry(sql, parent, child);
    else removeEntry(sql, parent, child);
    maybeOrphans.add(child);
    this.placed.add(child);
    this.keeper.noteLink(link.id);
    this.tx.commit.addLink(parent, child);
  }
}
