import { hasUnsent, readSyncState } from '../../api/sync.js';
import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { formatTime } from '../wording.js';

/** A few words on how a document stands with its sync folder. Empty if it has none. */
export function formatSyncState(document: Document): string {
  const state = readSyncState(document);
  if (!state) return '';
  if (state.time === null) return t('sync incomplete');
  return hasUnsent(document) ? t('changes to sync') : t('synced {when}', { when: formatTime(state.time) });
}
