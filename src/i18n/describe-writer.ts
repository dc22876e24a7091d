import type { Activity, Writer } from '../model/progress.js';
import { t } from './translate.js';

/** What a write is waiting for, as a line for the user. */
export function describeWriter({ activity, pid }: Writer): string {
  const waits: Record<Activity, string> = {
    change: t('Waiting for another change to the document'),
    import: t('Waiting for an import'),
    sync: t('Waiting for a sync'),
    repair: t('Waiting for a repair'),
    rewrite: t('Waiting for the file to be rewritten'),
    upgrade: t('Waiting for an upgrade of the document'),
  };
  return pid === undefined
    ? waits[activity]
    : t('{waiting} (process {pid})', { waiting: waits[activity], pid: String(pid) });
}
