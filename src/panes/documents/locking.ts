import { hasOpenSecrets } from '../../api/startup/keyring.js';
import type { Document } from '../../api/workspace.js';
import { cancelSync } from '../../forms/sync/state.js';
import { t } from '../../i18n/translate.js';
import type { App } from '../app.js';

export function hasAnyOpenSecrets({ documents }: App): boolean {
  return documents.all.some(hasOpenSecrets);
}

/** Asks for a locked document's password. True once it is open. */
export async function unlockDocument(app: App, document: Document): Promise<boolean> {
  if (!document.isLocked) return true;
  const { askToUnlock } = await import('../../forms/secrets/documents.js');
  let typed = '';
  const unlock = (password: string) => app.panels.renew(document, () => document.unlock((typed = password)));
  try {
    return await askToUnlock(app, document, unlock);
  } catch (error) {
    // Damage to an encrypted file shows only once it has its password.
    const { offerRepair } = await import('../../forms/documents/repair.js');
    return (await offerRepair(app, error, typed, () => (unlock(typed), document))) !== null;
  }
}

/** Saves what is being typed into them, and locks all notes and documents that are unlocked. */
export async function lockAll(app: App): Promise<void> {
  const { lockNotes } = await import('../../api/secrets.js');
  const { panels, documents } = app;
  let isAllSaved = true;
  for (const { editor } of panels.both) {
    const isSecret = editor && (editor.editing.document.password !== null || editor.editing.base?.state.encrypted);
    if (isSecret && !(await editor.putAway())) isAllSaved = false;
  }
  for (const document of documents.all) lockNotes(document);
  for (const document of documents.all.filter(({ password }) => password !== null)) {
    await cancelSync(document);
    // A cell that cannot be saved is no reason to stay unlocked.
    for (const panel of panels.both) if (panel.hasSheetOf(document)) await panel.leaveSheets().catch(() => false);
    panels.renew(document, () => document.lock());
  }
  if (isAllSaved) app.say(t('All that is encrypted is locked.'));
  else app.say(t('Locked, but not saved: Tools > Recover unsaved text has what you typed.'), 'warning');
}
