import { readFileSync, statSync } from 'node:fs';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import type { ImportItem, IncomingNote } from '../../model/note/incoming.js';
import { MAX_ARCHIVE_ENTRY_BYTES, MAX_IMPORT_DEPTH } from '../../model/note/limits.js';
import { oneLine } from '../../model/note/note.js';
import { detach } from '../../model/text/detach.js';
import { guessWarning } from '../../system/text/decode.js';
import type { ReadOptions, SourcePath } from '../format.js';
import { skippedItem } from '../markdown/walk.js';
import { NoteExtras, placeOf } from '../note-extras.js';
import { readBody } from './import-body.js';
import { type CalendarText, type Part, readComponent, recodeCalendar, splitCalendars } from './import-components.js';
import { type Calendar, Entry, timeOf } from './import-entry.js';
import { planNotes, type PlannedNote } from './import-notes.js';
import { dayOf, readTask } from './import-task.js';
import { Zones } from './import-zones.js';

/** The components that share a UID. */
interface Group {
  readonly source: string;
  readonly title: string;
  /** The source that its RELATED-TO names. */
  readonly parent: string | undefined;
  readonly members: { readonly part: Part; readonly calendar: Calendar }[];
}

const sourceOf = (uid: string) => `ical:${uid}`;

/** What a UID names that notex wrote. */
function originalOf(source: string): IncomingNote['original'] {
  const [, note, task] = /^ical:(\w+)(?:-(.+))?@notex$/.exec(source) ?? [];
  return note === undefined ? undefined : { note, task };
}

function reasonToSkip({ name, isWhole }: Part, { head }: Calendar): string | undefined {
  const kind = name.toUpperCase();
  if (!/^v(?:event|todo|journal)$/.test(name)) return t('{kind} is no event, to-do or journal entry.', { kind });
  if (!isWhole) return t('It is cut short: END:{kind} is missing.', { kind });
  // It has the UID of the event and little else, and would take that event's place.
  const isAnswer = /^(?:REPLY|REFRESH|COUNTER|DECLINECOUNTER)$/.test(head.keyword('method'));
  return isAnswer ? t('It is an answer to an invitation.') : undefined;
}

function* gather(texts: readonly CalendarText[], path: SourcePath, groups: Map<string, Group>): Generator<ImportItem> {
  for (const text of texts) {
    const calendar = { head: text.head, zones: new Zones(text) };
    for (const part of text.parts.filter(({ name }) => name !== 'vtimezone')) {
      const component = readComponent(part);
      const [uid, title] = [detach(component.value('uid')), detach(component.value('summary'))];
      const reason = reasonToSkip(part, calendar);
      if (reason !== undefined) {
        yield { kind: 'total', count: 1 };
        yield skippedItem(placeOf(path.given, oneLine(title || uid || part.name.toUpperCase())), reason);
        continue;
      }
      const source = sourceOf(uid || JSON.stringify([path.real, part.name, title, component.value('dtstart')]));
      const above = component
        .all('related-to')
        .find(({ parameters }) => /^(?:PARENT)?$/i.test(parameters.reltype ?? ''));
      const group = groups.get(source) ?? {
        source,
        title,
        parent: above && sourceOf(detach(above.values.join())),
        members: [],
      };
      group.members.push({ part, calendar });
      groups.set(source, group);
    }
  }
}

/** None if the parent is not in the file, or the parents go round in a circle. */
function parentsOf({ parent }: Group, groups: ReadonlyMap<string, Group>): string[] {
  if (parent === undefined || !groups.has(parent)) return [];
  let above: string | undefined = parent;
  for (let depth = 0; above !== undefined && depth < MAX_IMPORT_DEPTH; depth++) above = groups.get(above)?.parent;
  return above === undefined ? [parent] : [];
}

function titleOf(entry: Entry, main?: Entry): string {
  const [firstLine = ''] = entry.component.value('description').split('\n', 1);
  const opening = Array.from(oneLine(firstLine.slice(0, 160)))
    .slice(0, 80)
    .join('');
  return entry.summary || (main?.summary ?? '') || opening || t('Untitled');
}

async function readNote(planned: PlannedNote, source: string, parents: string[], extras: NoteExtras) {
  const { entry, series, anchor, main } = planned;
  const title = titleOf(entry, main);
  const [created, modified] = [entry.moment('created'), entry.moment('last-modified')];
  const dated = entry.start ?? entry.end;
  const event = series && anchor ? series.event(entry.leadBefore(anchor) ?? 0) : null;
  const tasks = entry.component.name === 'vtodo' ? [readTask(entry, title)] : [];
  const body = await readBody(entry, series?.isRepeating ?? false, extras);
  for (const warning of entry.warnings) extras.warn(warning);
  return extras.items({
    source: source + planned.suffix,
    original: originalOf(source + planned.suffix),
    parents: main ? [source] : parents,
    title,
    body,
    date: dated && dayOf(dated),
    created: created && timeOf(created),
    modified: modified && timeOf(modified),
    tags: entry.component.values('categories'),
    fields: { event, tasks },
  });
}

async function readGroup(group: Group, parents: string[], file: string, options: ReadOptions): Promise<ImportItem[]> {
  try {
    const { notes, superseded } = planNotes(group.members.map(({ part, calendar }) => new Entry(part, calendar)));
    const items: ImportItem[] = [{ kind: 'total', count: notes.length + superseded.length - 1 }];
    for (const note of notes) {
      const extras = new NoteExtras(placeOf(file, titleOf(note.entry, note.main)), options.dateOrder);
      for (const item of await readNote(note, group.source, parents, extras)) items.push(item);
    }
    const cause = t('The file has it again, in the same or a later version.');
    return [...items, ...superseded.map((entry) => skippedItem(placeOf(file, titleOf(entry)), cause))];
  } catch (error) {
    return [skippedItem(placeOf(file, oneLine(group.title)), describeError(error))];
  }
}

function readCalendars({ given, real }: SourcePath, options: ReadOptions) {
  if (statSync(real).size > MAX_ARCHIVE_ENTRY_BYTES) {
    const limit = MAX_ARCHIVE_ENTRY_BYTES / 2 ** 20;
    throw new NotexError('too-large', 'It is larger than {limit} MiB, the limit for a calendar.', { limit });
  }
  const { utf8, guess } = recodeCalendar(readFileSync(real), options.encoding);
  return { calendars: splitCalendars(utf8), warnings: guess ? [guessWarning(given, guess)] : [] };
}

async function* readFile(path: SourcePath, options: ReadOptions): AsyncGenerator<ImportItem> {
  const file = path.given;
  const { calendars, warnings } = readCalendars(path, options);
  if (calendars.every(({ parts }) => parts.every(({ name }) => name === 'vtimezone'))) {
    warnings.push(t('{file}: the calendar has no events, to-dos or journal entries.', { file }));
  }
  if (calendars.some(({ head }) => head.value('summary') !== '' || head.value('dtstart') !== '')) {
    warnings.push(t('{file}: an entry lacks its BEGIN line, and was left out.', { file }));
  }
  for (const message of warnings) yield { kind: 'warning', message };
  const groups = new Map<string, Group>();
  yield* gather(calendars, path, groups);
  yield { kind: 'total', count: groups.size };
  for (const group of groups.values()) yield* await readGroup(group, parentsOf(group, groups), file, options);
}

export async function* readCalendarFiles(
  paths: readonly SourcePath[],
  options: ReadOptions,
): AsyncGenerator<ImportItem> {
  for (const path of paths) {
    try {
      yield* readFile(path, options);
    } catch (error) {
      yield { kind: 'total', count: 1 };
      yield skippedItem(path.given, describeError(error));
    }
  }
}
