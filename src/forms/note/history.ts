import { deviceOfVersion, restoreVersion, versionsOf } from '../../api/history.js';
import type { Revision } from '../../api/notes.js';
import type { Document } from '../../api/workspace.js';
import { formatAuthor } from '../../i18n/authors.js';
import { t } from '../../i18n/translate.js';
import type { NoteId } from '../../model/note/note.js';
import { contains, type Canvas } from '../../terminal/canvas.js';
import type { InputEvent } from '../../terminal/events.js';
import { truncate } from '../../terminal/width.js';
import { drawWindow } from '../../widgets/frame.js';
import { isClick, NOWHERE, type Close, type Overlay } from '../../widgets/overlay.js';
import { ScrolledLines } from '../../widgets/pager.js';
import { drawKeyHints } from '../../widgets/picker.js';
import { theme } from '../../widgets/theme.js';
import { arraySource, moveByKey, VirtualList } from '../../widgets/virtual-list.js';
import { reportDone } from '../arranging/chosen.js';
import type { Host } from '../form.js';
import { formatTime, shortTitle } from '../wording.js';
import { differenceLines, firstChange, wholeLines } from './differences.js';

const LIST_WIDTH = 27;
const VIEWS = ['made', 'toNow', 'whole'] as const;

/** A note's versions on the left, and what the chosen one changed on the right. */
class HistoryWindow implements Overlay {
  private readonly list = new VirtualList(arraySource(() => this.versions));
  private view: (typeof VIEWS)[number] = 'made';
  private lines = this.linesFor();
  private listBounds = NOWHERE;

  constructor(
    private readonly title: string,
    private readonly versions: readonly Revision[],
    private readonly deviceOf: (version: Revision) => string | null,
    private readonly close: Close<Revision>,
  ) {
    this.list.select(null);
  }

  draw(screen: Canvas): void {
    const canvas = drawWindow(screen, 130, 50, { title: this.title });
    const body = canvas.sub(0, 0, canvas.width, canvas.height - 1);
    const column = body.sub(0, 0, LIST_WIDTH, body.height);
    this.listBounds = column.bounds;
    this.list.resize(column.height);
    this.list.rows.forEach((version, y) => {
      const line = column.row(y, version === this.list.current ? theme.cursor : undefined).fill();
      const end = 2 + line.text(1, 0, formatTime(version.time));
      const change = firstChange(this.versions[this.versions.indexOf(version) + 1], version);
      line.text(end, 0, truncate(change, LIST_WIDTH - end), version === this.list.current ? undefined : theme.muted);
    });
    body.sub(LIST_WIDTH, 0, 1, body.height).fill(theme.border, '│');

    const text = body.sub(LIST_WIDTH + 2, 0, body.width, body.height);
    const { current } = this.list;
    const device = current && this.deviceOf(current);
    const top = device ? 2 : 1;
    if (device) text.text(0, 1, formatAuthor({ device, time: current.time }, formatTime), theme.muted);
    this.lines.draw(text.sub(0, top, text.width, text.height - top));
    const heading = {
      made: t('What this version changed'),
      toNow: t('What restoring it would change'),
      whole: t('The whole version'),
    };
    text.spans(0, 0, [
      { text: heading[this.view], style: theme.heading3 },
      { text: `  ${this.lines.position}`, style: theme.muted },
    ]);
    drawKeyHints(canvas.row(canvas.height - 1), [
      { key: 'Enter', label: t('Restore') },
      { key: 'Tab', label: t('Other view') },
      { key: 'PageDown', label: t('Scroll') },
      { key: 'Esc', label: t('Close') },
    ]);
  }

  input(event: InputEvent): void {
    const { list, view } = this;
    const { current } = list;
    const chord = event.type === 'key' ? event.chord : '';
    if (['Esc', 'F10', 'Ctrl-C'].includes(chord)) this.close(null);
    else if (chord === 'Enter') this.close(current);
    else if (chord === 'Tab') this.view = VIEWS[(VIEWS.indexOf(view) + 1) % VIEWS.length] ?? view;
    else if (event.type === 'mouse' && isClick(event) && contains(this.listBounds, event)) {
      list.pointAt(event.y - this.listBounds.y);
    } else if (chord.startsWith('Page') || !moveByKey(list, chord)) this.lines.input(event);
    if (list.current !== current || this.view !== view) this.lines = this.linesFor();
  }

  private linesFor(): ScrolledLines {
    return new ScrolledLines((width) => {
      const { versions, view } = this;
      const { current } = this.list;
      if (!current) return [];
      if (view === 'whole') return wholeLines(current, width);
      return differenceLines(versions[view === 'made' ? versions.indexOf(current) + 1 : 0], current, width);
    });
  }
}

export async function showHistory(host: Host, document: Document, id: NoteId): Promise<void> {
  const versions = versionsOf(document, id);
  const title = t('History of "{title}"', { title: shortTitle(document, id) });
  const chosen = await host.show<Revision>(
    (close) => new HistoryWindow(title, versions, (version) => deviceOfVersion(document, version), close),
  );
  if (!chosen) return;
  if (chosen === versions[0]) return host.say(t('That is the present version.'));
  await host.withProgress(t('Restoring'), (progress) => restoreVersion(document, id, chosen.id, progress));
  reportDone(host, t('Restored the version of {when}.', { when: formatTime(chosen.time) }));
}
