import { editInEditor } from '../../api/editor/session.js';
import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import type { NoteId } from '../../model/note/note.js';
import type { Host } from '../form.js';
import { ensureSavable } from '../secrets/late.js';
import { reportSaved } from './saved.js';

/** Hands a note's text to `$VISUAL` or `$EDITOR`, and says what came of it. */
export async function editInOwnEditor(host: Host, document: Document, id: NoteId): Promise<void> {
  const { merge, isStillOpen } = await editInEditor(document, id, {
    lend: (work) => host.suspend(work),
    saving: (work) => host.withProgress(t('Saving'), work),
    unlock: (base) => ensureSavable(host, document, base),
  });
  if (isStillOpen && merge !== 'conflict')
    host.say(t('The editor is still open. What it saves is taken in when notex next starts.'), 'warning');
  else if (merge) reportSaved(host, merge);
  else host.say(t('The note was not changed.'));
}
