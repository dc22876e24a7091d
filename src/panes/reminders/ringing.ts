import type { Reminder } from '../../api/startup/reminders.js';
import { titleById } from '../../forms/wording.js';
import { formatOccurrence } from '../../i18n/events.js';
import { t } from '../../i18n/translate.js';
import { localTime } from '../../model/time/dates.js';
import { truncate } from '../../terminal/width.js';

/** An event's reminder, or the time of the alarm. */
export type Ringing = Reminder | number;

export function formatRinging(item: Ringing): string {
  if (typeof item === 'number') return `${t('Alarm')} · ${localTime(item)}`;
  return `${truncate(titleById(item.document, item.note), 36)} · ${formatOccurrence(item.occurrence)}`;
}
