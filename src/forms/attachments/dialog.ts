import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import type { NoteId } from '../../model/note/note.js';
import { matching, pick, type PickerAction } from '../../widgets/picker.js';
import type { Editor } from '../editor/editor.js';
import type { Host } from '../form.js';
import { formatBytes } from '../wording.js';
import { Attached } from './attached.js';
import { takingDrops } from './dropped.js';
import { markupFor } from './markup.js';

function insertion({ editing }: Editor): PickerAction<string> {
  return {
    key: 'F6',
    label: t('Into the text'),
    run(name, close) {
      if (name === undefined) return;
      editing.text.paste(markupFor(name));
      close(null);
    },
  };
}

/** The attachments of a stored note, or of the one in an editor. */
export async function showAttachments(host: Host, document: Document, holder: NoteId | Editor): Promise<void> {
  const attached = new Attached(host, document, holder);
  const dropped: string[] = [];
  const overlays = takingDrops(host, 'F7', (paths) => dropped.push(...paths) > 0);
  const itemsOf = () => attached.all.map(({ name, size }) => ({ value: name, label: name, detail: formatBytes(size) }));
  const chosen = await pick<string>(overlays, {
    title: t('Attachments'),
    hint: t('Type part of a name, or paste a path to attach'),
    get empty() {
      return attached.all.length > 0 ? t('No attachment has that name.') : t('This note has no attachments yet.');
    },
    size: { width: 70, height: 14 },
    items: (typed) => matching(itemsOf(), typed),
    enter: t('Open'),
    actions: [
      { key: 'F5', label: t('Save as'), run: (name) => name !== undefined && attached.saveAs(name) },
      ...(typeof holder === 'string' ? [] : [insertion(holder)]),
      { key: 'F7', label: t('Add'), run: () => attached.add(dropped.splice(0)) },
      { key: 'F8', label: t('Remove'), run: (name) => name !== undefined && attached.remove(name) },
    ],
  });
  if (chosen !== null) await attached.open(chosen);
}
