import { hasUnsent, readSyncState } from '../../api/sync.js';
import { isCopy, type Document } from '../../api/workspace.js';
import { cancelSync, syncStatusOf } from '../../forms/sync/state.js';
import { t } from '../../i18n/translate.js';
import { message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import type { App } from '../app.js';

const background = () => import('../../forms/sync/background.js');

const hasFolder = (document: Document) => !document.isReadOnly && readSyncState(document) !== undefined;

export async function syncOnOpening(app: App, document: Document): Promise<void> {
  const { autoSync, syncEveryMinutes } = app.settings;
  if ((!autoSync && syncEveryMinutes === 0) || !hasFolder(document)) return;
  if (isCopy(document))
    return app.say(t('{name} is a copy, so it does not sync by itself.', { name: document.name }), 'warning');
  if (!autoSync || syncStatusOf(document).running) return;
  // The first screen comes first.
  await new Promise((resolve) => setImmediate(resolve));
  (await background()).startSync(app, document, {}, 'opening or closing');
}

/** Starts the syncs that the setting `syncEveryMinutes` has made due. */
export async function syncIfDue(app: App): Promise<void> {
  const minutes = app.settings.syncEveryMinutes;
  if (minutes === 0) return;
  const { startSync } = await background();
  for (const document of app.documents.all) {
    const { running, endedAt } = syncStatusOf(document);
    if (running || Date.now() - endedAt < minutes * 60_000 || document.isBusy) continue;
    if (hasFolder(document) && !isCopy(document)) startSync(app, document, {}, 'timer');
  }
}

/** Waits, with a window that can cancel, for the sync that is under way. Returns why it failed, if it did. */
async function awaitSync(app: App, document: Document): Promise<string | undefined> {
  const status = syncStatusOf(document);
  const { running } = status;
  if (!running) return undefined;
  return app.withProgress(t('Syncing {name}', { name: document.name }), async (progress) => {
    const follow = setInterval(() => {
      progress.begin(running.progress.total);
      progress.done = running.progress.done;
    }, 100);
    try {
      await progress.waitFor(running.ended);
      return status.failure;
    } catch {
      await cancelSync(document);
      return t('The sync was cancelled. The next one goes on from there.');
    } finally {
      clearInterval(follow);
    }
  });
}

/** False if the document is not synced, and the user would rather stay. */
export async function syncOnClosing(app: App, document: Document): Promise<boolean> {
  let failure = await awaitSync(app, document);
  const isDue = () => app.settings.autoSync && hasFolder(document) && hasUnsent(document) && !isCopy(document);
  if (failure === undefined && isDue()) {
    (await background()).startSync(app, document, {}, 'opening or closing');
    failure = await awaitSync(app, document);
  }
  if (syncStatusOf(document).warnings.size > 0) await (await background()).showWarnings(app, document);
  return failure === undefined || confirm(app, t('Not synced'), [message(failure)], t('Close anyway'));
}
