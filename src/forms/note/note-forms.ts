import { isLocked, type Revision } from '../../api/notes.js';
import { t } from '../../i18n/translate.js';
import type { ViewContent } from '../../widgets/markdown/view.js';
import { withAttachments } from '../attachments/blocks-view.js';
import { figuresOf } from '../attachments/pictures.js';
import type { Host, ListRow } from '../form.js';
import { cardOf } from './card.js';
import { contentsOf, headerOf } from './header.js';

/** The note that a reader has before it. */
export interface Reading {
  readonly row: ListRow;
  readonly revision: Revision;
  /** Its text as it stands in the other panel's editor. */
  readonly unsaved: string | undefined;
}

export interface NoteForm {
  /** In English. */
  readonly label: string;
  contentOf(reading: Reading, host: Host): Omit<ViewContent, 'mentionTitle'>;
}

function textOf({ row, revision, unsaved }: Reading): Omit<ViewContent, 'mentionTitle'> {
  return { header: headerOf(row), body: (unsaved ?? revision.body.text()) || contentsOf(row) };
}

function blocksOf(reading: Reading, host: Host): Omit<ViewContent, 'mentionTitle'> {
  const { header, body } = textOf(reading);
  const { note, state } = reading.revision;
  const figureOf = figuresOf({ host, document: reading.row.document, note }, state.attachments);
  return { header, body: withAttachments(body, state.attachments), figureOf };
}

/** The ways to look at one note, in the order in which F3 takes them. */
export const NOTE_FORM_KINDS = ['text', 'blocks', 'card'] as const;
export type NoteFormKind = (typeof NOTE_FORM_KINDS)[number];

export const NOTE_FORMS: Record<NoteFormKind, NoteForm> = {
  text: { label: 'Text', contentOf: textOf },
  blocks: { label: 'Blocks', contentOf: blocksOf },
  card: {
    label: 'Card',
    contentOf: ({ row, revision }) => ({ header: [headerOf(row)[0] ?? [], []], body: cardOf(row.document, revision) }),
  },
};

export function contentOf(kind: NoteFormKind, reading: Reading, host: Host): ReturnType<NoteForm['contentOf']> {
  if (kind === 'card' || !isLocked(reading.revision)) return NOTE_FORMS[kind].contentOf(reading, host);
  return { header: headerOf(reading.row), body: `🔒 ${t('This note is encrypted. **Enter** unlocks it.')}` };
}
