import { shiftNotes } from '../../api/tree.js';
import { t } from '../../i18n/translate.js';
import type { Direction } from '../../widgets/virtual-list.js';
import type { ListForm } from '../lists/list-form.js';
import { carried } from '../lists/marks.js';
import { chosenOf, nameOf, unmark } from './chosen.js';
import { targetAtCursor } from './drop-target.js';
import { moveTo, showArrival } from './transfer.js';

export async function shiftChosen(form: ListForm, direction: Direction): Promise<void> {
  const { host } = form.context.slot;
  const { document, placements } = chosenOf(form.chosen());
  const moved = await host.withProgress(t('Moving'), (progress) =>
    shiftNotes(document, placements, direction, progress),
  );
  if (moved === 0) host.say(direction < 0 ? t('That is the top of the list.') : t('That is the end of the list.'));
  else form.list.shiftLine(direction);
}

export function pickUp(form: ListForm): void {
  const { host } = form.context.slot;
  const marks = form.chosen();
  const what = nameOf(chosenOf(marks));
  carried.set(host, marks);
  host.say(t('Go to the new place for {what}, and press {key}.', { what, key: host.keyOf('arrange.putDown') }));
}

export async function putDown(form: ListForm): Promise<void> {
  const { host } = form.context.slot;
  const marks = (carried.get(host) ?? []).map((mark) => ({
    ...mark,
    document: host.documents.openOrLock(mark.document.path),
  }));
  const target = targetAtCursor(form, marks);
  if (!target) return host.say(t('Notes cannot be put in this list.'), 'warning');
  const outcome = await moveTo(host, chosenOf(marks), form.document, target);
  carried.delete(host);
  unmark(form);
  showArrival(form, { document: form.document, list: target.list }, outcome);
}
