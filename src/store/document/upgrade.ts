import { codeOf } from '../../i18n/describe-error.js';
import type { Progress } from '../../model/progress.js';
import { useWal } from '../db/connection.js';
import { tryRead } from '../db/damage.js';
import { beginAlone, withoutWaiting } from '../db/locks.js';
import { FORMAT, formatOf, migrate } from '../db/migrations.js';
import type { Sql } from '../db/sql.js';
import { hasOutdatedTables, rebuildOutdatedTables } from '../derived/indexers.js';

/** Whether the file is of an older format, or has derived tables that another version filled. */
export function needsUpgrade(sql: Sql): boolean {
  return formatOf(sql) < FORMAT || tryRead(() => hasOutdatedTables(sql)) === true;
}

/**
 * Migrates the file and fills its outdated tables, in one transaction, so that a kill leaves it as it was. A file that
 * another program has open keeps its format, since that program may be an older notex; so does one that is damaged.
 */
export async function upgrade(sql: Sql, progress: Progress): Promise<void> {
  const isOld = formatOf(sql) < FORMAT;
  try {
    if (!isOld) withoutWaiting(sql, () => sql.run('BEGIN IMMEDIATE'));
    else if (beginAlone(sql)) migrate(sql);
    else return;
    await rebuildOutdatedTables(sql, progress);
    sql.run('COMMIT');
  } catch (error) {
    if (codeOf(error) !== 'damaged') throw error;
  } finally {
    sql.rollBack();
    if (isOld) useWal(sql);
  }
}
