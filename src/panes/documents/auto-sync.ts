import { hasUnsent, readSyncState } from '../../api/sync.js';
import { isCopy, type Document } from '../../api/workspace.js';
import { describeFailure } from '../../forms/failure.js';
import { t } from '../../i18n/translate.js';
import { message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import type { App } from '../app.js';

const syncsByItself = (app: App, document: Document) =>
  app.settings.autoSync && !document.isReadOnly && readSyncState(document) !== undefined;

async function sync(app: App, document: Document, isQuiet: boolean): Promise<void> {
  await (await import('../../forms/sync/syncing.js')).runSync(app, document, {}, isQuiet);
}

/** A failure or a warning only goes to the status line: the user came to read or write. */
export async function syncOnOpening(app: App, document: Document): Promise<void> {
  if (!syncsByItself(app, document)) return;
  if (isCopy(document))
    return app.say(t('{name} is a copy, so it does not sync by itself.', { name: document.name }), 'warning');
  // The first screen comes first.
  await new Promise((resolve) => setImmediate(resolve));
  await sync(app, document, true).catch((error: unknown) => app.say(describeFailure(error), 'warning'));
}

/** False if it failed, and the user would rather stay. */
export async function syncOnClosing(app: App, document: Document): Promise<boolean> {
  try {
    if (syncsByItself(app, document) && hasUnsent(document) && !isCopy(document)) await sync(app, document, false);
    return true;
  } catch (error) {
    return confirm(app, t('Not synced'), [message(describeFailure(error))], t('Close anyway'));
  }
}
