import { INBOX, ROOT, type NoteId } from '../../model/note/note.js';
import type { Sql } from '../db/sql.js';
import { adopt } from './entries.js';
import { childrenOf, isLive, parentsOf, pathTo, walk } from './graph.js';

/** Inbox, if it has a path of its own. */
function homeOfOrphans(sql: Sql): NoteId {
  const isAdopted = 'SELECT 1 FROM entry WHERE adopted AND child = (SELECT key FROM note WHERE id = ?)';
  const avoids = (_: NoteId, child: NoteId) => sql.value(isAdopted, child) !== undefined;
  return isLive(sql, INBOX) && pathTo(sql, INBOX, { avoids }) ? INBOX : ROOT;
}

/** Ends the adoptions that may no longer hold. Those of notes with no link at all stay: a first sync has thousands. */
function releaseAdopted(sql: Sql): NoteId[] {
  if (!sql.value('SELECT 1 FROM entry WHERE adopted')) return [];
  const release = (condition: string, ...values: string[]) =>
    sql.values<NoteId>(`DELETE FROM entry WHERE adopted AND ${condition} RETURNING child_id`, ...values);
  const linked = release('EXISTS (SELECT 1 FROM link WHERE link.child = entry.child_id)');
  return [...linked, ...release('+parent != (SELECT key FROM note WHERE id = ?)', homeOfOrphans(sql))];
}

/**
 * Shows under Inbox each live note that has no path from the root, as a merge can leave one. No link is written, since
 * the missing one may still arrive; and the choice depends on ids alone, so every device shows the same.
 */
export function adoptOrphans(sql: Sql, suspects: Iterable<NoteId>): void {
  const adopted = releaseAdopted(sql);
  const reached = new Set<NoteId>();
  const lost = new Set<NoteId>();
  const isLost = (id: NoteId) => !lost.has(id) && !pathTo(sql, id, { reached, avoids: (parent) => lost.has(parent) });
  for (const suspect of [...adopted, ...suspects]) {
    if (!isLive(sql, suspect) || !isLost(suspect)) continue;
    for (const id of walk([suspect], (at) => childrenOf(sql, at).filter(isLost))) lost.add(id);
  }
  if (lost.size === 0) return;

  const home = homeOfOrphans(sql);
  const inOrder = [...lost].sort();
  // Notes with no parent go first; what is left after them hangs on loops.
  for (const id of [...inOrder.filter((id) => parentsOf(sql, id).length === 0), ...inOrder]) {
    if (!lost.has(id)) continue;
    adopt(sql, home, id);
    for (const found of walk([id], (at) => childrenOf(sql, at).filter((child) => lost.has(child)))) lost.delete(found);
  }
}
