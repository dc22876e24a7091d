import { scheduledOf, setEvent } from '../../api/events.js';
import { addNote, editNote } from '../../api/notes.js';
import type { Document } from '../../api/workspace.js';
import { describeError } from '../../i18n/describe-error.js';
import { formatOccurrence } from '../../i18n/events.js';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { BLANK_STATE, sameValue, SCHEDULE, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { earliestOpen, type Scheduled } from '../../model/time/event.js';
import { readWorkspace } from '../../system/workspace.js';
import { GAP, labelled, type Control } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { Field } from '../../widgets/field.js';
import { wrapWords } from '../../widgets/paragraph.js';
import { theme } from '../../widgets/theme.js';
import { reportDone } from '../arranging/chosen.js';
import type { Host } from '../form.js';
import { shortTitle } from '../wording.js';
import { describeField, EVENT_FIELDS, formatFields, readFields } from './event-fields.js';

/** Shows how what is being typed is understood, or why it is not. Its height is fixed, so that the dialog stays put. */
export function readingLines(height: number, read: () => readonly string[]): Control {
  return {
    width: 0,
    height: () => height,
    draw(canvas) {
      const show = (texts: readonly string[], style: typeof theme.good) =>
        texts.flatMap((text) => wrapWords(text, canvas.width)).forEach((line, y) => canvas.text(0, y, line, style));
      try {
        const lines = read().filter(Boolean);
        show(
          lines.map((line) => `→ ${line}`),
          theme.good,
        );
      } catch (error) {
        show([describeError(error)], theme.warning);
      }
    },
  };
}

/** Asks for an event's fields, after a title if one is given, and saves them. The dialog stays open until that is done. */
function askForEvent(
  host: Host,
  heading: string,
  { before, title }: { before: Scheduled; title?: Field },
  save: (scheduled: Scheduled, progress: Progress) => Promise<void>,
): Promise<boolean> {
  const stored = formatFields(before);
  const fields = { when: new Field(stored.when), repeat: new Field(stored.repeat), lead: new Field(stored.lead) };
  for (const field of Object.values(fields)) field.selectAll();
  const read = () => {
    const typed = { when: fields.when.text.trim(), repeat: fields.repeat.text.trim(), lead: fields.lead.text.trim() };
    const reading = readFields(typed, before, host.settings.dateOrder, Date.now());
    if ('error' in reading) throw reading.error;
    return reading.scheduled;
  };
  const describe = () => {
    const scheduled = read();
    if (before.event && !scheduled.event) return [t('no longer an event')];
    return EVENT_FIELDS.map(({ name }) => describeField(name, scheduled, Date.now()));
  };
  const lines = labelled(
    ...(title ? [[t('Title'), title] as const] : []),
    ...EVENT_FIELDS.map(({ name, label, hint }) => [label(), fields[name], hint()] as const),
  );
  // As in the editor, Enter goes on from the title.
  const inputs = lines.map((line, index) => (title && index === 0 ? { ...line, passesEnter: true } : line));
  const controls = [...inputs, GAP, readingLines(3, describe)];
  return confirm(host, heading, controls, title ? t('Add') : t('Save'), () => {
    const scheduled = read();
    if (title && !scheduled.event) throw new NotexError('invalid', 'Say when the event is.');
    return host.withProgress(t('Saving'), (progress) => save(scheduled, progress));
  });
}

function report(host: Host, document: Document, scheduled: Scheduled): void {
  const open = earliestOpen(scheduled);
  if (open === null) reportDone(host, t('The note is not in the schedule now.'));
  else if (readWorkspace().documents.includes(document.path))
    reportDone(host, t('Scheduled for {time}.', { time: formatOccurrence(open) }));
  else
    host.say(
      t('Saved, but {name} gives no reminders until it is in the workspace.', { name: document.name }),
      'warning',
    );
}

export async function setReminder(host: Host, document: Document, id: NoteId): Promise<void> {
  document.requireWritable();
  const before = scheduledOf(document, id);
  const heading = t('Remind of "{title}"', { title: shortTitle(document, id) });
  await askForEvent(host, heading, { before }, async ({ event, released }, progress) => {
    // Neither way writes `released` as it was read: another process may have released something meanwhile.
    const { state } = sameValue(released, before.released)
      ? (await editNote(document, id, { event }, progress)).note
      : await setEvent(document, id, event, progress);
    if (before.event || state.event) report(host, document, state);
  });
}

/** Adds an event under Schedule, and gives its id. */
export async function addEvent(host: Host, document: Document): Promise<NoteId | undefined> {
  document.requireWritable();
  const title = new Field();
  let id: NoteId | undefined;
  await askForEvent(
    host,
    t('New event in {name}', { name: document.name }),
    { before: BLANK_STATE, title },
    async (typed, progress) => {
      id = (await addNote(document, { parent: SCHEDULE }, { ...typed, title: title.text }, progress)).note;
      report(host, document, typed);
    },
  );
  return id;
}
