import { t } from '../../i18n/translate.js';
import type { NoteId } from '../../model/note/note.js';
import type { Document } from '../../store/document/document.js';
import { editNote, readNote } from '../../store/edits/notes.js';
import { editExternally } from '../../system/external-editor.js';
import { decodeText } from '../../system/text/decode.js';
import type { Host } from '../form.js';

/** Hands a note's text to `$VISUAL` or `$EDITOR`, and saves what comes back. */
export function editInOwnEditor(host: Host, document: Document, id: NoteId): void {
  document.requireWritable();
  const base = readNote(document, id);
  const before = base.body.text();
  const save = (edited: Buffer) =>
    edited.toString() !== before && editNote(document, id, { body: decodeText(edited).text }, base);
  const saved = host.suspend(() => editExternally(before, save));
  host.say(saved ? t('Saved.') : t('The note was not changed.'), saved ? 'good' : 'plain');
}
