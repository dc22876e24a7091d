import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import type { Document } from '../../store/document/document.js';
import { hasUnsent, readSyncState } from '../../store/records/ledger.js';
import { message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import type { App } from '../app.js';

const syncsByItself = (app: App, document: Document) =>
  app.settings.autoSync && !document.isReadOnly && readSyncState(document) !== undefined;

async function sync(app: App, document: Document): Promise<void> {
  await (await import('../../forms/sync/syncing.js')).runSync(app, document);
}

/** A failure only goes to the status line: the user came to read or write. */
export async function syncOnOpening(app: App, document: Document): Promise<void> {
  if (!syncsByItself(app, document)) return;
  // The first screen comes first.
  await new Promise((resolve) => setImmediate(resolve));
  await sync(app, document).catch((error: unknown) => app.say(describeError(error), 'warning'));
}

/** False if it failed, and the user would rather stay. */
export async function syncOnClosing(app: App, document: Document): Promise<boolean> {
  try {
    if (syncsByItself(app, document) && hasUnsent(document)) await sync(app, document);
    return true;
  } catch (error) {
    return confirm(app, t('Not synced'), [message(describeError(error))], t('Close anyway'));
  }
}
