import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import type { Document } from '../../store/document/document.js';
import { hasUnsent, readSyncState } from '../../store/records/ledger.js';
import { message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import type { Desk } from '../app.js';

const syncsByItself = (desk: Desk, document: Document) =>
  desk.settings.autoSync && !document.isReadOnly && readSyncState(document) !== undefined;

async function sync(desk: Desk, document: Document): Promise<void> {
  await (await import('../../forms/sync/syncing.js')).runSync(desk, document);
}

/** A failure only goes to the status line: the user came to read or write. */
export async function syncOnOpening(desk: Desk, document: Document): Promise<void> {
  if (!syncsByItself(desk, document)) return;
  // The first screen comes first.
  await new Promise((resolve) => setImmediate(resolve));
  await sync(desk, document).catch((error: unknown) => desk.say(describeError(error), 'warning'));
}

/** False if it failed, and the user would rather stay. */
export async function syncOnClosing(desk: Desk, document: Document): Promise<boolean> {
  try {
    if (syncsByItself(desk, document) && hasUnsent(document)) await sync(desk, document);
    return true;
  } catch (error) {
    return confirm(desk, t('Not synced'), [message(describeError(error))], t('Close anyway'));
  }
}
