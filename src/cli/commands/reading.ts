import { resolveReference, resolveVersion } from '../../api/input/references.js';
import { noteJson, rowJson, type NoteJson } from '../../api/json.js';
import { pathOf, readTree, readWholeList, type NoteRow } from '../../api/lists.js';
import { disputesOf, readNote } from '../../api/notes.js';
import { backupStatus, describeBackup } from '../../api/recovery/backup.js';
import { summarize, type Document } from '../../api/workspace.js';
import { formatDispute } from '../../i18n/disputes.js';
import { plural, t } from '../../i18n/translate.js';
import { ROOT } from '../../model/note/note.js';
import { STATE_BOXES } from '../../model/tasks/fields.js';
import { isoInstant } from '../../model/time/dates.js';
import { command } from '../command.js';
import { asLines, idColumn } from '../output.js';
import { unlock } from '../unlocking.js';
import { REF } from './reference.js';

/** A chain of notes can be of any length, and its indents would then outweigh the list. */
const DEEPEST_INDENT = 40;

function documentText(document: Document): string {
  return plural(summarize(document).notes, '{path}, {count} note', '{path}, {count} notes', { path: document.path });
}

function backupJson(document: Document) {
  const { folder, time } = backupStatus(document);
  return folder === null || time === null ? null : { path: folder, time: isoInstant(time) };
}

function noteText(document: Document, note: NoteJson, event: string | null): string {
  const paths = (ids: readonly string[]) => ids.map((id) => pathOf(document, id));
  const fields: [label: string, values: readonly string[]][] = [
    [t('Id'), [note.id]],
    [t('Date'), note.date === null ? [] : [note.date]],
    [t('Document'), note.id === ROOT ? [documentText(document)] : []],
    [t('Backup'), note.id === ROOT ? [describeBackup(document)] : []],
    [t('Tags'), note.tags.length > 0 ? [note.tags.join(', ')] : []],
    [t('Event'), event ? [event] : []],
    [t('In'), paths(note.parents)],
    [t('Mentioned by'), paths(note.mentionedBy)],
    [
      t('File'),
      note.attachments.map(({ name, size }) => plural(size, '{name}, {count} byte', '{name}, {count} bytes', { name })),
    ],
    [t('Task'), note.tasks.map(({ state, outline, name }) => `${STATE_BOXES[state]} ${outline} ${name}`)],
    [
      t('Encrypted'),
      note.encrypted ? [note.body === null ? t('its text and attachments need the password') : t('yes')] : [],
    ],
    [t('Conflict'), note.conflict ? [t('changes collided; edit the note to settle it')] : []],
    [t('Disputed'), note.conflict ? disputesOf(document, readNote(document, note.id)).map(formatDispute) : []],
  ];
  const head = fields.flatMap(([label, values]) => values.map((value) => `${label}: ${value}`));
  return asLines([note.title, ...head, ...(note.body ? ['', note.body.replace(/\n$/, '')] : [])]);
}

function rowText({ id, date, title, children, tags, encrypted, conflict }: NoteRow, depth: number): string {
  return [
    idColumn(id),
    date,
    '  '.repeat(Math.min(depth, DEEPEST_INDENT)) + title,
    ...(children > 0 ? [`(${children})`] : []),
    ...(tags.length > 0 ? [tags.map((tag) => `#${tag}`).join(' ')] : []),
    ...(encrypted ? [t('[encrypted]')] : []),
    ...(conflict ? [t('[conflict]')] : []),
  ].join('  ');
}

const show = command({
  name: 'show',
  summary: t('Print a note'),
  arguments: { ref: REF },
  options: {
    body: { excludes: ['json'], help: t('Print only its text') },
    revision: { value: 'REVISION', help: t('Print a version that "notex history" lists; the start of it is enough') },
  },
  examples: ['notex show /Projects/Congress', 'notex show Congress --body > congress.md'],
  async run({ ref, body, revision }, context) {
    const document = await context.document();
    const id = resolveReference(document, ref);
    await unlock(document, id, context.passwords, body ? 'required' : 'wanted');
    const version = revision === undefined ? readNote(document, id) : resolveVersion(document, id, revision);
    const { event } = version.state;
    const eventText = event && (await import('../../i18n/events.js')).formatEvent(event);
    const json = () => noteJson(document, id, version);
    return {
      json: () => (id === ROOT ? { ...json(), backup: backupJson(document) } : json()),
      text: () => (body ? version.body.text() : noteText(document, json(), eventText)),
    };
  },
});

const ls = command({
  name: 'ls',
  summary: t('List the notes in a note, or in the root'),
  arguments: { ref: { ...REF, optional: true } },
  options: { recursive: { short: 'r', help: t('List everything below it, each note once') } },
  examples: ['notex ls /Projects --recursive'],
  async run({ ref = '/', recursive }, context) {
    const document = await context.document();
    const id = resolveReference(document, ref);
    const entries = () =>
      recursive ? [...readTree(document, id)] : readWholeList(document, id).map((row) => ({ row, depth: 0 }));
    return {
      json: () => entries().map(({ row }) => rowJson(row)),
      text: () => asLines(entries().map(({ row, depth }) => rowText(row, depth))),
    };
  },
});

export const commands = [show, ls];
