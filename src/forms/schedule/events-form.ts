import { EventList, releaseOne, scheduledOf, unrelease, type ListedEvent } from '../../api/events.js';
import { shortestPath } from '../../api/lists.js';
import type { Destination } from '../../api/notes.js';
import { eventDetails, formatOccurrence } from '../../i18n/events.js';
import { plural, t } from '../../i18n/translate.js';
import { bind, type BoundCommand, type CommandGroup } from '../../keymap/command.js';
import { groupDigits, hasCode } from '../../model/errors.js';
import { SCHEDULE } from '../../model/note/note.js';
import { isOverdue } from '../../model/time/event-time.js';
import { truncateStart } from '../../terminal/width.js';
import type { Direction } from '../../widgets/virtual-list.js';
import { reportDone } from '../arranging/chosen.js';
import type { ListRow } from '../form.js';
import { FinderForm } from '../lists/finder-form.js';
import type { SecondLine } from '../lists/row-look.js';
import { breadcrumbs } from '../wording.js';
import { scheduledDocuments } from './documents.js';
import { reportReleased } from './releasing.js';

type EventRow = ListRow & ListedEvent;

const toRow = (event: ListedEvent): EventRow => ({ ...event, parent: null });

/** Occurrences from the whole workspace, by time. */
abstract class EventsForm extends FinderForm<EventRow> {
  readonly kind = 'results';
  override readonly rowHeight = 2;
  override spansWorkspace = true;
  abstract readonly isReleased: boolean;
  protected events = new EventList([], false);
  private total = 0;
  /** Rows are read anew after every change, so what is known of one stays true. */
  private readonly details = new WeakMap<EventRow, string[]>();

  get heading(): string {
    return t('All documents');
  }

  get footer(): string {
    const { current } = this;
    return `${groupDigits(current ? this.events.count(current, -1) + 1 : 0)}/${groupDigits(this.total)}`;
  }

  override get status(): string {
    const { current } = this;
    if (!current || this.selection.size > 0 || this.typed !== '') return super.status;
    const where = breadcrumbs(current.document, shortestPath(current.document, current.note.id).slice(0, -1));
    return `${truncateStart(where, 30)} · ${this.hint}`;
  }

  override get destination(): Destination {
    return { parent: SCHEDULE };
  }

  protected abstract get hint(): string;

  reload(): void {
    this.events = new EventList(scheduledDocuments(this.context.slot.host), this.isReleased);
    this.total = this.events.count();
    this.list.refresh();
  }

  beyond(from: EventRow | null, direction: Direction, count: number): EventRow[] {
    return this.events.beyond(from, direction, count).map(toRow);
  }

  /** An open event keeps the cursor when it is put off to another time. */
  refresh({ document, note, occurrence }: EventRow): EventRow | null {
    const found = this.events.find(document, note.id, this.isReleased ? occurrence : null);
    return found && toRow(found);
  }

  async add(): Promise<void> {
    const { addEvent } = await import('./event-dialog.js');
    const { home } = this;
    const id = await addEvent(this.context.slot.host, home);
    if (id === undefined) return;
    this.reload();
    const added = this.events.find(home, id);
    if (added) this.select(toRow(added));
  }

  override commands(): BoundCommand[] {
    return [...bind<EventsForm>(eventsCommands, this), ...super.commands()];
  }

  protected override rowStarting(prefix: string): EventRow | null {
    return this.events.beyond(null, 1, 1, prefix).map(toRow)[0] ?? null;
  }

  protected override drawTop(): number {
    return 0;
  }

  protected override isSame(a: EventRow, b: EventRow): boolean {
    return super.isSame(a, b) && a.occurrence === b.occurrence;
  }

  protected override secondLineOf(row: EventRow): SecondLine {
    const { document, note, occurrence } = row;
    const event = this.isReleased || this.details.has(row) ? null : scheduledOf(document, note.id).event;
    if (event) this.details.set(row, eventDetails(event));
    const overdue = !this.isReleased && isOverdue(occurrence, Date.now()) ? [t('overdue')] : [];
    const text = [formatOccurrence(occurrence), ...overdue, ...(this.details.get(row) ?? [])].join(' · ');
    return { label: this.events.documents.length > 1 ? `${document.name}: ` : '', text };
  }
}

export class ScheduleForm extends EventsForm {
  readonly isReleased = false;

  get name(): string {
    return t('Schedule');
  }

  protected get hint(): string {
    const { host } = this.context.slot;
    const [release, change] = [host.keyOf('events.release'), host.keyOf('schedule.remind')];
    return t('{release} releases, {change} changes the time.', { release, change });
  }

  protected override get emptyMessage(): string {
    return t('Nothing is scheduled. {key} adds an event.', { key: this.context.slot.host.keyOf('note.add') });
  }
}

export class ReleasedForm extends EventsForm {
  readonly isReleased = true;

  get name(): string {
    return t('Released');
  }

  protected get hint(): string {
    return t('{key} takes the release back.', { key: this.context.slot.host.keyOf('events.takeBack') });
  }

  protected override get emptyMessage(): string {
    return t('No event has been released. Space releases one in the schedule ({key}).', {
      key: this.context.slot.host.keyOf('go.schedule'),
    });
  }
}

async function releaseSelected(form: EventsForm): Promise<void> {
  const { host } = form.context.slot;
  const marks = form.selected();
  for (const { document } of marks) document.requireWritable();
  let count = 0;
  try {
    await host.withProgress(t('Saving'), async (progress) => {
      for (const { document, id } of marks) {
        await releaseOne(document, id, progress);
        count++;
      }
    });
  } catch (error) {
    // Each release is a write of its own, so those before a cancelled one stay, and must be told.
    if (count === 0 || !hasCode(error, 'cancelled')) throw error;
  }
  form.selection.clear();
  host.say(
    plural(count, 'Released {count} event.', 'Released {count} events.'),
    count < marks.length ? 'warning' : 'good',
  );
}

async function releaseCurrent(form: EventsForm): Promise<void> {
  if (!form.current) return;
  const { host } = form.context.slot;
  const { document, note, occurrence } = form.current;
  await host.withProgress(t('Saving'), async (progress) => {
    reportReleased(host, document, note.id, await releaseOne(document, note.id, progress, occurrence));
    // The cursor moves before the list is read again, or it would follow the event to its next time.
    if (!form.step(1)) form.step(-1);
  });
}

async function reopen({ current, context }: EventsForm): Promise<void> {
  if (!current) return;
  const { host } = context.slot;
  const { document, note, occurrence } = current;
  const reopened = await host.withProgress(t('Saving'), (progress) =>
    unrelease(document, note.id, progress, occurrence),
  );
  reportDone(host, t('Took back the release of {time}.', { time: formatOccurrence(reopened) }));
}

const isReady = (form: EventsForm) => form.current !== null && form.typed === '';

export const eventsCommands: CommandGroup<EventsForm> = {
  title: 'In the schedule and in released events',
  commands: [
    {
      id: 'events.release',
      label: 'Release',
      keys: ['Space'],
      menu: 'Note',
      contextual: true,
      applies: (form) => isReady(form) && !form.isReleased,
      run: (form) => (form.selection.size > 0 ? releaseSelected(form) : releaseCurrent(form)),
    },
    {
      id: 'events.takeBack',
      label: 'Take the release back',
      keys: ['Space'],
      menu: 'Note',
      contextual: true,
      applies: (form) => isReady(form) && form.isReleased,
      run: reopen,
    },
  ],
};
