import type { Document } from '../../api/workspace.js';
import { isGone, offerWriteBack } from '../../forms/documents/gone.js';
import { describeFailure } from '../../forms/failure.js';
import { Navigation } from '../../forms/lists/navigation.js';
import { cancelSync, syncStatusOf } from '../../forms/sync/state.js';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { markUsed, readWorkspace, rememberIfRoom } from '../../system/workspace.js';
import type { App } from '../app.js';
import type { Panel } from '../panel.js';
import { syncOnClosing, syncOnOpening } from './auto-sync.js';
import { offerDrafts } from './drafts.js';
import { unlockDocument } from './locking.js';
import { showNotices } from './notices.js';

/** Shows a document in a panel. One that follows the other has no list of its own, and so is given one. */
export async function showDocument(app: App, panel: Panel, document: Document | null): Promise<void> {
  const { editor } = panel.notePanel;
  if (!document || !(await unlockDocument(app, document)) || (editor && !(await editor.leave()))) return;
  if (panel.follows) app.panels.makeIndependent();
  panel.navigation.switchTo(document);
  panel.showList();
  rememberIfRoom(() => markUsed(document.path));
  await welcome(app, document);
}

/** What follows the opening of a document, at the start or later. */
export async function welcome(app: App, document: Document): Promise<void> {
  if (!(await unlockDocument(app, document))) return;
  if (document.isReadOnly) app.say(t('{name} is read-only: you can look, but not change it.', { name: document.name }));
  await showNotices(app);
  await syncOnOpening(app, document);
  await offerDrafts(app, document);
}

export async function leaveEditors({ panels }: App, document: Document): Promise<boolean> {
  for (const { editor } of panels.both)
    if (editor?.editing.document === document && !(await editor.leave())) return false;
  return true;
}

/** Another document to show in place of one that goes. */
export function substituteFor({ documents }: App, path: string): Document | undefined {
  const others = [...documents.all.map((document) => document.path), ...readWorkspace().documents];
  for (const other of others.filter((candidate) => candidate !== path)) {
    const document = documents.openIfPossible(other);
    if (document) return document;
  }
  return undefined;
}

/** Closes a document, and shows what `next` gives in each panel that had it. */
export function replace(app: App, document: Document, next: () => Document): void {
  const showing = app.panels.both.filter(({ own }) => own.document === document);
  const states = showing.map(({ own }) => own.save());
  for (const { own } of app.panels.both) own.forget(document);
  for (const panel of app.panels.both) panel.dropSheetsOf(document);
  void cancelSync(document);
  app.documents.close(document);
  const substitute = next();
  showing.forEach((panel, index) => (panel.own = new Navigation(panel, substitute, states[index])));
}

export async function closeDocument(app: App, document: Document): Promise<void> {
  const substitute = substituteFor(app, document.path);
  if (!substitute)
    throw new NotexError('not-allowed', '{name} is the only document, so it stays open.', { name: document.name });
  if (!(await leaveEditors(app, document)) || !(await syncOnClosing(app, document))) return;
  await (await import('./backups.js')).backUpAtOnce(app, [document], 'behind');
  replace(app, document, () => substitute);
}

/** Closes a document unless a panel shows it, or it is being synced. */
export function closeIfUnused(app: App, path: string): void {
  const document = app.documents.all.find((open) => open.path === path);
  const isShown = app.panels.both.some(
    ({ navigation, editor }) => navigation.document === document || editor?.editing.document === document,
  );
  // A panel that follows the other may still hold it, unseen.
  if (document && !isShown && !syncStatusOf(document).running)
    replace(app, document, () => app.panels.active.navigation.document);
}

/** Opens the file afresh, as it may have been replaced by a backup or made writable. */
export async function reloadDocument(app: App, document: Document): Promise<void> {
  if (isGone(document)) return offerWriteBack(app, document);
  const { path, name, password } = document;
  if (!(await leaveEditors(app, document))) return;
  // The user knows that the file has changed.
  document.notices.take();
  app.say(t('Reloaded {name}.', { name }), 'good');
  replace(app, document, () => {
    try {
      return app.documents.openOrLock(path, password);
    } catch (error) {
      app.say(describeFailure(error), 'warning');
      return substituteFor(app, path) ?? app.exit(error);
    }
  });
}
