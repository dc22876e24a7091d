import { resolutionsOf, resolveConflict, sidesOf } from '../../api/history.js';
import { readNote } from '../../api/notes.js';
import type { Document } from '../../api/workspace.js';
import { formatAuthor } from '../../i18n/authors.js';
import { t } from '../../i18n/translate.js';
import { readSide, type Author } from '../../model/merge/marks.js';
import { newBody, type NoteId, type Snapshot } from '../../model/note/note.js';
import type { Canvas } from '../../terminal/canvas.js';
import type { InputEvent } from '../../terminal/events.js';
import { drawFrame } from '../../widgets/frame.js';
import type { Close, Overlay } from '../../widgets/overlay.js';
import { ScrolledLines } from '../../widgets/pager.js';
import { drawKeyHints } from '../../widgets/picker.js';
import { reportDone } from '../arranging/chosen.js';
import type { Host } from '../form.js';
import { sideBySide } from '../note/differences.js';
import { ensureUnlocked } from '../secrets/notes.js';
import { formatTime, shortTitle } from '../wording.js';

type Answer = 'first' | 'second' | 'both' | 'edit';

/** The two versions in two panels that scroll together, with what differs marked. */
class ConflictWindow implements Overlay {
  private side: 0 | 1 = 0;
  private readonly panels: readonly ScrolledLines[];

  constructor(
    private readonly title: string,
    versions: readonly [Snapshot, Snapshot],
    private readonly sides: readonly (readonly Author[])[],
    private readonly close: Close<Answer>,
  ) {
    this.panels = [0, 1].map((side) => new ScrolledLines((width) => sideBySide(...versions, width)[side] ?? []));
  }

  draw(screen: Canvas): void {
    const { width, height } = screen;
    const half = Math.floor(width / 2);
    screen.hideCursor();
    screen.sub(0, 1, width, height - 1).fill();
    this.panels.forEach((lines, side) => {
      const frame = screen.sub(side * half, 1, half, height - 3);
      lines.draw(frame.sub(1, 1, half - 2, frame.height - 2));
      const corner = side === 0 ? t('One version') : t('Another version');
      const authors = (this.sides[side] ?? []).map((author) => formatAuthor(author, formatTime));
      const footer = [...authors, lines.position].filter(Boolean).join(' · ');
      drawFrame(frame, side === this.side, { title: this.title, corner, footer });
    });
    screen.text(1, height - 2, t('Tab chooses a version. The other stays in the history.'));
    drawKeyHints(screen.sub(1, height - 1, width, 1), [
      { key: 'Enter', label: t('Keep this one') },
      { key: 'B', label: t('Keep both') },
      { key: 'F4', label: t('Edit') },
      { key: 'Esc', label: t('Later') },
    ]);
  }

  input(event: InputEvent): void {
    const chord = event.type === 'key' ? event.chord : '';
    if (['Esc', 'F10', 'Ctrl-C'].includes(chord)) this.close(null);
    else if (chord === 'Enter') this.close(this.side === 0 ? 'first' : 'second');
    else if (chord === 'B' || chord === 'F4') this.close(chord === 'B' ? 'both' : 'edit');
    else if (['Tab', 'Left', 'Right'].includes(chord))
      this.side = chord === 'Left' || (chord === 'Tab' && this.side === 1) ? 0 : 1;
    else for (const lines of this.panels) lines.input(event);
  }
}

export async function showConflict(host: Host, document: Document, id: NoteId): Promise<unknown> {
  document.requireWritable();
  if (!(await ensureUnlocked(host, document, id))) return undefined;
  const note = readNote(document, id);
  const ways = resolutionsOf(document, note);
  const shown = ({ state }: Snapshot, side: 0 | 1) => ({ state, body: newBody(readSide(note.body.text(), side)) });
  const versions = [shown(ways.first, 0), shown(ways.second, 1)] as const;
  const answer = await host.show<Answer>(
    (close) => new ConflictWindow(shortTitle(document, id), versions, sidesOf(document, note), close),
  );
  if (answer === null || answer === 'edit') return answer && host.runNamed('note.edit');
  await host.withProgress(t('Saving'), (progress) => resolveConflict(document, note, ways[answer], progress));
  // Of three versions, two are left.
  if (ways[answer].state.conflict) return showConflict(host, document, id);
  return reportDone(host, t('The conflict is settled.'));
}
