import { readBranches } from '../../formats/notex.js';
import { IMPORT_FORMATS, readSources, usualPlaces } from '../../formats/read.js';
import { plural, t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import type { ImportStream } from '../../model/note/incoming.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import { isLive } from '../../store/derived/graph.js';
import type { Document } from '../../store/document/document.js';
import { removeBranches } from '../../store/tree/branches.js';
import { importNotes, type ImportSummary } from '../../store/tree/import.js';
import { abbreviatePath } from '../../system/directories.js';
import { Checkbox, GAP, labelled, message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { Field } from '../../widgets/field.js';
import { showText } from '../../widgets/pager.js';
import { matching, pick } from '../../widgets/picker.js';
import { Selector } from '../../widgets/selector.js';
import { pickBranch } from '../arranging/target-picker.js';
import { asFolder, browse } from '../file-browser.js';
import type { Slot } from '../form.js';
import { askToUnlock } from '../secrets/documents.js';
import { shortTitle } from '../wording.js';

/** The list that the cursor is in. */
function targetOf({ navigator: { document, destination } }: Slot): NoteId {
  document.requireWritable();
  return 'parent' in destination && isLive(document.sql, destination.parent) ? destination.parent : ROOT;
}

function goesInto(slot: Slot) {
  return message(t('The notes go into "{title}".', { title: shortTitle(slot.navigator.document, targetOf(slot)) }));
}

async function takeIn(slot: Slot, stream: ImportStream): Promise<ImportSummary> {
  const { host, navigator } = slot;
  const done = await host.withProgress(t('Importing'), (progress) =>
    importNotes(navigator.document, stream, targetOf(slot), progress),
  );
  const { imported, updated, skipped, warnings } = done;
  const summary = t('{imported} imported, {updated} updated, {skipped} skipped.', { imported, updated, skipped });
  if (warnings.length > 0) {
    await showText(host, t('Import'), [
      summary,
      '',
      plural(warnings.length, '{count} warning:', '{count} warnings:'),
      ...warnings,
    ]);
  }
  host.say(summary, 'good');
  return done;
}

async function importBranch(slot: Slot, source: Document): Promise<void> {
  const { host } = slot;
  if (source.isLocked && !(await askToUnlock(host, source, (password) => source.unlock(password)))) return;
  const branch = await pickBranch(slot, t('Import this branch'), source);
  if (!branch) return;
  const { document, list } = branch;
  if (document === slot.navigator.document)
    throw new NotexError('not-allowed', 'A document cannot be imported into itself.');
  const removes = new Checkbox(t('Remove them from {name} afterwards', { name: document.name }));
  const controls = [goesInto(slot), ...(document.isReadOnly ? [] : [GAP, removes])];
  if (!(await confirm(host, t('Import'), controls, t('Import')))) return;
  const { skipped, unchanged } = await takeIn(slot, readBranches(document, [list]));
  if (removes.isChecked && skipped === unchanged)
    await host.withProgress(t('Deleting'), (progress) => removeBranches(document, [list], progress));
}

/** Offers the folders of other programs that were found on this machine, if there are any, before the browser. */
async function askPath({ host }: Slot): Promise<string | null> {
  const title = t('Import a file or a folder');
  const found = usualPlaces().map(({ format, path }) => ({ value: path, label: abbreviatePath(path), detail: format }));
  const items = (typed: string) => matching([{ value: '', label: t('Another file or folder…') }, ...found], typed);
  const usual = found.length === 0 ? '' : await pick(host, { title, hint: t('Type part of a name'), empty: '', items });
  return usual === '' ? browse(host, { title, start: asFolder(process.cwd()), wants: 'file or folder' }) : usual;
}

export async function importInto(slot: Slot): Promise<void> {
  const { host } = slot;
  const into = goesInto(slot);
  const path = await askPath(slot);
  if (path === null) return;
  if (/\.notex$/i.test(path)) return importBranch(slot, host.documents.openOrLock(path));

  const formats = IMPORT_FORMATS.filter((name) => name !== 'notex').map((name) => [name, name] as const);
  const format = new Selector<string>({ '': t('detected'), ...Object.fromEntries(formats) });
  const encoding = new Field();
  const controls = [
    message(abbreviatePath(path)),
    into,
    GAP,
    ...labelled([t('Format'), format], [t('Encoding'), encoding, t('detected, or such as windows-1251')]),
  ];
  let stream: ImportStream = [];
  const open = () => {
    const { dateOrder } = host.settings;
    stream = readSources([path], {
      format: format.value || undefined,
      encoding: encoding.text.trim() || undefined,
      dateOrder,
    });
  };
  if (await confirm(host, t('Import'), controls, t('Import'), open)) await takeIn(slot, stream);
}
