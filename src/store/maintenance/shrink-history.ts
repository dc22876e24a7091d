import type { Progress } from '../../model/progress.js';
import type { Sql } from '../db/sql.js';
import { storeAsDelta } from '../records/body-chains.js';
import { formOf } from '../records/body-content.js';
import { splitIds } from '../records/revisions.js';

/** Turns the earlier texts that are stored whole into deltas. Oldest first, so that each base is still whole. */
export async function shrinkHistory(sql: Sql, progress: Progress): Promise<void> {
  const select = "SELECT parents, body FROM revision WHERE body NOT NULL AND parents != '' ORDER BY sequence";
  const revisions = sql.rows<{ parents: string; body: string }>(select);
  progress.begin(revisions.length);
  for (const { parents, body } of revisions) {
    for (const parent of splitIds(parents)) {
      const earlier = sql.value<string | null>('SELECT body FROM revision WHERE id = ?', parent);
      if (earlier && formOf(sql, earlier) === 'deflated') storeAsDelta(sql, earlier, body);
    }
    await progress.advance();
  }
}
