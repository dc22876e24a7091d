import { spellMoment } from '../forms/wording.js';
import { t } from '../i18n/translate.js';
import type { Document } from '../store/document.js';
import { abandonedDrafts, dropDraft, type StoredDraft } from '../store/drafts.js';
import { shortestPath } from '../store/paths.js';
import { truncate } from '../terminal/width.js';
import { message } from '../widgets/controls.js';
import { showDialog } from '../widgets/dialog.js';
import type { Desk } from './desk.js';

/** Drafts left by a crash or a dropped connection, and not open in a panel. */
export function draftsToOffer({ panels }: Desk, document: Document): StoredDraft[] {
  if (document.isReadOnly) return [];
  return abandonedDrafts(document).filter(
    ({ id }) => !panels.both.some(({ editor }) => editor?.editing.draftId === id),
  );
}

/** Offers each in turn, until one is taken up or put off. */
export async function offerDrafts(desk: Desk, document: Document): Promise<void> {
  for (const draft of draftsToOffer(desk, document)) {
    const text = t('"{title}" has text that was typed {when} and never saved.', {
      title: truncate(draft.title || t('(untitled)'), 60),
      when: spellMoment(draft.time),
    });
    const answer = await showDialog(desk, {
      title: t('Unsaved text'),
      controls: [message(text)],
      buttons: [
        { label: t('Restore'), value: 'restore' },
        { label: t('Discard'), value: 'discard' },
        { label: t('Later'), value: null },
      ],
    });
    if (answer === 'discard') {
      dropDraft(document, draft.id);
      continue;
    }
    const panel = desk.panels.active.notePanel;
    if (answer === null || (panel.editor && !(await panel.editor.leave()))) return;
    const { origin } = draft;
    if ('note' in origin && panel.navigator.current?.note.id !== origin.note) {
      panel.jumpTo({ document, path: shortestPath(document, origin.note) });
    }
    return panel.openEditor(document, { draft });
  }
}
