import type { KnownList, NoteId, Trashed } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { derivedId } from '../db/ids.js';
import type { Sql } from '../db/sql.js';
import { isLive, walk } from '../derived/graph.js';
import { headsOf, readHead } from '../document/heads.js';
import { writeLink } from '../document/links.js';
import type { Transaction } from '../document/view.js';
import {
  findHeads,
  findRevision,
  insertRevision,
  revisionsOf,
  splitIds,
  type Revision,
  type RevisionId,
} from '../records/revisions.js';

// A note that was moved or linked while another device deleted it is kept, and so is what only went along with it.
// The revision that keeps it is known by its id, which outlasts any erasure and is the same on every device.

const keepingId = (parent: RevisionId) => derivedId('kept', parent);
const isErasedHead = (version: Revision | null) => version?.state.trashed?.reason === 'erased';

interface Link {
  readonly parent: NoteId;
  readonly present: number;
  readonly clock: number;
  readonly position: string;
}

/** A note's revisions, erased ones too, with their parents. */
class Lineage {
  private readonly parents: Map<RevisionId, RevisionId[]>;
  readonly keepings: RevisionId[];

  constructor(sql: Sql, note: NoteId) {
    const rows = sql.rows<{ id: string; parents: string }>('SELECT id, parents FROM revision WHERE note = ?', note);
    this.parents = new Map(rows.map(({ id, parents }) => [id, splitIds(parents)]));
    this.keepings = rows.filter(({ id, parents }) => id === keepingId(parents)).map(({ id }) => id);
  }

  upTo(ids: readonly RevisionId[]): Set<RevisionId> {
    return new Set(walk(ids, (id) => this.parents.get(id) ?? []));
  }

  /** Whether the note was kept in a way that those revisions did not know of. */
  isKeptSince(ids: readonly RevisionId[]): boolean {
    if (this.keepings.length === 0 || ids.length === 0 || !ids.every((id) => this.parents.has(id))) return false;
    const known = this.upTo(ids);
    return this.keepings.some((id) => !known.has(id));
  }

  isMerged(id: RevisionId): boolean {
    return [...this.parents.values()].some((parents) => parents.length > 1 && parents.includes(id));
  }
}

/** Decides, within one sync, which deletions and erasures give way to a placement made meanwhile. */
export class Keeper {
  /** The notes that have been kept, here or on another device. */
  private readonly kept = new Set<NoteId>();
  /** Of the notes that were here before, the deletions that have just come. */
  private readonly deletions = new Map<NoteId, RevisionId>();
  private readonly arrivedLinks = new Set<string>();
  private readonly lineages = new Map<NoteId, Lineage>();
  private readonly decided = new Set<RevisionId>();

  constructor(private readonly tx: Transaction) {}

  get count(): number {
    return [...this.kept].filter((note) => isLive(this.tx.sql, note)).length;
  }

  noteRevision(note: NoteId, id: RevisionId, parents: string, state: string | null): void {
    if (parents === '' || headsOf(this.tx.sql, note).length === 0) return;
    if (state?.includes('"trashed":')) this.deletions.set(note, id);
    else if (id === keepingId(parents)) this.kept.add(note);
  }

  noteLink(id: string): void {
    this.arrivedLinks.add(id);
  }

  /** Whether the note's erasure may yet give way, so that its content must stay until `keep` has run. */
  mayKeep(note: NoteId): boolean {
    const { sql } = this.tx;
    const heads = findHeads(sql, note).map((id) => findRevision(sql, id));
    return heads.length > 0 && heads.every((head) => isErasedHead(head) && head?.state.trashed?.was !== 'deleted');
  }

  /**
   * Whether an erasure must wait for those of the lists above the note, since any of them may have been placed anew.
   * One of release 1 does not name them, and waits for a complete sync.
   */
  mustWait(note: NoteId, isComplete: boolean): boolean {
    const { sql } = this.tx;
    const head = readHead(sql, note);
    if (!isErasedHead(head)) return false;
    if (!head.state.trashed?.lists) return !isComplete;
    const above = (id: RevisionId) => {
      const trashed = this.decided.has(id) ? null : findRevision(sql, id)?.state.trashed;
      return trashed?.was === 'orphaned' ? (trashed.lists ?? []).flatMap(([, , heads]) => splitIds(heads)) : [];
    };
    const needed = [...walk([head.id], above)];
    if (needed.some((id) => sql.value('SELECT 1 FROM revision WHERE id = ?', id) === undefined)) return true;
    for (const id of needed) this.decided.add(id);
    return false;
  }

  /** Call it once heads are merged. `settle` must merge those of a note that has been kept. */
  async keep(
    changed: Iterable<NoteId>,
    isComplete: boolean,
    progress: Progress,
    settle: (note: NoteId) => void,
  ): Promise<void> {
    const { sql } = this.tx;
    const put = sql.value<string>("SELECT value FROM preference WHERE name = 'undecided notes'");
    const undecided = new Set<NoteId>();
    const queue = new Set([...changed, ...splitIds(put ?? '')]);
    const seen = new Set<NoteId>();
    for (const note of queue) {
      queue.delete(note);
      await progress.advance(0);
      const links = this.linksThatKeep(note);
      if (links.length > 0 && !isComplete && this.isOfRelease1(note)) undecided.add(note);
      else if (links.length > 0 && this.revive(note, links)) {
        settle(note);
        for (const child of this.childrenOf(note)) queue.add(child);
        continue;
      }
      // A list that has just come, or come back, can be where a note was placed.
      if (!seen.has(note) && isLive(sql, note)) {
        seen.add(note);
        for (const child of this.childrenOf(note)) queue.add(child);
      }
    }
    if (put !== undefined) sql.run("DELETE FROM preference WHERE name = 'undecided notes'");
    if (undecided.size > 0) sql.run("INSERT INTO preference VALUES ('undecided notes', ?)", [...undecided].join(' '));
  }

  private isOfRelease1(note: NoteId): boolean {
    const { trashed } = readHead(this.tx.sql, note).state;
    return trashed !== null && !trashed.lists;
  }

  /** Those that its being live may keep. Release 1 removed the links of what it erased, so those count too. */
  private childrenOf(list: NoteId): NoteId[] {
    return this.tx.sql.values(
      'SELECT child FROM link CROSS JOIN note ON id = child WHERE parent = ? AND (? OR (present AND NOT live))',
      ...[list, Number(this.kept.has(list))],
    );
  }

  private lineageOf(note: NoteId): Lineage {
    const lineage = this.lineages.get(note) ?? new Lineage(this.tx.sql, note);
    this.lineages.set(note, lineage);
    return lineage;
  }

  private linksThatKeep(note: NoteId): Link[] {
    const { sql } = this.tx;
    const live = sql.value<number>('SELECT live FROM note WHERE id = ?', note);
    if (live === undefined || (live && this.kept.size === 0 && !this.deletions.has(note))) return [];
    const links = sql.rows<Link>(
      `SELECT parent, present, presence_clock AS clock, position FROM link CROSS JOIN note ON id = parent
       WHERE child = ? AND live`,
      note,
    );
    if (links.length === 0) return [];
    if (live) return this.linksAgainstBeaten(note, links);
    const { trashed } = readHead(sql, note).state;
    if (!trashed || trashed.was === 'deleted') return [];
    if (!trashed.lists) return links.filter((link) => this.keepsFromRelease1(trashed, link));
    return links.filter((link) => isPlacedSince(trashed, link) || this.followsKept(trashed, link));
  }

  /** An edit may have beaten the note's deletion already. It is kept all the same, for the sake of the notes below. */
  private linksAgainstBeaten(note: NoteId, links: readonly Link[]): Link[] {
    const { sql } = this.tx;
    const last = `SELECT id FROM revision WHERE note = ? AND instr(state, '"trashed":') ORDER BY sequence DESC`;
    const id = sql.value<string>(last, note);
    const trashed = id === undefined ? null : findRevision(sql, id)?.state.trashed;
    if (id === undefined || !trashed?.lists || trashed.was === 'deleted') return [];
    const lineage = this.lineageOf(note);
    if (!lineage.isMerged(id) || lineage.isKeptSince([id])) return [];
    // A placement that comes with the deletion, or after it, may have been made in the knowledge of it.
    const isEarlier = ({ parent }: Link) => this.deletions.has(note) && !this.arrivedLinks.has(`${parent} ${note}`);
    return links.filter((link) => (isEarlier(link) && isPlacedSince(trashed, link)) || this.followsKept(trashed, link));
  }

  private followsKept(trashed: Trashed, link: Link): boolean {
    if (!link.present || (trashed.was ?? trashed.reason) !== 'orphaned') return false;
    return knownOf(trashed, link).some(([, , heads]) => this.lineageOf(link.parent).isKeptSince(splitIds(heads)));
  }

  /** Release 1 orphaned only notes without a live list, and took erased ones out of all the lists that it knew. */
  private keepsFromRelease1({ reason, at }: Trashed, { parent, present }: Link): boolean {
    if (present || reason !== 'erased') return present === 1 && (reason === 'orphaned' || reason === 'erased');
    if (this.lineageOf(parent).keepings.length === 0) return false;
    return revisionsOf(this.tx.sql, parent).some((past) => isErasedHead(past) && past.state.trashed?.at === at);
  }

  /** The note's heads, or if it is erased, the latest versions that are still here. */
  private contentOf(note: NoteId): Revision[] {
    const { sql } = this.tx;
    const heads = headsOf(sql, note).flatMap((id) => findRevision(sql, id) ?? []);
    if (!heads.some(isErasedHead)) return heads;
    const left = revisionsOf(sql, note).filter((version) => !isErasedHead(version) && version.id !== note);
    const superseded = this.lineageOf(note).upTo(left.flatMap(({ parents }) => parents));
    const latest = left.filter(({ id }) => !superseded.has(id));
    // An erasure of release 1 does not say that the user chose the note, but its deletion does.
    return this.isOfRelease1(note) && latest.some(({ state }) => state.trashed?.reason === 'deleted') ? [] : latest;
  }

  /** False if nothing is left of the note here. The device that placed it still has it. */
  private revive(note: NoteId, links: readonly Link[]): boolean {
    const { tx } = this;
    const { keepings } = this.lineageOf(note);
    const versions = this.contentOf(note).filter(({ id }) => !keepings.includes(keepingId(id)));
    if (versions.length === 0) return false;
    for (const version of versions) {
      const state = { ...version.state, trashed: null };
      insertRevision(tx.sql, { ...version, id: keepingId(version.id), parents: [version.id], state });
    }
    for (const { parent, present, position } of links) if (!present) writeLink(tx, parent, note, position);
    this.lineages.delete(note);
    this.kept.add(note);
    return true;
  }
}

function knownOf({ lists = [] }: Trashed, { parent }: Link): KnownList[] {
  return lists.filter(([list]) => list === parent);
}

function isPlacedSince(trashed: Trashed, link: Link): boolean {
  return link.present === 1 && knownOf(trashed, link).every(([, clock]) => clock < link.clock);
}
