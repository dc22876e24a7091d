import { ROOT, type NoteId } from '../../model/note/note.js';
import { isListed, isLive, pathTo } from '../derived/graph.js';
import type { View } from '../document/view.js';

/** Ids from the root down to a note. */
export type Path = readonly NoteId[];

/** The shortest way to a note; just the root if the note has gone. */
export function shortestPath(view: View, id: NoteId): Path {
  return pathTo(view.sql, id) ?? [ROOT];
}

/** A remembered path as it is now: the same, another way to its note, or as much of it as is left. */
export function repairPath(view: View, path: Path): Path {
  const { sql } = view;
  if (path[0] !== ROOT) return [ROOT];
  const broken = path.findIndex((id, index) => index > 0 && !isListed(sql, path[index - 1] ?? ROOT, id));
  if (broken < 0) return path;
  const last = path.at(-1) ?? ROOT;
  return isLive(sql, last) ? shortestPath(view, last) : path.slice(0, broken);
}
