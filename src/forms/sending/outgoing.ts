import { readAttachmentOf } from '../../api/attachments.js';
import { readNote, resolveMention } from '../../api/notes.js';
import type { NoteSources, PlainNote } from '../../api/transfer/rendering.js';
import type { ListRow, Slot } from '../form.js';
import { contentsOf } from '../note/header.js';
import { titleById, titleOf } from '../wording.js';

export interface Outgoing {
  readonly note: PlainNote;
  readonly sources: NoteSources;
}

/** A note as the reader shows it. Every way of sending reads it here and nowhere else. */
export function readOutgoing(slot: Slot, row: ListRow): Outgoing {
  const { document } = row;
  const version = readNote(document, row.note.id);
  const { state, body } = version;
  return {
    note: {
      title: titleOf(document, row.note),
      date: state.date,
      tags: state.tags,
      tasks: state.tasks,
      attachments: state.attachments.map(({ name }) => name),
      body: (slot.unsavedText(document, row.note.id) ?? body.text()) || contentsOf(row),
    },
    sources: {
      mention(target) {
        const id = resolveMention(document, state.mentions, target);
        return id === undefined ? undefined : { title: titleById(document, id) };
      },
      attachment(name) {
        const file = state.attachments.find((attachment) => attachment.name === name);
        return file && readAttachmentOf(document, version, file);
      },
    },
  };
}
