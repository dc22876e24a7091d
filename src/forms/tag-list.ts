import { countTags, replaceTag, type TagCount } from '../api/notes.js';
import type { Document } from '../api/workspace.js';
import { plural, t } from '../i18n/translate.js';
import { NotexError } from '../model/errors.js';
import { cleanTags } from '../model/note/note.js';
import { quote } from '../model/query/query.js';
import { labelled, message } from '../widgets/controls.js';
import { confirm } from '../widgets/dialog.js';
import { Field } from '../widgets/field.js';
import { matching, pick } from '../widgets/picker.js';
import { countNotes, reportDone } from './arranging/chosen.js';
import type { Host, Slot } from './form.js';

async function replace(host: Host, document: Document, tag: TagCount, by: readonly string[]): Promise<void> {
  const count = await host.withProgress(t('Changing tags'), (progress) => replaceTag(document, tag.name, by, progress));
  reportDone(host, plural(count, 'Changed the tags of {count} note.', 'Changed the tags of {count} notes.'));
}

async function rename(host: Host, document: Document, tag: TagCount): Promise<void> {
  const name = new Field(tag.name).selectAll();
  const controls = [
    message(t('Rename #{tag} in {notes}.', { tag: tag.name, notes: countNotes(tag.count) })),
    ...labelled([t('New name'), name]),
  ];
  const check = () => {
    if (cleanTags([name.text]).length === 0) throw new NotexError('invalid', 'Type a name.');
  };
  if (await confirm(host, t('Rename a tag'), controls, t('Rename'), check))
    await replace(host, document, tag, [name.text]);
}

async function remove(host: Host, document: Document, tag: TagCount): Promise<void> {
  const question = t('Take #{tag} off {notes}? The notes stay.', { tag: tag.name, notes: countNotes(tag.count) });
  if (await confirm(host, t('Delete a tag'), [message(question)], t('Delete'))) await replace(host, document, tag, []);
}

/** The document's tags with their counts. Enter searches for one, or in an editor gives it to the note. */
export async function showTags(slot: Slot, document: Document, insert?: (tag: string) => void): Promise<void> {
  const { host } = slot;
  const itemOf = (tag: TagCount) => ({ value: tag, label: tag.name, detail: countNotes(tag.count) });
  const tag = await pick<TagCount>(host, {
    title: t('Tags'),
    hint: t('Type part of a tag'),
    empty: t('No such tag. A note gets its tags in the attributes editor: F4, twice.'),
    items: (typed) => matching(countTags(document).map(itemOf), typed),
    enter: insert ? t('Add to the note') : t('Search'),
    actions: [
      { key: 'F6', label: t('Rename'), run: (current) => current && rename(host, document, current) },
      { key: 'F8', label: t('Delete'), run: (current) => current && remove(host, document, current) },
    ],
  });
  if (tag && insert) insert(tag.name);
  else if (tag) await slot.search(`tag:${quote(tag.name)}`);
}
