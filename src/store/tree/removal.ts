import { describeError } from '../../i18n/describe-error.js';
import { NotexError } from '../../model/errors.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import type { Sql } from '../db/sql.js';
import { childrenOf, isListed, parentsOf, pathTo, walk } from '../derived/graph.js';
import { subjectOf, type Placement } from '../document/batch.js';
import type { Document } from '../document/document.js';
import { setTrashed } from '../document/heads.js';
import { knownLists, writeLink } from '../document/links.js';
import type { ActionKind } from '../document/undo-log.js';
import type { Transaction, View } from '../document/view.js';
import { notInList, requireLive } from '../edits/notes.js';

/** `here` takes notes out of the lists named; `everywhere` out of all of theirs. */
export type RemovalScope = 'here' | 'everywhere';

export interface Removal {
  /** Placements that go while their note stays, because another path leads to it. */
  readonly unlinked: readonly Placement[];
  /** Notes that lose their last path from the root. */
  readonly trashed: ReadonlySet<NoteId>;
}

function requireRemovable(sql: Sql, { parent, id }: Placement, scope: RemovalScope): void {
  if (id === ROOT) throw new NotexError('not-allowed', 'The root cannot be deleted.');
  requireLive(sql, id);
  if (scope === 'here' && !isListed(sql, parent, id)) throw notInList(sql, id);
}

/** What removing would do. It looks only at the notes below those that are cut off. */
export async function planRemoval(
  { sql }: View,
  placements: readonly Placement[],
  scope: RemovalScope,
  progress: Progress,
): Promise<Removal> {
  const cuts = new Set(placements.map(({ parent, id }) => (scope === 'here' ? `${parent} ${id}` : id)));
  const isCut = (parent: NoteId, child: NoteId) => cuts.has(child) || cuts.has(`${parent} ${child}`);
  const known = { avoids: isCut, reached: new Set<NoteId>(), lost: new Set<NoteId>() };
  const cutOff: NoteId[] = [];
  progress.begin(null);
  for (const placement of placements) {
    requireRemovable(sql, placement, scope);
    if (!pathTo(sql, placement.id, known)) cutOff.push(placement.id);
    await progress.advance(0);
  }

  const trashed = new Set<NoteId>();
  for (const id of walk(cutOff, (at) => childrenOf(sql, at))) {
    trashed.add(id);
    await progress.advance();
  }
  const heldFromOutside: NoteId[] = [];
  for (const id of trashed) {
    if (parentsOf(sql, id).some((parent) => !trashed.has(parent) && !isCut(parent, id))) heldFromOutside.push(id);
    await progress.advance(0);
  }
  for (const id of walk(heldFromOutside, (at) => childrenOf(sql, at).filter((child) => !isCut(at, child)))) {
    trashed.delete(id);
    await progress.advance(0);
  }
  return { trashed, unlinked: placements.filter(({ id }) => !trashed.has(id)) };
}

/** Later than any in the trash, whatever the clock says, because the time is what tells one deletion from another. */
function deletionTime({ sql, time }: Transaction): number {
  const last = sql.value<number | null>('SELECT max(trash_order) / 2 FROM note WHERE trash_order IS NOT NULL');
  return Math.max(time, (last ?? 0) + 1);
}

/** Removes notes. Those that go to the trash keep their links, which is how they find their way back. */
export function removeNotes(
  document: Document,
  placements: readonly Placement[],
  scope: RemovalScope,
  progress: Progress,
  kind: ActionKind = scope === 'here' ? 'unlink' : 'delete',
): Promise<Removal> {
  const chosen = new Set(placements.map(({ id }) => id));
  return document.transactInSteps({ kind, subject: subjectOf([...chosen]) }, progress, async (tx) => {
    const removal = await planRemoval(tx, placements, scope, progress);
    progress.begin(removal.unlinked.length + removal.trashed.size);
    for (const { parent, id } of removal.unlinked) {
      writeLink(tx, parent, id, null);
      await progress.advance();
    }
    const at = deletionTime(tx);
    // Children go first: a long list that went before them would drop all its rows in one long step.
    for (const id of [...removal.trashed].reverse()) {
      setTrashed(tx, id, { at, reason: chosen.has(id) ? 'deleted' : 'orphaned', lists: knownLists(tx.sql, id) });
      await progress.advance();
    }
    return removal;
  });
}

/** Runs `remove` once copies are committed elsewhere. If it fails, the error says that both are there. */
export async function afterCopying(
  source: View,
  to: string,
  progress: Progress,
  remove: () => Promise<unknown>,
): Promise<void> {
  progress.passPointOfNoReturn();
  try {
    await remove();
  } catch (error) {
    throw new NotexError('failed', 'The notes were copied to {to}, but are still in {from} too. {cause}', {
      to,
      from: source.name,
      cause: describeError(error),
    });
  }
}
