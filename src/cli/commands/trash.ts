import { resolveReference, resolveTrashed } from '../../api/input/references.js';
import { trashRowJson } from '../../api/json.js';
import { pathOf } from '../../api/lists.js';
import { countTrash, emptyTrash, readTrash, restoreNotes, type TrashRow } from '../../api/trash.js';
import { deleteNote } from '../../api/tree.js';
import type { Document } from '../../api/workspace.js';
import { plural, t } from '../../i18n/translate.js';
import { command } from '../command.js';
import { confirm } from '../confirm.js';
import { asLines, idColumn, timeColumn } from '../output.js';
import { withProgress } from '../progress.js';
import { REF } from './reference.js';

const rm = command({
  name: 'rm',
  summary: t('Move a note, and what hangs only on it, to the trash'),
  arguments: { ref: REF },
  options: {},
  examples: ['notex rm /Projects/Congress'],
  async run({ ref }, context) {
    const document = await context.writableDocument();
    const id = resolveReference(document, ref);
    const { trashed } = await withProgress(t('Deleting'), (progress) => deleteNote(document, id, progress));
    const line = plural(
      trashed.size,
      '{count} note went to the trash. "notex undo" or "notex trash restore {id}" brings it back.',
      '{count} notes went to the trash. "notex undo" or "notex trash restore {id}" brings them back.',
      { id },
    );
    return { json: () => ({ trashed: [...trashed] }), text: () => asLines([line]) };
  },
});

function trashRowText({ id, deleted, title, wasChosen }: TrashRow): string {
  return [idColumn(id), timeColumn(deleted), title, ...(wasChosen ? [] : [t('[went with its list]')])].join('  ');
}

const list = command({
  name: 'trash ls',
  summary: t('List the trash, newest first'),
  arguments: {},
  options: {},
  examples: ['notex trash ls'],
  async run(_values, context) {
    const document = await context.document();
    return {
      json: () => readTrash(document).map(trashRowJson),
      text: () => asLines(readTrash(document).map(trashRowText)),
    };
  },
});

const restore = command({
  name: 'trash restore',
  summary: t('Bring a note back, with what went with it'),
  arguments: { id: { help: t('A note in the trash: its id or the start of it, or its title') } },
  options: {},
  examples: ['notex trash restore Congress'],
  async run(values, context) {
    const document = await context.writableDocument();
    const id = resolveTrashed(document, values.id);
    const { restored, inInbox } = await withProgress(t('Restoring'), (progress) =>
      restoreNotes(document, [id], progress),
    );
    const path = pathOf(document, id);
    const lines = [
      plural(restored, 'Restored {count} note: {path}', 'Restored {count} notes: {path} and those below it', { path }),
      ...(inInbox > 0 ? [t('The list that it was in is gone.')] : []),
    ];
    return { json: () => ({ id, restored, path }), text: () => asLines(lines) };
  },
});

function erasingQuestion(document: Document): string {
  const count = countTrash(document);
  if (count === 0) return t('The trash is empty. Erase for good any notes whose adding was undone?');
  return plural(
    count,
    'Erase {count} note in the trash of {name} for good, with its history? This cannot be undone.',
    'Erase {count} notes in the trash of {name} for good, with their history? This cannot be undone.',
    { name: document.name },
  );
}

const empty = command({
  name: 'trash empty',
  summary: t('Erase all that is in the trash, for good'),
  arguments: {},
  options: { yes: { short: 'y', help: t('Do not ask first; without a terminal, it never asks') } },
  examples: ['notex trash empty', 'notex trash empty --yes'],
  async run({ yes }, context) {
    const document = await context.writableDocument();
    if (!yes) await confirm(erasingQuestion(document));
    const erased = await withProgress(t('Erasing'), (progress) => emptyTrash(document, progress));
    const line =
      erased === 0
        ? t('The trash is empty.')
        : plural(erased, 'Erased {count} note for good.', 'Erased {count} notes for good.');
    return { json: () => ({ erased }), text: () => asLines([line]) };
  },
});

export const commands = [rm, list, restore, empty];
