import { plural, t } from '../../i18n/translate.js';
import { linkNotes } from '../../store/arrange.js';
import { readNote } from '../../store/notes.js';
import { resolveReference } from '../../store/references.js';
import { removeNotes } from '../../store/removal.js';
import { command } from '../command.js';
import { noteJson } from '../note-json.js';
import { asLines } from '../output.js';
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

export const commands = [link, unlink];
