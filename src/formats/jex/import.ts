import { closeSync, openSync } from 'node:fs';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import type { ImportItem, IncomingNote } from '../../model/note/incoming.js';
import { BLANK_TASK } from '../../model/tasks/tasks.js';
import { localDate } from '../../model/time/dates.js';
import type { ReadOptions, SourcePath } from '../format.js';
import { skippedItem } from '../markdown/walk.js';
import { NoteExtras, placeOf, reminderAt, withDetails } from '../note-extras.js';
import { Archive, type Listed } from './archive.js';
import type { Item } from './item.js';
import { ItemLinks, sourceOf } from './links.js';

const HTML_MARKUP = '2';
const COORDINATES = ['latitude', 'longitude', 'altitude'];

/** Joplin writes 0 for a time or a coordinate that is not set. */
function valueOf(item: Item, key: string): string {
  return Number(item.get(key)) === 0 ? '' : item.get(key);
}

function timesOf(item: Item, extras: NoteExtras): Pick<IncomingNote, 'created' | 'modified'> {
  const timeOf = (key: string) => extras.timeOf(valueOf(item, `user_${key}`)) ?? extras.timeOf(valueOf(item, key));
  return { created: timeOf('created_time'), modified: timeOf('updated_time') };
}

/** A to-do is a note with one task, and its alarm is an event. */
function todoFields(item: Item, extras: NoteExtras): IncomingNote['fields'] {
  if (item.get('is_todo') !== '1') return { ...reminderAt(undefined, false), tasks: [] };
  const due = extras.timeOf(valueOf(item, 'todo_due'));
  const isDone = valueOf(item, 'todo_completed') !== '';
  const task = {
    ...BLANK_TASK,
    id: item.get('id'),
    parent: null,
    position: 'a0',
    name: item.title || t('To-do'),
    end: due === undefined ? null : localDate(due),
  };
  return { ...reminderAt(due, isDone), tasks: [isDone ? { ...task, state: 'done', completion: 100 } : task] };
}

function parentsOf({ parent }: Listed, { notebooks }: Archive): string[] {
  return notebooks.has(parent) ? [sourceOf(parent)] : [];
}

async function readNote(listed: Listed, archive: Archive, unused: Set<string>): Promise<ImportItem[]> {
  const { id, title, entry } = listed;
  const place = placeOf(archive.file, title);
  try {
    const item = archive.read(entry);
    const extras = new NoteExtras(place, archive.options.dateOrder);
    const links = new ItemLinks(archive, extras);
    const body = item.get('markup_language') === HTML_MARKUP ? await links.fromHtml(item.body) : links.bind(item.body);
    for (const resource of links.attached.keys()) unused.delete(resource);
    return extras.items({
      source: sourceOf(id),
      parents: parentsOf(listed, archive),
      title,
      body: withDetails(body, item.get('source_url'), [
        ['author', item.get('author')],
        ...COORDINATES.map((key) => [key, valueOf(item, key)] as const),
      ]),
      ...timesOf(item, extras),
      tags: archive.tagsOf(id),
      fields: todoFields(item, extras),
    });
  } catch (error) {
    return [skippedItem(place, describeError(error))];
  }
}

/** Of notebooks that are inside each other, one goes to the top, from where the others can be reached. */
function breakCircles(notebooks: Map<string, Listed>): void {
  const reachedFrom = new Map<string, string>();
  for (const start of notebooks.keys()) {
    let at = notebooks.get(start);
    for (; at && !reachedFrom.has(at.id); at = notebooks.get(at.parent)) reachedFrom.set(at.id, start);
    if (at && reachedFrom.get(at.id) === start) notebooks.set(at.id, { ...at, parent: '' });
  }
}

/** Notebooks by title, and then notes in Joplin's custom order, which has the highest number at the top. */
async function* readArchive(archive: Archive): AsyncGenerator<ImportItem> {
  const { notes, notebooks, contents, resources, file } = archive;
  breakCircles(notebooks);
  yield { kind: 'total', count: notes.size + notebooks.size };
  const titles = new Intl.Collator('en', { numeric: true });
  for (const notebook of [...notebooks.values()].sort((a, b) => titles.compare(a.title, b.title))) {
    const { id, title, created } = notebook;
    const parents = parentsOf(notebook, archive);
    const note = { source: sourceOf(id), parents, title, body: '', created: created || undefined, container: true };
    yield { kind: 'note', note };
  }
  const unused = new Set(contents.keys());
  for (const note of [...notes.values()].sort((a, b) => b.order - a.order || b.created - a.created)) {
    yield* await readNote(note, archive, unused);
  }
  for (const id of unused) {
    const name = resources.get(id) ?? id;
    yield { kind: 'warning', message: t('{file}: no note links to {name}, so it was not attached.', { file, name }) };
  }
  if (notes.size + archive.skipped === 0) yield { kind: 'warning', message: t('{file} holds no notes.', { file }) };
}

function* survey(archive: Archive): Generator<ImportItem> {
  try {
    yield* archive.survey();
  } catch (error) {
    throw new NotexError('unreadable', 'Cannot import {path}. {reason}', {
      path: archive.file,
      reason: describeError(error),
    });
  }
}

export async function* readArchives(paths: readonly SourcePath[], options: ReadOptions): AsyncGenerator<ImportItem> {
  for (const { real, given } of paths) {
    const archive = new Archive(openSync(real, 'r'), given, options);
    try {
      yield* survey(archive);
      yield* readArchive(archive);
    } finally {
      closeSync(archive.descriptor);
    }
  }
}
