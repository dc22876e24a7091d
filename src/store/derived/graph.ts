import { ROOT, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import type { Sql } from '../db/sql.js';
import { KEY_OF_ID } from './entries.js';

// The walks here visit each note once and keep their own queue, so loops, shared notes and depth are all harmless.

export function isLive(sql: Sql, id: NoteId): boolean {
  return sql.value('SELECT live FROM note WHERE id = ?', id) === 1;
}

/** In the order set by hand. */
export function childrenOf(sql: Sql, id: NoteId): NoteId[] {
  return sql.values(`SELECT child_id FROM entry WHERE parent = ${KEY_OF_ID} ORDER BY position, child_id`, id);
}

/** Oldest first. */
export function parentsOf(sql: Sql, id: NoteId): NoteId[] {
  return sql.values(
    `SELECT note.id FROM entry JOIN note ON note.key = entry.parent WHERE child = ${KEY_OF_ID} ORDER BY entry.parent`,
    id,
  );
}

export function isListed(sql: Sql, parent: NoteId, child: NoteId): boolean {
  return sql.value(`SELECT 1 FROM entry WHERE parent = ${KEY_OF_ID} AND child = ${KEY_OF_ID}`, parent, child) === 1;
}

/** `starts` and all that `next` leads to from them, nearest first. */
export function* walk(starts: Iterable<NoteId>, next: (id: NoteId) => Iterable<NoteId>): Generator<NoteId> {
  const seen = new Set(starts);
  for (const id of seen) {
    yield id;
    for (const neighbour of next(id)) seen.add(neighbour);
  }
}

/** A whole `walk`, as long work. */
export async function gather(
  starts: Iterable<NoteId>,
  next: (id: NoteId) => Iterable<NoteId>,
  progress: Progress,
): Promise<Set<NoteId>> {
  const found = new Set<NoteId>();
  for (const id of walk(starts, next)) {
    found.add(id);
    await progress.advance(0);
  }
  return found;
}

interface PathOptions {
  /** Links to do without. */
  readonly avoids?: (parent: NoteId, child: NoteId) => boolean;
  /** Notes known to have a path. The result then starts at the one that it met, and its notes are added here. */
  readonly reached?: Set<NoteId>;
  /** Notes known to have none. If there is no path, all the notes that were tried are added here. */
  readonly lost?: Set<NoteId>;
}

/** A shortest path from the root to the note, both included; null when there is none. */
export function pathTo(sql: Sql, id: NoteId, { avoids, reached, lost }: PathOptions = {}): NoteId[] | null {
  const cameFrom = new Map<NoteId, NoteId | undefined>([[id, undefined]]);
  for (const at of cameFrom.keys()) {
    if (at === ROOT || reached?.has(at)) {
      const path: NoteId[] = [];
      for (let step: NoteId | undefined = at; step !== undefined; step = cameFrom.get(step)) path.push(step);
      for (const step of path) reached?.add(step);
      return path;
    }
    for (const parent of parentsOf(sql, at)) {
      if (!cameFrom.has(parent) && !lost?.has(parent) && !avoids?.(parent, at)) cameFrom.set(parent, at);
    }
  }
  for (const tried of cameFrom.keys()) lost?.add(tried);
  return null;
}
