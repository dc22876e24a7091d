import { resolvePlacement, resolveReference } from '../../api/input/references.js';
import { noteJson } from '../../api/json.js';
import { isLive, pathOf } from '../../api/lists.js';
import { readNote } from '../../api/notes.js';
import { copyTree, linkNotes, moveTree, removeNotes } from '../../api/tree.js';
import type { Document } from '../../api/workspace.js';
import { plural, t } from '../../i18n/translate.js';
import type { NoteId } from '../../model/note/note.js';
import { command, requireFileName, type Result } from '../command.js';
import { asLines, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { REF } from './reference.js';

const PLACEMENT = { ref: REF, parent: { help: t('The note whose list is meant; / is the root') } };

const link = command({
  name: 'link',
  summary: t('Put a note in one more list'),
  arguments: PLACEMENT,
  options: {},
  examples: ['notex link Congress /Planning'],
  async run({ ref, parent }, context) {
    const document = await context.writableDocument();
    const id = resolveReference(document, ref);
    const list = resolveReference(document, parent);
    await withProgress(t('Linking'), (progress) => linkNotes(document, [id], list, progress));
    return { json: () => noteJson(document, id), text: () => '' };
  },
});

function trashedText(title: string, others: number): string {
  if (others === 0) return t('That was the last place of "{title}", so it is now in the trash.', { title });
  return plural(
    others,
    'That was the last place of "{title}", so it is now in the trash, with {count} note below it.',
    'That was the last place of "{title}", so it is now in the trash, with {count} notes below it.',
    { title },
  );
}

const unlink = command({
  name: 'unlink',
  summary: t('Take a note out of one list; from its last, to the trash'),
  arguments: PLACEMENT,
  options: {},
  examples: ['notex unlink Congress /Planning'],
  async run({ ref, parent }, context) {
    const document = await context.writableDocument();
    const id = resolveReference(document, ref);
    const placement = { id, parent: resolveReference(document, parent) };
    const { trashed } = await withProgress(t('Removing'), (progress) =>
      removeNotes(document, [placement], 'here', progress),
    );
    return {
      json: () => ({ trashed: [...trashed] }),
      text: () => asLines(trashed.has(id) ? [trashedText(readNote(document, id).state.title, trashed.size - 1)] : []),
    };
  },
});

const TO_DOC = {
  'to-doc': { value: 'FILE', help: t('The document that PARENT is in, if it is another') },
  'to-password-file': { value: 'FILE', help: t("Take that document's password from the first line of a file") },
};

/** The note that a move or a copy has put in the list. */
function arrival(document: Document, id: NoteId, isNew: boolean): Result {
  return { json: () => noteJson(document, id), text: () => asLines(isNew ? [id] : []) };
}

const mv = command({
  name: 'mv',
  summary: t('Move a note, with all below it, to another list'),
  arguments: PLACEMENT,
  options: {
    from: { value: 'PARENT', help: t('The list to take it from, if it is in several and REF is no path') },
    ...TO_DOC,
  },
  examples: ['notex mv /Inbox/Congress /Projects', 'notex mv Congress / --from /Projects --to-doc old.notex'],
  async run({ ref, parent, from, 'to-doc': toDoc }, context) {
    requireFileName(toDoc);
    const source = await context.writableDocument();
    const destination = await context.destination(toDoc);
    const placement = resolvePlacement(source, ref, from);
    const list = resolveReference(destination, parent);
    const id = await withProgress(t('Moving'), (progress) => moveTree(source, placement, destination, list, progress));
    const isOtherDocument = destination !== source;
    if (isOtherDocument && isLive(source, placement.id)) {
      warn(
        t('It was in several lists, so {name} still has it as {path}.', {
          name: source.name,
          path: pathOf(source, placement.id),
        }),
      );
    }
    return arrival(destination, id, isOtherDocument);
  },
});

const cp = command({
  name: 'cp',
  summary: t('Copy a note with all below it, and print the id of the copy'),
  arguments: PLACEMENT,
  options: TO_DOC,
  examples: ['notex cp /Templates/Trip /Projects', 'notex cp Congress / --to-doc shared.notex'],
  async run({ ref, parent, 'to-doc': toDoc }, context) {
    requireFileName(toDoc);
    const source = await context.document();
    const destination = await context.destination(toDoc);
    const original = resolveReference(source, ref);
    const list = resolveReference(destination, parent);
    const id = await withProgress(t('Copying'), (progress) => copyTree(source, original, destination, list, progress));
    return arrival(destination, id, true);
  },
});

export const commands = [link, unlink, mv, cp];
