import { openDraftByPassword, type Draft } from '../../api/drafts.js';
import { t } from '../../i18n/translate.js';
import type { Overlays } from '../../widgets/overlay.js';
import { askPassword } from './passwords.js';

/** For a sealed draft whose version was erased, so that the note's key no longer opens it. Null if the user gives up. */
export async function unlockOrphanedDraft<Kept extends Draft>(overlays: Overlays, draft: Kept): Promise<Kept | null> {
  let opened: Kept | null = null;
  const text = t(
    'The version in which you typed was erased on another device. With the password that it had, what you typed goes into a new note, which is not encrypted.',
  );
  await askPassword(overlays, { title: t('Unsaved text'), text, action: t('Restore') }, async (password) => {
    opened = await openDraftByPassword(draft, password);
    return opened !== null;
  });
  return opened;
}
