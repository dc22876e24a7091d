import { ROOT, type NoteId } from '../../model/note/note.js';
import { isListed, isLive, pathTo } from '../derived/graph.js';
import type { Document } from '../document/document.js';

/** Ids from the root down to a note. */
export type Path = readonly NoteId[];

/** The shortest way to a note; just the root if the note has gone. */
export function shortestPath(document: Document, id: NoteId): Path {
  return pathTo(document.sql, id) ?? [ROOT];
}

/** A remembered path as it is now: the same, another way to its note, or as much of it as is left. */
export function repairPath(document: Document, path: Path): Path {
  const { sql } = document;
  if (path[0] !== ROOT) return [ROOT];
  const broken = path.findIndex((id, index) => index > 0 && !isListed(sql, path[index - 1] ?? ROOT, id));
  if (broken < 0) return path;
  const last = path.at(-1) ?? ROOT;
  return isLive(sql, last) ? shortestPath(document, last) : path.slice(0, broken);
}
