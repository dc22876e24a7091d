import type { NoteId } from '../../model/note/note.js';
import type { Sql } from '../db/sql.js';
import { parentsOf, pathTo } from '../derived/graph.js';
import type { Placement } from '../document/batch.js';

/** One path from the root to a list, which is looked for again only when one of its own links is to go. */
export class RootPath {
  /** Each note on the path, root first, with its depth. */
  private depths = new Map<NoteId, number>();
  private vital: Set<NoteId> | undefined;

  constructor(
    private readonly sql: Sql,
    private readonly list: NoteId,
  ) {
    this.follow(pathTo(sql, list));
  }

  /** False if the list would be cut off from the root. */
  reroute({ parent, id }: Placement): boolean {
    if (!this.isOnPath(parent, id)) return true;
    this.vital ??= this.findVital();
    if (this.vital.has(id)) return false;
    return this.follow(pathTo(this.sql, this.list, { avoids: (from, to) => from === parent && to === id }));
  }

  private isOnPath(parent: NoteId, child: NoteId): boolean {
    const depth = this.depths.get(parent);
    return depth !== undefined && this.depths.get(child) === depth + 1;
  }

  private follow(path: readonly NoteId[] | null): boolean {
    if (!path) return false;
    this.depths = new Map(path.map((id, depth) => [id, depth]));
    this.vital = undefined;
    return true;
  }

  /** The notes whose link on the path no detour leads around. One pass upwards finds them all. */
  private findVital(): Set<NoteId> {
    const vital = new Set<NoteId>();
    const seen = new Set<NoteId>();
    let highestDetour = Infinity;
    for (const [id, depth] of [...this.depths].reverse()) {
      const pending = [id];
      for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
        for (const parent of parentsOf(this.sql, at)) {
          if (this.isOnPath(parent, at) || seen.has(parent)) continue;
          seen.add(parent);
          const joinsAt = this.depths.get(parent);
          if (joinsAt === undefined) pending.push(parent);
          else highestDetour = Math.min(highestDetour, joinsAt);
        }
      }
      if (highestDetour >= depth) vital.add(id);
    }
    return vital;
  }
}
