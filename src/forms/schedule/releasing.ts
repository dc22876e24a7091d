import { releaseOverdue } from '../../api/events.js';
import { findRow } from '../../api/lists.js';
import type { Document } from '../../api/workspace.js';
import { releaseMessage } from '../../i18n/events.js';
import { t } from '../../i18n/translate.js';
import type { NoteId } from '../../model/note/note.js';
import type { Occurrence } from '../../model/time/event-time.js';
import type { Host } from '../form.js';

/** Says what was released, and when the event comes next. */
export function reportReleased(host: Host, document: Document, id: NoteId, released: readonly Occurrence[]): void {
  host.say(releaseMessage(released, findRow(document, id)?.due), 'good');
}

export async function releaseAllOverdue(host: Host, document: Document, id: NoteId): Promise<void> {
  const released = await host.withProgress(t('Saving'), (progress) => releaseOverdue(document, id, progress));
  reportReleased(host, document, id, released);
}
