import { abandonedDrafts, dropDraft, isOrphaned, withoutBase, type StoredDraft } from '../../api/drafts.js';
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

/** Drafts left by a crash or a dropped connection, and not open in a panel. */
function draftsToOffer({ panels }: App, document: Document): StoredDraft[] {
  if (document.isReadOnly) return [];
  return abandonedDrafts(document).filter(
    ({ id }) => !panels.both.some(({ editor }) => editor?.editing.draftId === id),
  );
}

/** Offers each in turn, until one is taken up or put off. */
export async function offerDrafts(app: App, document: Document, drafts = draftsToOffer(app, document)): Promise<void> {
  for (const draft of drafts) {
    const text = t('"{title}" has text that was typed {when} and never saved.', {
      title: truncate(draft.title || t('(untitled)'), 60),
      when: formatTime(draft.time),
    });
    const answer = await showDialog(app, {
      title: t('Unsaved text'),
      controls: [message(text)],
      buttons: [
        { label: t('Restore'), value: 'restore' },
        { label: t('Discard'), value: 'discard' },
        { label: t('Later'), value: null },
      ],
    });
    if (answer !== null && draft === lastDiscarded.get(document)) lastDiscarded.delete(document);
    if (answer === 'discard') {
      dropDraft(document, draft.id);
      continue;
    }
    const panel = app.panels.active.notePanel;
    if (answer === null || (panel.editor && !(await panel.editor.leave()))) return;
    if (isOrphaned(document, draft)) {
      const plain = await ensureDraftUnlocked(app, draft);
      return plain ? panel.openEditor(document, { draft: withoutBase(plain) }) : undefined;
    }
    const { origin } = draft;
    if ('note' in origin && panel.navigator.current?.note.id !== origin.note) {
      panel.jumpTo({ document, path: shortestPath(document, origin.note) });
    }
    if ('note' in origin && !(await ensureUnlocked(app, document, origin.note))) return;
    return panel.openEditor(document, { draft });
  }
}

/** On request, the text that the user last discarded is offered too. */
export async function recoverText(app: App): Promise<void> {
  const { document } = app.panels.active.navigator;
  const discarded = lastDiscarded.get(document);
  const drafts = [...(discarded ? [discarded] : []), ...draftsToOffer(app, document)];
  if (drafts.length === 0) app.say(t('There is no unsaved text to recover.'));
  await offerDrafts(app, document, drafts);
}
