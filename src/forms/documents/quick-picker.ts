import { dirname } from 'node:path';
import { documentName, type Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { abbreviatePath } from '../../system/directories.js';
import { readWorkspace } from '../../system/workspace.js';
import { matching, pick } from '../../widgets/picker.js';
import { asFolder, browse } from '../file-browser.js';
import type { Host } from '../form.js';

/** The workspace, and then the temporary documents that are open. */
export function pathsInUse({ documents }: Host): string[] {
  return [...new Set([...readWorkspace().documents, ...documents.all.map(({ path }) => path)])];
}

/** Opens a document that the user has chosen. Null if it is too damaged for that, and they want no repair. */
export async function openChosen(host: Host, path: string): Promise<Document | null> {
  try {
    return host.documents.openOrLock(path);
  } catch (error) {
    const { offerRepair } = await import('./repair.js');
    return offerRepair(host, error, null, (rebuilt, password) => host.documents.open(rebuilt, password));
  }
}

/** Opens any file as a document, which is temporary unless the workspace has it. */
export async function browseForDocument(host: Host, near: Document): Promise<Document | null> {
  const start = asFolder(dirname(near.path));
  const file = await browse(host, { title: t('Open a document'), start, wants: 'file', favours: /\.(?:notex|mnt)$/i });
  const path = file && /\.mnt$/i.test(file) ? await (await import('./convert.js')).offerConversion(host, file) : file;
  return path === null ? null : openChosen(host, path);
}

export async function pickDocument(host: Host, current: Document): Promise<Document | null> {
  const inWorkspace = readWorkspace().documents;
  const items = pathsInUse(host).map((path) => ({
    value: path,
    label: documentName(path),
    detail: inWorkspace.includes(path) ? abbreviatePath(dirname(path)) : t('temporary'),
  }));
  const another = { value: '', label: t('Another file…') };
  const path = await pick(host, {
    title: t('Documents'),
    hint: t('Type part of a name'),
    empty: t('No document has that name.'),
    size: { width: 56, height: Math.max(5, items.length + 2) },
    items: (typed) => matching([...items, another], typed),
    startsAt: (value) => value === current.path,
  });
  if (path === null) return null;
  return path === another.value ? browseForDocument(host, current) : openChosen(host, path);
}
