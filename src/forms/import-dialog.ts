import { IMPORT_FORMATS, readSources } from '../formats/read.js';
import { plural, t } from '../i18n/translate.js';
import type { ImportStream } from '../model/incoming.js';
import { ROOT } from '../model/note.js';
import { importNotes } from '../store/import.js';
import { expandPath } from '../system/directories.js';
import { GAP, labelled, message } from '../widgets/controls.js';
import { confirm } from '../widgets/dialog.js';
import { Field } from '../widgets/field.js';
import { showText } from '../widgets/pager.js';
import type { Seat } from './form.js';
import { shortTitle } from './wording.js';

/** Asks what to import, and brings it into the list that the cursor is in. */
export async function importInto({ host, navigator }: Seat): Promise<void> {
  const { document, destination } = navigator;
  document.requireWritable();
  const target = 'parent' in destination ? destination.parent : ROOT;
  const [path, format, encoding] = [new Field(), new Field(), new Field()];
  const controls = [
    message(t('The notes go into "{title}".', { title: shortTitle(document, target) })),
    GAP,
    ...labelled(
      [t('File or folder'), path],
      [t('Format'), format, t('detected, or: {formats}', { formats: IMPORT_FORMATS.join(', ') })],
      [t('Encoding'), encoding, t('detected, or such as windows-1251')],
    ),
  ];
  let stream: ImportStream = [];
  const open = () => {
    stream = readSources(path.text.trim() === '' ? [] : [expandPath(path.text.trim())], {
      format: format.text.trim() || undefined,
      encoding: encoding.text.trim() || undefined,
      dateOrder: host.settings.dateOrder,
    });
  };
  if (!(await confirm(host, t('Import'), controls, t('Import'), open))) return;

  const { imported, updated, skipped, warnings } = await host.withProgress(t('Importing'), (progress) =>
    importNotes(document, stream, target, progress),
  );
  const summary = t('{imported} imported, {updated} updated, {skipped} skipped.', { imported, updated, skipped });
  if (warnings.length > 0) {
    const lines = [summary, '', plural(warnings.length, '{count} warning:', '{count} warnings:'), ...warnings];
    await showText(host, t('Import'), lines);
  }
  host.say(summary, 'good');
}
