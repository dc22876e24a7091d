import { basename } from 'node:path';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import type { ImportItem } from '../../model/note/incoming.js';
import { detach } from '../../model/text/detach.js';
import { fold } from '../../model/text/fold.js';
import { localDate } from '../../model/time/dates.js';
import { guessWarning } from '../../system/text/decode.js';
import { fileNameOf } from '../attachment-names.js';
import type { ReadOptions, SourcePath } from '../format.js';
import { readInPieces } from '../markdown/disk.js';
import { skippedItem } from '../markdown/walk.js';
import { NoteExtras, placeOf, reminderAt, withDetails } from '../note-extras.js';
import { childElement, childElements, CutShort, readXml, textOf, type XmlElement } from '../xml.js';
import { Catalog } from './catalog.js';
import { convertContent, type Medium } from './enml.js';
import { field, type ScannedNote, scanNotes } from './scan.js';
import { Spool } from './spool.js';
import { readTasks } from './tasks.js';

interface Notebook {
  readonly path: SourcePath;
  readonly title: string;
  /** Of its notes, in the order of the file. */
  readonly sources: string[];
}

interface Context {
  readonly catalog: Catalog;
  readonly spool: Spool;
  readonly options: ReadOptions;
}

const DETAILS = ['author', 'place-name', 'latitude', 'longitude', 'altitude'];
/** Adds nothing, and lets the import draw its progress and hear Esc. */
const PAUSE: ImportItem = { kind: 'total', count: 0 };

function attachResources({ element, data }: ScannedNote, spool: Spool, extras: NoteExtras): Map<string, Medium> {
  const media = new Map<string, Medium>();
  for (const resource of childElements(element, 'resource')) {
    const type = field(resource, 'mime').toLowerCase();
    const name = fileNameOf(field(childElement(resource, 'resource-attributes'), 'file-name'), type);
    const spooled = data.get(resource);
    if (!spooled?.size) extras.warn(t('the file {name} is empty in the export, and was not attached.', { name }));
    else {
      const attached = extras.attach(name, () => spool.read(spooled));
      if (!media.has(spooled.hash)) media.set(spooled.hash, { ...attached, isPicture: type.startsWith('image/') });
    }
  }
  return media;
}

function detailsOf(attributes: XmlElement | undefined): [string, string][] {
  return childElements(attributes).flatMap((detail): [string, string][] => {
    const key = detail.name === 'application-data' ? detail.attributes.key : DETAILS.find((is) => is === detail.name);
    return key ? [[key, textOf(detail).trim()]] : [];
  });
}

function reminderOf(attributes: XmlElement | undefined, extras: NoteExtras) {
  const [time, isDone] = [field(attributes, 'reminder-time'), field(attributes, 'reminder-done-time') !== ''];
  if (time === '' && !isDone && Number(field(attributes, 'reminder-order')) > 0) {
    extras.warn(t('its reminder has no time, and was left out.'));
  }
  return reminderAt(extras.timeOf(time), isDone);
}

async function readNote(
  scanned: ScannedNote,
  { file, source, parents }: { file: string; source: string; parents: readonly string[] },
  { catalog, spool, options }: Context,
): Promise<ImportItem[]> {
  const { element, fault } = scanned;
  const title = detach(field(element, 'title'));
  const place = placeOf(file, title);
  try {
    if (fault) throw fault;
    const extras = new NoteExtras(place, options.dateOrder);
    const attributes = childElement(element, 'note-attributes');
    const media = attachResources(scanned, spool, extras);
    const { body, taskGroups } = await convertContent(childElement(element, 'content'), { extras, catalog, media });
    const created = extras.timeOf(field(element, 'created'));
    const subjectTime = extras.timeOf(field(attributes, 'subject-date'));
    return extras.items({
      source,
      parents,
      title,
      body: withDetails(body, field(attributes, 'source-url'), detailsOf(attributes)),
      date: subjectTime === undefined ? undefined : localDate(subjectTime),
      created,
      modified: extras.timeOf(field(element, 'updated')) ?? created,
      tags: childElements(element, 'tag').map((tag) => detach(textOf(tag))),
      fields: { ...reminderOf(attributes, extras), tasks: readTasks(element, taskGroups, extras) },
    });
  } catch (error) {
    return [skippedItem(place, describeError(error))];
  }
}

/** The first of two passes. It lists the notes, and refuses a file before anything is written. */
async function* survey({ path, title, sources }: Notebook, { catalog, options }: Context): AsyncGenerator<ImportItem> {
  const file = path.given;
  const warnings: string[] = [];
  const onGuess = (encoding: string) => warnings.push(guessWarning(file, encoding));
  try {
    for (const found of scanNotes(await readXml(readInPieces(path.real), { encoding: options.encoding, onGuess }))) {
      if (!found) yield PAUSE;
      else if (found instanceof CutShort) warnings.push(`${file}: ${describeError(found)}`);
      else sources.push(catalog.add(title, found.element));
    }
  } catch (error) {
    throw new NotexError('unreadable', 'Cannot import {path}. {reason}', { path: file, reason: describeError(error) });
  }
  if (sources.length === 0) warnings.push(t('{file} holds no notes.', { file }));
  for (const message of warnings) yield { kind: 'warning', message };
}

async function* readNotebook({ path, sources }: Notebook, parents: readonly string[], context: Context) {
  const events = await readXml(readInPieces(path.real), { encoding: context.options.encoding });
  let index = 0;
  for (const found of scanNotes(events, context.spool)) {
    if (!found || found instanceof CutShort) {
      yield PAUSE;
      continue;
    }
    const source = sources[index++];
    if (source === undefined)
      throw new NotexError('unreadable', '{path} changed while it was being read.', { path: path.given });
    yield* await readNote(found, { file: path.given, source, parents }, context);
  }
}

/** An export is one notebook, whose name only the file has. Among several, each becomes a list of its own. */
export async function* readExports(paths: readonly SourcePath[], options: ReadOptions): AsyncGenerator<ImportItem> {
  const context = { catalog: new Catalog(), spool: new Spool(), options };
  const notebooks = paths.map((path): Notebook => {
    const name = basename(path.given).normalize('NFC');
    return { path, title: name.replace(/(?<=.)\.enex$/i, ''), sources: [] };
  });
  const areListed = notebooks.length > 1;
  try {
    for (const notebook of notebooks) yield* survey(notebook, context);
    yield { kind: 'total', count: notebooks.reduce((sum, { sources }) => sum + sources.length + Number(areListed), 0) };
    for (const notebook of notebooks) {
      const { title } = notebook;
      const source = `enex:${fold(title)}`;
      if (areListed) yield { kind: 'note', note: { source, parents: [], title, body: '', container: true } };
      yield* readNotebook(notebook, areListed ? [source] : [], context);
    }
  } finally {
    context.spool.close();
  }
}
