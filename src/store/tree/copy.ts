import { NotexError } from '../../model/errors.js';
import { NOT_COPIED } from '../../model/note/fields.js';
import { newBody, ROOT, type Attachment, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { randomId } from '../db/ids.js';
import { childrenOf, gather, isListed, parentsOf } from '../derived/graph.js';
import { indexInSteps } from '../derived/indexing.js';
import { BatchResult, subjectOf, type Placement } from '../document/batch.js';
import type { Document } from '../document/document.js';
import { readHead, writeNote } from '../document/heads.js';
import { appendLink } from '../document/links.js';
import { copySort } from '../document/preferences.js';
import type { ActionKind } from '../document/undo-log.js';
import type { Transaction, View } from '../document/view.js';
import { bindMentions } from '../edits/mentions.js';
import { notInList, requireLive } from '../edits/notes.js';
import { hasBlob, readBlob, storeBlob } from '../records/blobs.js';
import { moveNotes } from './arrange.js';
import { Positioner, type Target } from './order.js';
import { afterCopying, removeNotes } from './removal.js';

/** The notes alone; with all below them; or with only the notes that lie between them. */
export type CopyDepth = 'notes' | 'trees' | 'branches';

async function membersOf({ sql }: View, ids: readonly NoteId[], depth: CopyDepth, progress: Progress) {
  if (depth === 'notes') return new Set(ids);
  if (depth === 'trees') return gather(ids, (id) => childrenOf(sql, id), progress);
  const above = await gather(ids, (id) => parentsOf(sql, id), progress);
  return gather(ids, (id) => childrenOf(sql, id).filter((child) => above.has(child)), progress);
}

/** One copying. A note that is shared among the originals is copied once, and its copy is shared in the same way. */
class Copier {
  /** From each original to its copy. */
  private readonly copies = new Map<NoteId, NoteId>();

  constructor(
    private readonly source: View,
    private readonly tx: Transaction,
    private readonly progress: Progress,
  ) {}

  async copy(
    placements: readonly Placement[],
    depth: CopyDepth,
    target: Target,
    firstId: NoteId,
  ): Promise<BatchResult> {
    const { source, copies, tx, progress } = this;
    const ids = placements.map(({ id }) => id);
    if (ids.includes(ROOT)) throw new NotexError('not-allowed', 'The root cannot be copied. Choose the notes in it.');
    for (const id of ids) {
      requireLive(source.sql, id);
      await progress.advance(0);
    }
    requireLive(tx.sql, target.list);
    for (const id of await membersOf(source, ids, depth, progress))
      copies.set(id, copies.size === 0 ? firstId : randomId());

    const result = new BatchResult();
    const tops = depth === 'notes' ? [...copies.keys()] : await this.topsOf(placements);
    const topCopies = tops.flatMap((id) => copies.get(id) ?? []);
    progress.begin(copies.size);
    for (const [id, copy] of copies) {
      await this.copyNote(id, copy);
      for (const child of depth === 'notes' ? [] : this.childrenCopied(id)) {
        appendLink(tx, copy, copies.get(child) ?? child);
        await progress.advance(0);
      }
      result.add(copy);
      await progress.advance();
    }
    const positioner = new Positioner(tx, target, topCopies);
    for (const copy of topCopies) {
      positioner.place(copy);
      await progress.advance(0);
    }
    result.first = topCopies[0] ?? null;
    await indexInSteps(tx.sql, progress);
    return result;
  }

  private childrenCopied(id: NoteId): NoteId[] {
    return childrenOf(this.source.sql, id).filter((child) => this.copies.has(child));
  }

  /** A chosen note that is copied anyway, within another's tree, does not come to the top as well. */
  private async topsOf(placements: readonly Placement[]): Promise<NoteId[]> {
    const tops = new Set(placements.filter(({ parent }) => !this.copies.has(parent)).map(({ id }) => id));
    if (placements.every(({ id }) => tops.has(id))) return [...tops];
    const covered = await gather(tops, (id) => this.childrenCopied(id), this.progress);
    const uncovered = (id: NoteId) => this.childrenCopied(id).filter((child) => !covered.has(child));
    // What is left hangs on a loop.
    for (const { id } of placements) {
      if (covered.has(id)) continue;
      tops.add(id);
      for (const below of await gather([id], uncovered, this.progress)) covered.add(below);
    }
    return [...tops];
  }

  private async copyNote(id: NoteId, copy: NoteId): Promise<void> {
    const { source, tx, copies } = this;
    const { state, body, time } = readHead(source.sql, id);
    const mentions = bindMentions(source.sql, body.text(), state.mentions).flatMap(([target, note]) => {
      const meant = copies.get(note) ?? (source === tx ? note : undefined);
      return meant === undefined ? [] : [[target, meant] as const];
    });
    const attachments: Attachment[] = [];
    for (const attachment of state.attachments) attachments.push(await this.copyAttachment(attachment));
    const copied = { ...state, mentions, attachments, ...NOT_COPIED };
    writeNote(tx, copy, { state: copied, body: newBody(body.text()) }, { time });
    copySort(source, id, tx, copy);
  }

  private async copyAttachment(attachment: Attachment): Promise<Attachment> {
    const { sql } = this.tx;
    if (hasBlob(sql, attachment.blob)) return attachment;
    return { ...attachment, ...(await storeBlob(sql, readBlob(this.source.sql, attachment.blob), this.progress)) };
  }
}

/** Copies notes within a document or to another. The outcome counts every note that was made. */
export function copyNotes(
  source: Document,
  placements: readonly Placement[],
  depth: CopyDepth,
  destination: Document,
  target: Target,
  progress: Progress,
  kind: ActionKind = 'copy',
): Promise<BatchResult> {
  const firstId = randomId();
  const subject = subjectOf(placements.map(() => firstId));
  return destination.transactInSteps({ kind, subject }, progress, (tx) => {
    const copyFrom = (view: View) => new Copier(view, tx, progress).copy(placements, depth, target, firstId);
    return source.path === destination.path ? copyFrom(tx) : source.reading(copyFrom);
  });
}

/** Moves notes anywhere. Between documents, the originals go to the trash only after their copies are committed. */
export async function transferNotes(
  source: Document,
  placements: readonly Placement[],
  destination: Document,
  target: Target,
  progress: Progress,
): Promise<BatchResult> {
  if (source.path === destination.path) return moveNotes(source, placements, target, progress);
  source.requireWritable();
  for (const { parent, id } of placements) {
    if (!isListed(source.sql, parent, id)) throw notInList(source.sql, id);
    await progress.advance(0);
  }
  const result = await copyNotes(source, placements, 'trees', destination, target, progress, 'move');
  await afterCopying(source, destination.name, progress, () =>
    removeNotes(source, placements, 'here', progress, 'move'),
  );
  return result;
}
