import { scheduledDocuments } from '../../forms/schedule/documents.js';
import { formatBriefly } from '../../forms/schedule/wording.js';
import { plural, t } from '../../i18n/translate.js';
import { localTime } from '../../model/time/dates.js';
import { DAY, instantOccurrence, isDate, MINUTE } from '../../model/time/event-time.js';
import { readWorkspace } from '../../system/workspace.js';
import type { InputEvent } from '../../terminal/events.js';
import type { Span } from '../../terminal/style.js';
import type { Overlays } from '../../widgets/overlay.js';
import { theme } from '../../widgets/theme.js';
import type { App, AppReminders } from '../app.js';
import type { Message } from '../bars.js';
import { readAlarm, writeAlarm } from './alarm.js';
import { formatRinging, type Ringing } from './ringing.js';
import { nameOf, Watch } from './watch.js';

/** The window opens by itself only after so long without a key. */
const QUIET_MS = 3000;
/** A key that comes sooner after that was not meant for it. */
const NOTICED_MS = 700;
const WINDOW_KEYS = /^(?:Enter|Esc|(?:Shift-)?Tab|Up|Down|Left|Right|Alt-[SARGLT])$/;

/** Green, amber from 15 minutes, red from 5. A time more than a day away is not counted down. */
export function countdown(at: number, now: number): Span {
  const left = Math.ceil((at - now) / MINUTE);
  if (at - now > DAY) return { text: `⏰ ${formatBriefly(instantOccurrence(at), now)}`, style: theme.good };
  const [hours, minutes] = [Math.floor(left / 60), left % 60];
  const span = hours > 0 ? t('{hours} h {minutes} min', { hours, minutes }) : t('{minutes} min', { minutes });
  const style = left > 15 ? theme.good : left > 5 ? theme.warning : theme.error;
  return { text: `⏰ ${localTime(at)} (${span})`, style };
}

const keyOf = (item: Ringing) => (typeof item === 'number' ? 'alarm' : nameOf(item));

function summary([first, ...others]: readonly Ringing[]): string {
  if (first === undefined) return '';
  return others.length === 0
    ? formatRinging(first)
    : `${formatRinging(first)} ${t('and {more} more', { more: others.length })}`;
}

/** Tells the user what is due. The bell and the status line always do; the window, only when it can take no typing. */
export class Reminders implements AppReminders {
  clock: Span | null = null;
  private readonly watch = new Watch({
    documents: () => scheduledDocuments(this.app),
    alarm: readAlarm,
    fingerprint: () => JSON.stringify([readWorkspace().documents, readAlarm()]),
    wake: () => this.wake(),
  });
  /** What has rung, and has been neither answered nor put off. */
  private readonly unanswered = new Set<string>();
  private news = '';
  /** The window offers itself once for each ring. */
  private wasOffered = true;
  /** The window, while it is open unasked. */
  private offer: { readonly since: number; readonly withdraw: () => void } | null = null;
  private wasWithdrawn = false;
  private lastInput = -Infinity;
  private quietTimer: NodeJS.Timeout | undefined;
  private state: 'unstarted' | 'waiting' | 'waking' = 'unstarted';

  constructor(
    private readonly app: App,
    private readonly ring: (text: string) => void,
  ) {}

  /** For the status line. */
  get notice(): Message | null {
    if (this.news === '') return null;
    const key = this.app.keyOf('schedule.reminders');
    return { text: t('⏰ {reminder} · {key} answers', { reminder: this.news, key }), tone: 'alert' };
  }

  /** Its work comes after the frame that is due, as it opens the rest of the workspace. */
  start(): void {
    this.state = 'waiting';
    this.wake();
  }

  documentChanged(): void {
    this.watch.forget();
    // The frame that shows the change comes first.
    setImmediate(() => this.wake());
  }

  setAlarm(at: number | null): void {
    writeAlarm(at);
    this.wake();
  }

  /** Sees each input first. If that was meant for what lies under the window, the window makes way for it. */
  noticeInput(event: InputEvent): void {
    const { offer } = this;
    this.lastInput = performance.now();
    const isForWindow = event.type === 'mouse' || (event.type === 'key' && WINDOW_KEYS.test(event.chord));
    if (offer && (!isForWindow || this.lastInput - offer.since < NOTICED_MS)) offer.withdraw();
    this.offerWhenQuiet();
  }

  async open(overlays: Overlays = this.app): Promise<void> {
    const { answerReminders } = await import('./window.js');
    this.wasWithdrawn = false;
    let items = this.readDue();
    if (items.length === 0) this.app.say(t('No reminder is due.'));
    for (let shown = overlays; await answerReminders(this.app, shown, items); shown = this.app) items = this.readDue();
    if (this.wasWithdrawn) return;
    const seen = new Set(items.map(keyOf));
    for (const key of seen) this.unanswered.delete(key);
    // Read afresh, since a document may have been locked while the window was open.
    const reminders = this.readDue().filter((item) => typeof item !== 'number');
    this.watch.putOff(
      reminders.filter((item) => seen.has(keyOf(item))),
      Date.now(),
    );
    this.wake();
  }

  private get due(): Ringing[] {
    const { due, alarm, isAlarmDue } = this.watch;
    return isAlarmDue && alarm !== null ? [alarm, ...due] : [...due];
  }

  private readDue(): Ringing[] {
    this.watch.forget();
    this.update();
    return this.due;
  }

  private wake(): void {
    if (this.state !== 'waiting') return;
    this.state = 'waking';
    this.app.inBackground(() => {
      this.state = 'waiting';
      this.update();
    });
  }

  private update(): void {
    const now = Date.now();
    const { watch, app } = this;
    const before = JSON.stringify([this.clock, this.news]);
    const { reminders, alarm } = watch.update(now);
    const ringing = alarm && watch.alarm !== null ? [watch.alarm, ...reminders] : reminders;
    for (const item of ringing) this.unanswered.add(keyOf(item));
    const { due } = this;
    this.news = summary(due.filter((item) => this.unanswered.has(keyOf(item))));
    if (ringing.length > 0) {
      this.ring(summary(ringing));
      this.wasOffered = false;
      this.offerWhenQuiet();
    }
    this.clock = this.clockAt(now, due.length);
    if (JSON.stringify([this.clock, this.news]) !== before) app.redraw();
  }

  private clockAt(now: number, dueCount: number): Span | null {
    const { alarm, isAlarmDue, next } = this.watch;
    if (alarm !== null && !isAlarmDue) return countdown(alarm, now);
    if (dueCount > 0) return { text: plural(dueCount, '⏰ {count} due', '⏰ {count} due'), style: theme.error };
    if (!next) return null;
    const { occurrence, at } = next;
    return isDate(occurrence)
      ? { text: `⏰ ${formatBriefly(occurrence, now)}`, style: theme.good }
      : countdown(at, now);
  }

  private offerWhenQuiet(): void {
    clearTimeout(this.quietTimer);
    if (this.news === '' || this.wasOffered) return;
    const wait = Math.max(0, this.lastInput + QUIET_MS - performance.now());
    this.quietTimer = setTimeout(() => this.app.whenIdle(() => this.offerWindow()), wait);
  }

  private offerWindow(): void {
    const { app } = this;
    const takesText = app.panels.active.editor || app.commands().some(({ command }) => command.id.startsWith('field.'));
    if (this.news === '' || this.wasOffered || takesText) return;
    if (performance.now() - this.lastInput < QUIET_MS) return this.offerWhenQuiet();
    this.wasOffered = true;
    const unasked: Overlays = {
      show: (make) =>
        app.show((close) => {
          const end: typeof close = (answer) => {
            this.offer = null;
            close(answer);
          };
          const withdraw = () => {
            this.wasWithdrawn = true;
            end(null);
          };
          this.offer = { since: performance.now(), withdraw };
          return make(end);
        }),
    };
    app.run(() => this.open(unasked));
  }
}
