import { INBOX, ROOT, type NoteId } from '../../model/note/note.js';
import type { Sql } from '../db/sql.js';
import { adopt } from './entries.js';
import { childrenOf, isLive, parentsOf, pathTo, walk } from './graph.js';

/**
 * Shows under Inbox each live note that has no path from the root, as a merge can leave one. No link is written, since
 * the missing one may still arrive; and the choice depends on ids alone, so every device shows the same.
 */
export function adoptOrphans(sql: Sql, suspects: Iterable<NoteId>): void {
  const adopted = sql.values<NoteId>('SELECT child_id FROM entry WHERE adopted');
  if (adopted.length > 0) sql.run('DELETE FROM entry WHERE adopted');

  const reached = new Set<NoteId>();
  const lost = new Set<NoteId>();
  const isLost = (id: NoteId) => !lost.has(id) && !pathTo(sql, id, { reached, avoids: (parent) => lost.has(parent) });
  for (const suspect of [...adopted, ...suspects]) {
    if (!isLive(sql, suspect) || !isLost(suspect)) continue;
    for (const id of walk([suspect], (at) => childrenOf(sql, at).filter(isLost))) lost.add(id);
  }
  if (lost.size === 0) return;

  const home = isLive(sql, INBOX) && !lost.has(INBOX) ? INBOX : ROOT;
  const inOrder = [...lost].sort();
  // Notes with no parent go first; what is left after them hangs on loops.
  for (const id of [...inOrder.filter((id) => parentsOf(sql, id).length === 0), ...inOrder]) {
    if (!lost.has(id)) continue;
    adopt(sql, home, id);
    for (const found of walk([id], (at) => childrenOf(sql, at).filter((child) => lost.has(child)))) lost.delete(found);
  }
}
