import { existsSync } from 'node:fs';
import { Navigation } from '../../forms/lists/navigation.js';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { UserError } from '../../model/errors.js';
import type { Document } from '../../store/document/document.js';
import { markUsed, readWorkspace } from '../../system/workspace.js';
import type { Desk } from '../app.js';
import type { Panel } from '../panel.js';
import { syncOnClosing, syncOnOpening } from './auto-sync.js';
import { offerDrafts } from './drafts.js';
import { unlockDocument } from './locking.js';

/** Shows a document in a panel. One that follows the other has no list of its own, and so is given one. */
export async function showDocument(desk: Desk, panel: Panel, document: Document | null): Promise<void> {
  const { editor } = panel.notePanel;
  if (!document || !(await unlockDocument(desk, document)) || (editor && !(await editor.leave()))) return;
  if (panel.follows) desk.panels.makeIndependent();
  panel.navigation.switchTo(document);
  panel.showList();
  markUsed(document.path);
  await welcome(desk, document);
}

/** What follows the opening of a document, at the start or later. */
export async function welcome(desk: Desk, document: Document): Promise<void> {
  if (!(await unlockDocument(desk, document))) return;
  if (document.isReadOnly)
    desk.say(t('{name} is read-only: you can look, but not change it.', { name: document.name }));
  await syncOnOpening(desk, document);
  await offerDrafts(desk, document);
}

async function leaveEditors({ panels }: Desk, document: Document): Promise<boolean> {
  for (const { editor } of panels.both)
    if (editor?.editing.document === document && !(await editor.leave())) return false;
  return true;
}

/** Another document to show in place of one that goes. */
function substituteFor({ documents }: Desk, path: string): Document | undefined {
  const others = [...documents.all.map((document) => document.path), ...readWorkspace().documents];
  for (const other of others.filter((candidate) => candidate !== path)) {
    const document = documents.openIfPossible(other);
    if (document) return document;
  }
  return undefined;
}

/** Closes a document, and shows what `next` gives in each panel that had it. */
function replace(desk: Desk, document: Document, next: () => Document): void {
  const showing = desk.panels.both.filter(({ own }) => own.document === document);
  const states = showing.map(({ own }) => own.save());
  for (const { own } of desk.panels.both) own.forget(document);
  for (const panel of desk.panels.both) panel.dropSheetsOf(document);
  desk.documents.close(document);
  const substitute = next();
  showing.forEach((panel, index) => (panel.own = new Navigation(panel, substitute, states[index])));
}

export async function closeDocument(desk: Desk, document: Document): Promise<void> {
  const substitute = substituteFor(desk, document.path);
  if (!substitute) throw new UserError('{name} is the only document, so it stays open.', { name: document.name });
  if ((await leaveEditors(desk, document)) && (await syncOnClosing(desk, document)))
    replace(desk, document, () => substitute);
}

/** Closes a document unless a panel shows it. */
export function closeIfUnused(desk: Desk, path: string): void {
  const document = desk.documents.all.find((open) => open.path === path);
  const isShown = desk.panels.both.some(
    ({ navigation, editor }) => navigation.document === document || editor?.editing.document === document,
  );
  // A panel that follows the other may still hold it, unseen.
  if (document && !isShown) replace(desk, document, () => desk.panels.active.navigation.document);
}

/** Opens the file afresh, as it may have been replaced by a backup or made writable. */
export async function reloadDocument(desk: Desk, document: Document): Promise<void> {
  const { path, name, password } = document;
  if (!existsSync(path))
    throw new UserError('{path} is no longer there. File > Save a copy keeps what is open.', { path });
  if (!(await leaveEditors(desk, document))) return;
  desk.say(t('Reloaded {name}.', { name }), 'good');
  replace(desk, document, () => {
    try {
      return desk.documents.open(path, password);
    } catch (error) {
      desk.say(describeError(error), 'warning');
      return substituteFor(desk, path) ?? desk.exit(error);
    }
  });
}
