import { readingLines } from '../../forms/schedule/event-dialog.js';
import { formatOccurrence } from '../../i18n/events.js';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { localTime, type DateOrder } from '../../model/time/dates.js';
import { instantOccurrence, isDate, startOf } from '../../model/time/event-time.js';
import { firstOccurrence } from '../../model/time/event.js';
import { readTypedDate } from '../../model/time/typed-date.js';
import { GAP, labelled } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { Field } from '../../widgets/field.js';
import type { App } from '../app.js';
import { readAlarm } from './alarm.js';

/** The next such time of day, or any later moment that is spelt out. Null for no text. */
export function readAlarmTime(typed: string, dateOrder: DateOrder, now: number): number | null {
  const text = typed.trim();
  if (text === '') return null;
  // Here a bare number is an hour, and 7.30 is no date.
  const clock = text.replace(/^(\d\d?)(?:[. -](\d\d))?$/, (_, hours: string, minutes = '00') => `${hours}:${minutes}`);
  const occurrence = firstOccurrence(readTypedDate(clock, { now, dateOrder }));
  if (isDate(occurrence)) throw new NotexError('invalid', 'An alarm needs a time of day, such as 14:30.');
  if (startOf(occurrence) <= now) throw new NotexError('invalid', 'That time is past.');
  return startOf(occurrence);
}

export async function setAlarm(app: App): Promise<void> {
  const before = readAlarm();
  const shown = before === null ? '' : localTime(before);
  const field = new Field(shown).selectAll();
  const read = () => (field.text === shown ? before : readAlarmTime(field.text, app.settings.dateOrder, Date.now()));
  const spell = (at: number | null) => (at === null ? t('no alarm') : formatOccurrence(instantOccurrence(at)));
  const controls = [
    ...labelled([t('Ring at'), field, t('such as 14:30, or in 20 min')]),
    GAP,
    readingLines(2, () => [spell(read())]),
  ];
  await confirm(app, t('Alarm'), controls, t('Set'), () => app.reminders.setAlarm(read()));
}
