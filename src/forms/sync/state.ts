import { hasUnsent, readSyncState, type SyncOptions } from '../../api/sync.js';
import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import type { Progress } from '../../model/progress.js';
import { formatTime } from '../wording.js';

/** How the syncs of one open document have gone. */
export interface SyncStatus {
  /** `ended` never fails. */
  running?: { readonly progress: Progress; readonly ended: Promise<void> } | undefined;
  /** Why the last one failed. */
  failure?: string | undefined;
  /** A sync that stopped at a question, which was not asked because the user was typing. */
  unanswered?: SyncOptions | undefined;
  /** Those that the user has not seen yet. */
  readonly warnings: Set<string>;
  /** When the last one ended, or else when the document was first looked at. */
  endedAt: number;
}

const statuses = new WeakMap<Document, SyncStatus>();

export function syncStatusOf(document: Document): SyncStatus {
  const status = statuses.get(document) ?? { warnings: new Set(), endedAt: Date.now() };
  statuses.set(document, status);
  return status;
}

/** Resolves once no sync of the document is under way. */
export async function cancelSync(document: Document): Promise<void> {
  const status = syncStatusOf(document);
  while (status.running) {
    status.running.progress.cancel();
    await status.running.ended;
  }
}

/** A few words on how a document stands with its sync folder. Empty if it has none. */
export function formatSyncState(document: Document): string {
  const { running, failure, warnings } = syncStatusOf(document);
  if (running) {
    const { done, total } = running.progress;
    return total && done > 0
      ? t('syncing {percent}%', { percent: Math.min(99, Math.floor((100 * done) / total)) })
      : t('syncing…');
  }
  if (failure !== undefined) return t('not synced');
  const state = readSyncState(document);
  if (!state) return '';
  if (warnings.size > 0) return t('sync warnings');
  if (state.time === null) return t('sync incomplete');
  return hasUnsent(document) ? t('changes to sync') : t('synced {when}', { when: formatTime(state.time) });
}
