import { NotexError } from '../../model/errors.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import type { Sql } from '../db/sql.js';
import { isListed, isLive } from '../derived/graph.js';
import { BatchResult, subjectOf, type Placement } from '../document/batch.js';
import type { Document } from '../document/document.js';
import { readHead } from '../document/heads.js';
import { writeLink } from '../document/links.js';
import { notInList, requireLive } from '../edits/notes.js';
import { requireByHand, Positioner, type Target } from './order.js';
import { RootPath } from './root-path.js';

const titled = (sql: Sql, id: NoteId) => ({ id, title: readHead(sql, id).state.title });

/** Why a note cannot be put in a list, if it cannot. */
function obstacle(sql: Sql, id: NoteId, list: NoteId): (() => NotexError) | undefined {
  if (id === ROOT) return () => new NotexError('not-allowed', 'The root cannot be put in a list.');
  if (id === list)
    return () => new NotexError('not-allowed', '"{title}" cannot be put inside itself.', titled(sql, id));
  if (!isLive(sql, id))
    return () => new NotexError('in-trash', 'The note "{title}" has been deleted.', titled(sql, id));
  return undefined;
}

const alreadyThere = (sql: Sql, id: NoteId) => () =>
  new NotexError('already-listed', '"{title}" is in that list already.', titled(sql, id));

/** Gives each note one more parent. */
export function linkNotes(
  document: Document,
  ids: readonly NoteId[],
  list: NoteId,
  progress: Progress,
): Promise<BatchResult> {
  return document.transactInSteps({ kind: 'link', subject: subjectOf(ids) }, progress, async (tx) => {
    const { sql } = tx;
    const result = new BatchResult();
    requireLive(sql, list);
    const positioner = new Positioner(tx, { list }, ids);
    progress.begin(ids.length);
    for (const id of ids) {
      const reason = obstacle(sql, id, list) ?? (isListed(sql, list, id) ? alreadyThere(sql, id) : undefined);
      if (reason) result.skip(reason);
      else {
        positioner.place(id);
        result.add(id);
      }
      await progress.advance();
    }
    return result.orFail();
  });
}

/** Moves notes, and so all below them, to another list or to another place in their own. */
export function moveNotes(
  document: Document,
  placements: readonly Placement[],
  target: Target,
  progress: Progress,
): Promise<BatchResult> {
  const { list, beside } = target;
  const ids = placements.map(({ id }) => id);
  const isReordering = beside !== undefined && placements.every(({ parent }) => parent === list);
  return document.transactInSteps(
    { kind: isReordering ? 'reorder' : 'move', subject: subjectOf(ids) },
    progress,
    async (tx) => {
      const { sql } = tx;
      const result = new BatchResult();
      requireLive(sql, list);
      if (isReordering) requireByHand(tx, list);
      const positioner = new Positioner(tx, target, ids);
      const rootPath = new RootPath(sql, list);
      const hindrance = (placement: Placement) => {
        const { parent, id } = placement;
        if (!isListed(sql, parent, id)) return () => notInList(sql, id);
        if (parent === list) return positioner.isExact ? undefined : alreadyThere(sql, id);
        if (rootPath.reroute(placement)) return undefined;
        return () => new NotexError('not-allowed', '"{title}" cannot be moved into its own branch.', titled(sql, id));
      };

      progress.begin(placements.length);
      for (const placement of placements) {
        const { parent, id } = placement;
        const reason = obstacle(sql, id, list) ?? hindrance(placement);
        if (reason) result.skip(reason);
        else {
          if (parent !== list) writeLink(tx, parent, id, null);
          if (positioner.isExact || !isListed(sql, list, id)) positioner.place(id);
          result.add(id);
        }
        await progress.advance();
      }
      return result.orFail();
    },
  );
}
