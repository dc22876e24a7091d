import { dirname } from 'node:path';
import { sizeOnDisk } from '../../api/maintenance.js';
import { summarize } from '../../api/workspace.js';
import { documentName, type Document } from '../../api/workspace.js';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { abbreviatePath } from '../../system/directories.js';
import { addToWorkspace, forgetDocument, readWorkspace } from '../../system/workspace.js';
import { matching, pick, type PickerItem } from '../../widgets/picker.js';
import { countNotes } from '../arranging/chosen.js';
import { asFolder, browse } from '../file-browser.js';
import type { Host } from '../form.js';
import { formatSyncState } from '../sync/state.js';
import { formatBytes, formatTime } from '../wording.js';
import { browseForDocument, openChosen, pathsInUse } from './quick-picker.js';

/** Asks for a name, and adds the new document to the workspace. */
export async function createDocument(host: Host, near: Document): Promise<Document | null> {
  const path = await browse(host, {
    title: t('Name the new document'),
    start: asFolder(dirname(near.path)),
    wants: 'new name',
    extension: '.notex',
  });
  if (path === null) return null;
  const document = await host.documents.create(path);
  addToWorkspace(document.path);
  return document;
}

function describe(host: Host, path: string, isTemporary: boolean): PickerItem<string> {
  const item = { value: path, label: documentName(path) };
  try {
    const document = host.documents.openOrLock(path);
    if (document.isLocked)
      return { ...item, detail: `🔒 ${t('locked')}`, about: () => `${abbreviatePath(path)}\n${t('encrypted')}` };
    const { notes, modified } = summarize(document);
    const state = [
      isTemporary ? t('temporary') : t('in the workspace'),
      document.isReadOnly && t('read-only'),
      document.password !== null && t('encrypted'),
      formatSyncState(document),
    ];
    const columns = [
      countNotes(notes),
      formatBytes(sizeOnDisk(path)).padStart(9),
      (modified ? formatTime(modified) : '').padStart(16),
    ];
    return {
      ...item,
      detail: columns.join(' '),
      about: () => `${abbreviatePath(path)}\n${state.filter(Boolean).join(' · ')}`,
    };
  } catch (error) {
    return { ...item, detail: t('cannot be opened'), about: () => `${abbreviatePath(path)}\n${describeError(error)}` };
  }
}

/** The workspace with all that is known of each document, and the ways to change it. */
export async function manageDocuments(
  host: Host,
  current: Document,
  close: (path: string) => void,
): Promise<Document | null> {
  const read = () => pathsInUse(host).map((path) => describe(host, path, !readWorkspace().documents.includes(path)));
  let items = read();
  const changing = (work: (path: string | undefined) => unknown) => async (path: string | undefined) => {
    await work(path);
    items = read();
  };
  const add = async (path: string | undefined) => {
    const isTemporary = path !== undefined && !readWorkspace().documents.includes(path);
    const added = isTemporary ? path : (await browseForDocument(host, current))?.path;
    if (added !== undefined) addToWorkspace(added);
  };
  const forget = (path: string | undefined) => {
    if (path === undefined) return;
    forgetDocument(path);
    close(path);
    host.say(t('{name} is out of the workspace. Its file is untouched.', { name: documentName(path) }));
  };

  const path = await pick(host, {
    title: t('Workspace'),
    hint: t('Type part of a name'),
    empty: t('No document has that name.'),
    size: { width: 74, height: Math.max(10, items.length + 6) },
    items: (typed) => matching(items, typed),
    startsAt: (value) => value === current.path,
    enter: t('Open'),
    actions: [
      { key: 'F5', label: t('Add to the workspace'), run: changing(add) },
      { key: 'F7', label: t('Create'), run: changing(() => createDocument(host, current)) },
      { key: 'F8', label: t('Forget'), run: changing(forget) },
    ],
  });
  return path === null ? null : openChosen(host, path);
}
