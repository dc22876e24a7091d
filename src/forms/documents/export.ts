import { join } from 'node:path';
import { EXPORT_FORMATS, exportNotes } from '../../api/transfer/export.js';
import { t } from '../../i18n/translate.js';
import { ROOT } from '../../model/note/note.js';
import { abbreviatePath } from '../../system/directories.js';
import { Checkbox, Choice, GAP, labelled, message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { showText } from '../../widgets/pager.js';
import { Selector } from '../../widgets/selector.js';
import { chosenOf, countNotes, idsOf, nameOf, outermost } from '../arranging/chosen.js';
import { browse } from '../file-browser.js';
import type { ListForm } from '../lists/list-form.js';

const formatNames = (): Readonly<Record<string, string>> => ({
  markdown: t('Markdown folder, which imports back whole'),
  zip: t('The same, in a zip file'),
  html: t('HTML page with a table of contents'),
  opml: t('OPML outline'),
  csv: t('CSV table'),
  json: 'JSON',
  ical: t('iCalendar: events and tasks'),
  notex: t('Another notex document'),
});

/** The option that only one format has. Null if the user gives up. */
async function askOption({ context }: ListForm, label: string, isChecked: boolean): Promise<boolean | null> {
  const option = new Checkbox(label, isChecked);
  return (await confirm(context.slot.host, t('Export'), [option], t('Export'))) ? option.isChecked : null;
}

export async function exportFrom(form: ListForm): Promise<void> {
  const { host } = form.context.slot;
  const chosen = form.hasChosen ? outermost(chosenOf(form.chosen())) : null;
  const document = chosen?.document ?? form.document;
  const scopes = {
    all: t('All of {name}', { name: document.name }),
    ...(chosen && { chosen: t('{what}, with all below', { what: nameOf(chosen) }) }),
  };
  const scope = new Selector<string>(scopes, form.selection.size > 0 || form.ticks?.size ? 'chosen' : 'all');
  const format = new Choice(
    [...EXPORT_FORMATS.keys()].map((value) => ({ value, label: formatNames()[value] ?? value })),
    'markdown',
  );
  const warning =
    document.password === null
      ? []
      : [GAP, message(t('Only a notex document keeps the password. The others are plain files.'))];
  if (!(await confirm(host, t('Export'), [format, GAP, ...labelled([t('What'), scope]), ...warning], t('Go on'))))
    return;

  const dates = format.value === 'html' ? await askOption(form, t('With the dates of the notes'), true) : true;
  const removes =
    format.value === 'notex' &&
    !document.isReadOnly &&
    (await askOption(form, t('Remove the notes from here afterwards'), false));
  if (dates === null || removes === null) return;
  const extension = EXPORT_FORMATS.get(format.value)?.extension ?? '';
  const start = abbreviatePath(join(process.cwd(), `${document.name}-export${extension}`));
  const path = await browse(host, { title: t('Export as'), start, wants: 'new name', extension });
  if (path === null) return;

  const ids = chosen && scope.value === 'chosen' ? idsOf(chosen) : [ROOT];
  const { exported, warnings } = await host.withProgress(t('Exporting'), (progress) =>
    exportNotes(document, ids, { format: format.value, path, dates, remove: removes }, progress),
  );
  const summary = t('Exported {notes} to {path}.', { notes: countNotes(exported), path: abbreviatePath(path) });
  if (warnings.length > 0) await showText(host, t('Export'), [summary, '', ...warnings]);
  host.say(summary, 'good');
}
