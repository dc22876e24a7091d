import { isLive } from '../../api/lists.js';
import {
  IMPORT_FORMATS,
  importBranches,
  importNotes,
  readSources,
  refuseSelfImport,
  usualPlaces,
  type ImportSummary,
} from '../../api/transfer/import.js';
import type { Document } from '../../api/workspace.js';
import { plural, t } from '../../i18n/translate.js';
import type { ImportStream } from '../../model/note/incoming.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { abbreviatePath } from '../../system/directories.js';
import { Checkbox, GAP, labelled, message } from '../../widgets/controls.js';
import { confirm, RefusedInput } from '../../widgets/dialog.js';
import { Field } from '../../widgets/field.js';
import { showText } from '../../widgets/pager.js';
import { matching, pick } from '../../widgets/picker.js';
import { Selector } from '../../widgets/selector.js';
import { pickBranch } from '../arranging/target-picker.js';
import { describeFailure } from '../failure.js';
import { asFolder, browse } from '../file-browser.js';
import type { Slot } from '../form.js';
import { askToUnlock } from '../secrets/documents.js';
import { shortTitle } from '../wording.js';

/** The list that the cursor is in. */
function targetOf({ navigator: { document, destination } }: Slot): NoteId {
  document.requireWritable();
  return 'parent' in destination && isLive(document, destination.parent) ? destination.parent : ROOT;
}

function goesInto(slot: Slot) {
  return message(t('The notes go into "{title}".', { title: shortTitle(slot.navigator.document, targetOf(slot)) }));
}

type Importer = (document: Document, target: NoteId, progress: Progress) => Promise<ImportSummary>;

async function takeIn(slot: Slot, importer: Importer): Promise<void> {
  const { host, navigator } = slot;
  const { imported, updated, skipped, warnings } = await host.withProgress(t('Importing'), (progress) =>
    importer(navigator.document, targetOf(slot), progress),
  );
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
}

async function importBranch(slot: Slot, source: Document): Promise<void> {
  const { host } = slot;
  if (source.isLocked && !(await askToUnlock(host, source, (password) => source.unlock(password)))) return;
  const branch = await pickBranch(slot, t('Import this branch'), source);
  if (!branch) return;
  const { document, list } = branch;
  refuseSelfImport(slot.navigator.document, document);
  const removes = new Checkbox(t('Remove them from {name} afterwards', { name: document.name }));
  const controls = [goesInto(slot), ...(document.isReadOnly ? [] : [GAP, removes])];
  if (!(await confirm(host, t('Import'), controls, t('Import')))) return;
  const branches = { source: document, ids: [list], remove: removes.isChecked };
  await takeIn(slot, (into, target, progress) => importBranches(into, branches, target, progress));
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
    try {
      stream = readSources([path], {
        format: format.value || undefined,
        encoding: encoding.text.trim() || undefined,
        dateOrder,
      });
    } catch (error) {
      throw new RefusedInput(undefined, describeFailure(error));
    }
  };
  if (await confirm(host, t('Import'), controls, t('Import'), open))
    await takeIn(slot, (document, target, progress) => importNotes(document, stream, target, progress));
}
