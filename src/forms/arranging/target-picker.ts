import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import { contains, type Canvas } from '../../terminal/canvas.js';
import type { InputEvent, KeyEvent, MouseEvent } from '../../terminal/events.js';
import { truncate } from '../../terminal/width.js';
import { drawWindow } from '../../widgets/frame.js';
import { isClick, NOWHERE, wheelRows, type Close, type Overlay } from '../../widgets/overlay.js';
import { drawKeyHints } from '../../widgets/picker.js';
import { theme } from '../../widgets/theme.js';
import { moveByKey } from '../../widgets/virtual-list.js';
import { pickDocument } from '../documents/quick-picker.js';
import type { Place, Slot } from '../form.js';
import { Ticks } from '../lists/marks.js';
import { TreeForm } from '../lists/tree.js';
import { NOTE_PICKER_SIZE, pickNote } from '../pick-note.js';

/** A list in some document. */
export interface ListAddress {
  readonly document: Document;
  readonly list: NoteId;
}

/** A tree in a window, headed by the top list. The note under the cursor is the one whose list is meant. */
class TargetPicker implements Overlay {
  private tree: TreeForm;
  private isOnTop = false;
  private bounds = NOWHERE;

  constructor(
    private readonly slot: Slot,
    private readonly title: string,
    start: Place,
    private readonly close: Close<ListAddress>,
  ) {
    this.tree = this.treeAt(start);
  }

  draw(screen: Canvas): void {
    const { tree, isOnTop } = this;
    const canvas = drawWindow(screen, NOTE_PICKER_SIZE.width, NOTE_PICKER_SIZE.height, {
      title: this.title,
      footer: t('type to find a title'),
    });
    this.bounds = canvas.bounds;
    const top = canvas.row(0, isOnTop ? theme.cursor : undefined).fill();
    top.text(1, 0, truncate(t('{name} (top list)', { name: tree.document.name }), top.width - 1), { bold: true });
    tree.drawRows(canvas.sub(0, 1, canvas.width, canvas.height - 2), isOnTop ? undefined : theme.cursor);
    drawKeyHints(canvas.row(canvas.height - 1), [
      { key: 'Enter', label: t('Choose') },
      { key: 'Right', label: t('Open') },
      { key: 'Ctrl-O', label: t('Other document') },
    ]);
  }

  input(event: InputEvent): unknown {
    if (event.type === 'mouse') return this.mouse(event);
    return event.type === 'paste' || event.text?.trim() ? this.find(event.text ?? '') : this.key(event);
  }

  private treeAt(place: Place): TreeForm {
    const context = { slot: this.slot, ticks: new Ticks(), commandsOf: () => [], mouse: () => undefined };
    const tree = new TreeForm(context, place.document);
    tree.goTo(place);
    this.isOnTop = place.path.length < 2;
    return tree;
  }

  private take(): void {
    const { document, current } = this.tree;
    this.close({ document, list: this.isOnTop || !current ? ROOT : current.note.id });
  }

  private key({ chord }: KeyEvent): unknown {
    const { tree } = this;
    if (chord === 'Enter') this.take();
    else if (['Esc', 'F10', 'Ctrl-C'].includes(chord)) this.close(null);
    else if (chord === 'Ctrl-O') return this.changeDocument();
    else if (this.isOnTop && (chord === 'Down' || chord === 'Right')) this.isOnTop = tree.current === null;
    else if (chord === 'Right') tree.forward();
    else if (chord === 'Left') this.back();
    else if (chord === 'Up') this.isOnTop ||= !tree.list.moveBy(-1);
    else if (moveByKey(tree.list, chord)) this.isOnTop = chord === 'Home' || tree.current === null;
    return undefined;
  }

  /** From a closed note of the top list, the way back leads to the top list itself. */
  private back(): void {
    const { tree } = this;
    if (tree.sortedList === ROOT && 'parent' in tree.destination && tree.destination.parent === ROOT)
      this.isOnTop = true;
    else if (!this.isOnTop) tree.back();
  }

  private mouse(event: MouseEvent): void {
    const { tree } = this;
    const line = event.y - this.bounds.y - 1;
    if (wheelRows(event) !== 0) tree.list.moveBy(wheelRows(event));
    if (!isClick(event) || !contains(this.bounds, event) || (line >= 0 && !tree.list.pointAt(line))) return;
    this.isOnTop = line < 0;
    if (event.double) this.take();
    else if (!this.isOnTop && tree.current?.note.children) tree.enter();
  }

  private async find(typed: string): Promise<void> {
    const { document } = this.tree;
    const list = await pickNote(this.slot.host, document, this.title, typed.trim());
    if (list !== null) this.close({ document, list });
  }

  private async changeDocument(): Promise<void> {
    const document = await pickDocument(this.slot.host, this.tree.document);
    if (document) this.tree = this.treeAt({ document, path: [ROOT] });
  }
}

export function pickTarget(slot: Slot, title: string): Promise<ListAddress | null> {
  const { document, path, isInside } = slot.navigator.place;
  const start = { document, path: isInside ? path : path.slice(0, -1) };
  return slot.host.show<ListAddress>((close) => new TargetPicker(slot, title, start, close));
}

/** A note of another document, or its top list for all of it. */
export function pickBranch(slot: Slot, title: string, document: Document): Promise<ListAddress | null> {
  return slot.host.show<ListAddress>((close) => new TargetPicker(slot, title, { document, path: [ROOT] }, close));
}
