import { snooze, type Reminder } from '../../api/events.js';
import { shortestPath } from '../../api/lists.js';
import { releaseAllOverdue } from '../../forms/schedule/releasing.js';
import { plural, t } from '../../i18n/translate.js';
import { localTime } from '../../model/time/dates.js';
import { MINUTE } from '../../model/time/event-time.js';
import { Choice, GAP, labelled, message } from '../../widgets/controls.js';
import { showDialog } from '../../widgets/dialog.js';
import type { Overlays } from '../../widgets/overlay.js';
import { Selector } from '../../widgets/selector.js';
import { theme } from '../../widgets/theme.js';
import type { App } from '../app.js';
import { formatRinging, type Ringing } from './ringing.js';

const MOST_LISTED = 8;

async function snoozeAll(app: App, items: readonly Ringing[], minutes: number): Promise<void> {
  const until = Date.now() + minutes * MINUTE;
  const reminders = items.filter((item) => typeof item !== 'number');
  for (const document of new Set(reminders.map((reminder) => reminder.document))) {
    const own = reminders.filter((reminder) => reminder.document === document);
    await app.withProgress(t('Saving'), (progress) => snooze(document, own, until, progress));
  }
  if (reminders.length < items.length) app.reminders.setAlarm(until);
  app.say(t('Snoozed until {time}.', { time: localTime(until) }));
}

async function release(app: App, item: Ringing): Promise<void> {
  if (typeof item === 'number') app.reminders.setAlarm(null);
  else await releaseAllOverdue(app, item.document, item.note);
}

async function goTo({ panels: { active } }: App, { document, note }: Reminder): Promise<void> {
  const { editor } = active.notePanel;
  if (editor && !(await editor.leave())) return;
  active.jumpTo({ document, path: shortestPath(document, note) });
  active.showList();
}

/** Shows what is due, and does what the user chooses. True if they may want to go on to the rest. */
export async function answerReminders(app: App, overlays: Overlays, items: readonly Ringing[]): Promise<boolean> {
  const [first] = items;
  if (first === undefined) return false;
  const listed = items.slice(0, MOST_LISTED).map((value) => ({ value, label: formatRinging(value) }));
  const choice = new Choice(listed, first);
  const minutes = new Selector<string>(
    {
      5: t('5 minutes'),
      10: t('10 minutes'),
      30: t('30 minutes'),
      60: t('1 hour'),
      180: t('3 hours'),
      1440: t('1 day'),
    },
    '10',
  );
  const more = items.length - listed.length;
  const hasEvent = items.some((item) => typeof item !== 'number');
  const answer = await showDialog(overlays, {
    title: items.length === 1 ? t('Reminder') : plural(items.length, '{count} reminder', '{count} reminders'),
    controls: [
      items.length === 1 ? message(formatRinging(first), { bold: true }) : choice,
      ...(more > 0 ? [message(t('and {more} more', { more }), theme.muted)] : []),
      GAP,
      ...labelled([t('Snooze for'), minutes]),
      message(t('Alt with its first letter presses a button.'), theme.muted),
    ],
    buttons: [
      { label: t('Snooze'), value: 'snooze' },
      ...(items.length > 1 ? [{ label: t('All snooze'), value: 'all' } as const] : []),
      { label: hasEvent ? t('Release') : t('Turn off'), value: 'release' },
      ...(hasEvent ? [{ label: t('Go to'), value: 'go' } as const] : []),
      { label: t('Later'), value: null },
    ],
  });
  const { value: chosen } = choice;
  if (answer === 'release') await release(app, chosen);
  else if (answer === 'go' && typeof chosen !== 'number') await goTo(app, chosen);
  else if (answer === 'snooze' || answer === 'all')
    await snoozeAll(app, answer === 'all' ? items : [chosen], Number(minutes.value));
  return answer === 'release' || answer === 'snooze';
}
