import { shortestPath } from '../../api/lists.js';
import { countTrash, emptyTrash, formerParents, readTrash, restoreNotes, type TrashRow } from '../../api/trash.js';
import type { Document } from '../../api/workspace.js';
import { plural, t } from '../../i18n/translate.js';
import type { NoteId } from '../../model/note/note.js';
import { message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { pick } from '../../widgets/picker.js';
import { theme } from '../../widgets/theme.js';
import type { Host, Slot } from '../form.js';
import { formatCharacters, formatTime, titleList, titleOf } from '../wording.js';
import { countNotes, reportDone } from './chosen.js';

const MOST_LISTED = 1000;

export async function askToEmptyTrash(host: Host, document: Document): Promise<void> {
  document.requireWritable();
  const notes = countNotes(countTrash(document));
  const controls = [
    message(
      t('Erase {notes} from the trash of "{name}", with all history and attachments?', {
        notes,
        name: document.name,
      }),
    ),
    message(t('This cannot be undone.'), theme.warning),
  ];
  if (!(await confirm(host, t('Empty the trash'), controls, t('Erase')))) return;
  const erased = await host.withProgress(t('Erasing'), (progress) => emptyTrash(document, progress));
  host.say(t('Erased {notes}.', { notes: countNotes(erased) }), 'good');
}

export async function showTrash(slot: Slot): Promise<void> {
  const { host } = slot;
  const { document } = slot.navigator;
  const itemOf = (row: TrashRow) => ({
    value: row.id,
    label: (row.wasChosen ? '' : '  ') + titleOf(document, row),
    detail: formatTime(row.deleted),
    about: () =>
      `${t('Was in: {lists}', { lists: titleList(document, formerParents(document, row.id)) })} · ${formatCharacters(row.characters)}`,
  });
  const id = await pick<NoteId>(host, {
    title: t('Trash of {name}', { name: document.name }),
    hint: t('Type part of a title'),
    empty: t('Nothing here. Deleted notes wait in the trash until you empty it.'),
    most: MOST_LISTED,
    size: { width: 70, height: 18 },
    items: (typed) => readTrash(document, typed, MOST_LISTED).map(itemOf),
    enter: t('Restore'),
    actions: [
      {
        key: 'F8',
        label: t('Empty the trash'),
        run: () => countTrash(document) > 0 && askToEmptyTrash(host, document),
      },
    ],
  });
  if (id === null) return;

  const { restored, inInbox } = await host.withProgress(t('Restoring'), (progress) =>
    restoreNotes(document, [id], progress),
  );
  slot.jumpTo({ document, path: shortestPath(document, id) });
  const done = plural(restored, 'Restored {count} note.', 'Restored {count} notes.');
  reportDone(host, inInbox > 0 ? `${done} ${t('Its list is gone, so it is in Inbox.')}` : done);
}
