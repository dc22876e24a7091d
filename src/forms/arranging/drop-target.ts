import { inListOrder } from '../../api/lists.js';
import type { Target } from '../../api/tree.js';
import { ROOT } from '../../model/note/note.js';
import type { ListRow } from '../form.js';
import type { ListForm } from '../lists/list-form.js';
import type { Mark } from '../lists/marks.js';

/** Notes take the place of the row that they are put at, so they come below it if they were above. */
function besideRow({ document, note, parent }: ListRow, [first]: readonly Mark[]): Target | null {
  if (parent === null) return null;
  const pair = first?.document === document && first.parent === parent ? [note.id, first.id] : [];
  const [upper] = inListOrder(
    document,
    pair.map((id) => ({ parent, id })),
  );
  return { list: parent, beside: { id: note.id, side: upper && upper.id !== note.id ? 1 : -1 } };
}

/** Where "move to here" puts notes: as for adding, an open branch or an empty list means its inside. */
export function targetAtCursor({ current, destination }: ListForm, coming: readonly Mark[]): Target | null {
  if (!('parent' in destination)) return null;
  return current?.parent === destination.parent ? besideRow(current, coming) : { list: destination.parent };
}

/** Where notes go that are dropped on a row: on `..` to the list above, and below the last row to the end. */
export function targetOfDrop(form: ListForm, row: ListRow | null, coming: readonly Mark[]): Target | null {
  if (form.sortedList === null) return null;
  if (!row) return { list: form.kind === 'tree' ? ROOT : form.sortedList };
  if (form.isNote(row)) return besideRow(row, coming);
  const { path } = form.place;
  return { list: path[path.lastIndexOf(row.note.id) - 1] ?? ROOT };
}
