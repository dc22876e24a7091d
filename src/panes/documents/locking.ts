import { t } from '../../i18n/translate.js';
import type { Document } from '../../store/document/document.js';
import { forgetDerivedKeys } from '../../sync/keys.js';
import type { App } from '../app.js';

export function hasOpenSecrets({ documents }: App): boolean {
  return documents.all.some((document) => document.password !== null || document.keyring.size > 0);
}

/** Asks for a locked document's password. True once it is open. */
export async function unlockDocument(app: App, document: Document): Promise<boolean> {
  if (!document.isLocked) return true;
  const { askToUnlock } = await import('../../forms/secrets/documents.js');
  return askToUnlock(app, document, (password) => app.panels.renew(document, () => document.unlock(password)));
}

/** Saves what is being typed into them, and locks all notes and documents that are unlocked. */
export function lockAll(app: App): void {
  const { panels, documents } = app;
  for (const { editor } of panels.both) {
    if (editor && (editor.editing.document.password !== null || editor.editing.base?.state.encrypted)) editor.putAway();
  }
  for (const document of documents.all) {
    document.keyring.clear();
    if (document.password !== null) panels.renew(document, () => document.lock());
    document.changes.announce();
  }
  forgetDerivedKeys();
  app.say(t('All that is encrypted is locked.'));
}
