import { dropDraft, keepDraft } from '../../api/drafts.js';
import { editNote, randomId, readNote, requireEditable, type Revision, type Saved } from '../../api/notes.js';
import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import type { NoteId } from '../../model/note/note.js';
import { editExternally } from '../../system/external-editor.js';
import { decodeText } from '../../system/text/decode.js';
import type { Host } from '../form.js';
import { reportSaved } from './saved.js';

/** A draft guards the text, in case the program is ended while the save waits for another writer. */
async function save(host: Host, document: Document, base: Revision, body: string): Promise<Saved> {
  const draftId = randomId();
  const origin = { note: base.note, revision: base.id };
  const changes = [{ from: 0, to: base.body.text().length, insert: body }];
  keepDraft(document, draftId, { origin, title: base.state.title, attributes: {}, changes }, base);
  try {
    return await host.withProgress(t('Saving'), (progress) => editNote(document, base.note, { body }, progress, base));
  } finally {
    dropDraft(document, draftId);
  }
}

/** Hands a note's text to `$VISUAL` or `$EDITOR`, and saves what comes back. */
export async function editInOwnEditor(host: Host, document: Document, id: NoteId): Promise<void> {
  requireEditable(document, id);
  const base = readNote(document, id);
  const before = base.body.text();
  const saved = await editExternally(
    before,
    (edited) => (edited.toString() === before ? null : save(host, document, base, decodeText(edited).text)),
    (run) => host.suspend(run),
  );
  if (saved) reportSaved(host, saved.merge);
  else host.say(t('The note was not changed.'));
}
