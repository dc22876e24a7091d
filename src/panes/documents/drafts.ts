import { allDrafts, dismissDraft, isOrphaned, takeOverDraft, withoutBase, type StoredDraft } from '../../api/drafts.js';
import { shortestPath } from '../../api/lists.js';
import type { Document } from '../../api/workspace.js';
import { lastDiscarded } from '../../forms/editor/discarded.js';
import { ensureDraftUnlocked, ensureUnlocked } from '../../forms/secrets/late.js';
import { formatTime } from '../../forms/wording.js';
import { t } from '../../i18n/translate.js';
import { truncate } from '../../terminal/width.js';
import { message } from '../../widgets/controls.js';
import { showDialog } from '../../widgets/dialog.js';
import type { App } from '../app.js';

const titleOf = ({ title }: StoredDraft) => truncate(title || t('(untitled)'), 60);

function draftsNotOpen({ panels }: App, document: Document): StoredDraft[] {
  return allDrafts(document).filter(({ id }) => !panels.both.some(({ editor }) => editor?.editing.draftId === id));
}

async function restore(app: App, document: Document, draft: StoredDraft): Promise<void> {
  const panel = app.panels.active.notePanel;
  if (panel.editor && !(await panel.editor.leave())) return;
  const open = (shown: StoredDraft) => {
    if (draft === lastDiscarded.get(document)) lastDiscarded.delete(document);
    return panel.openEditor(document, { draft: { ...shown, id: takeOverDraft(document, draft) } });
  };
  if (isOrphaned(document, draft)) {
    const plain = await ensureDraftUnlocked(app, draft);
    return plain ? open(withoutBase(plain)) : undefined;
  }
  const { origin } = draft;
  if ('note' in origin && panel.navigator.current?.note.id !== origin.note) {
    panel.jumpTo({ document, path: shortestPath(document, origin.note) });
  }
  if (!('note' in origin) || (await ensureUnlocked(app, document, origin.note))) await open(draft);
}

/** True if the user discards it. */
async function offer(app: App, document: Document, draft: StoredDraft): Promise<boolean> {
  const lines = [
    t('"{title}" has text that was typed {when} and never saved.', {
      title: titleOf(draft),
      when: formatTime(draft.time),
    }),
  ];
  if (draft.heldBy !== undefined) {
    const pid = String(draft.heldBy);
    lines.push(t('Another notex (process {pid}) may still be editing it. If both save, both texts are kept.', { pid }));
  }
  const answer = await showDialog(app, {
    title: t('Unsaved text'),
    controls: lines.map((line) => message(line)),
    buttons: [
      { label: t('Restore'), value: 'restore' },
      { label: t('Discard'), value: 'discard' },
      { label: t('Later'), value: null },
    ],
  });
  if (answer === 'restore') await restore(app, document, draft);
  if (answer !== 'discard') return false;
  if (draft === lastDiscarded.get(document)) lastDiscarded.delete(document);
  dismissDraft(document, draft);
  return true;
}

/** Offers each draft that a crash or a dropped connection has left, until one is taken up or put off. */
export async function offerDrafts(app: App, document: Document): Promise<void> {
  const drafts = document.isReadOnly ? [] : draftsNotOpen(app, document);
  if (drafts.some(({ heldBy }) => heldBy !== undefined))
    app.say(t('Another notex has unsaved text here: see Tools > Recover unsaved text.'));
  for (const draft of drafts) if (draft.heldBy === undefined && !(await offer(app, document, draft))) return;
}

async function pickDraft(app: App, drafts: readonly StoredDraft[]): Promise<StoredDraft | null> {
  const { matching, pick } = await import('../../widgets/picker.js');
  const items = drafts.map((draft) => {
    const when = formatTime(draft.time);
    const detail = draft.heldBy === undefined ? when : t('in another notex, {when}', { when });
    return { value: draft, label: titleOf(draft), detail };
  });
  return pick(app, {
    title: t('Unsaved text'),
    items: (typed) => matching(items, typed),
    hint: t('type to find a title'),
    empty: t('Nothing matches.'),
  });
}

/** On request, every draft can be had, and so can the text that the user last discarded. */
export async function recoverText(app: App): Promise<void> {
  const { document } = app.panels.active.navigator;
  const list = () => [lastDiscarded.get(document) ?? [], draftsNotOpen(app, document)].flat();
  if (list().length === 0) return app.say(t('There is no unsaved text to recover.'));
  document.requireWritable();
  for (let drafts = list(); drafts.length > 0; drafts = list()) {
    const draft = drafts.length === 1 ? drafts[0] : await pickDraft(app, drafts);
    if (!draft || !(await offer(app, document, draft))) return;
  }
}
