import { history, isolateHistory } from '@codemirror/commands';
import {
  EditorState,
  type SelectionRange,
  type StateCommand,
  Transaction,
  type TransactionSpec,
} from '@codemirror/state';
import { fold, type Range } from '../../model/text/fold.js';
import type { TextChange } from '../../model/text/text-change.js';
import type { Canvas } from '../../terminal/canvas.js';
import type { MouseEvent } from '../../terminal/events.js';
import { wheelRows } from '../overlay.js';
import { type Direction, snap, snapOutward, splitGraphemes, wordAt } from './boundaries.js';
import { changesBetween, mapNearby, UnsavedChanges } from './changes.js';
import { fenceBefore } from './fences.js';
import { hitBefore, hitFrom, hitsIn, isSelectedHit, replacements } from './find.js';
import type { Cursor, Motion } from './motions.js';
import { paint } from './paint.js';
import { RopeText } from './rope-text.js';
import { ropeOf } from './rope.js';
import { Viewport } from './viewport.js';

/** Further along a line, the column counts UTF-16 units, since it is shown on every frame. */
const EXACT_COLUMNS = 4096;
const OWN_UNDO_STEP = isolateHistory.of('full');

/** The text editor: soft wrap, selection, undo, find and replace, and live Markdown styling. */
export class TextArea {
  private current: EditorState;
  private cursor: Cursor = { offset: 0 };
  private readonly viewport: Viewport;
  private unsaved: UnsavedChanges;
  private wholeText: string | null;
  private term = '';
  private isDragging = false;
  /** Where typing goes on, if not at the cursor: half a flag, say, has joined the grapheme after it. */
  private typingOffset: number | null = null;

  constructor(
    text: string,
    private readonly onChange: () => void,
  ) {
    const extensions = [history({ minDepth: Infinity }), EditorState.lineSeparator.of('\n')];
    this.current = EditorState.create({ doc: new RopeText(ropeOf(text)), extensions });
    this.wholeText = text;
    const { doc } = this.current;
    this.viewport = new Viewport(doc);
    this.unsaved = new UnsavedChanges(doc);
    // Reads the fences now, so that no key has to wait for it.
    fenceBefore(doc, doc.length);
  }

  /** Reading the `text` of a line copies it, so what runs on every key uses `sliceDoc` on the part that it needs. */
  get state(): EditorState {
    return this.current;
  }

  run(command: StateCommand): boolean {
    return command({ state: this.current, dispatch: (transaction) => this.apply(transaction) });
  }

  get text(): string {
    return (this.wholeText ??= this.current.doc.toString());
  }

  get length(): number {
    return this.current.doc.length;
  }

  get isChanged(): boolean {
    return this.unsaved.exist;
  }

  changesSinceSaved(): TextChange[] {
    return this.unsaved.list();
  }

  markSaved(): void {
    this.unsaved = new UnsavedChanges(this.current.doc);
    // Typing on must not join the step before, or undo could not stop at the saved text.
    this.current = this.current.update({ annotations: OWN_UNDO_STEP }).state;
  }

  /** One undo step, which keeps the cursor near where it was. */
  replaceText(text: string): void {
    this.changeAround(changesBetween(this.text, text));
  }

  type(text: string): void {
    const offset = this.typingOffset;
    const range = offset === null ? this.selection : { from: offset, to: offset };
    // A new line starts an undo step.
    this.replace(range, text, { userEvent: text === '\n' ? 'input' : 'input.type' });
  }

  paste(text: string): void {
    this.replace(this.selection, text, { annotations: OWN_UNDO_STEP });
  }

  get hasSelection(): boolean {
    return !this.selection.empty;
  }

  selectedText(): string {
    return this.current.sliceDoc(this.selection.from, this.selection.to);
  }

  move(motion: Motion, selects: boolean): void {
    const dropped = this.hasSelection && !selects ? this.selection : undefined;
    const cursor = motion(this.cursor, this.viewport, dropped);
    this.select(selects ? this.selection.anchor : cursor.offset, cursor.offset);
    this.cursor = cursor;
  }

  /** Deletes the selection, or else as far as `motion` goes. */
  erase(motion: Motion): void {
    const ends = [
      this.cursor.offset,
      this.hasSelection ? this.selection.anchor : motion(this.cursor, this.viewport).offset,
    ];
    this.replace({ from: Math.min(...ends), to: Math.max(...ends) }, '', { userEvent: 'delete' });
  }

  /** If the place is off screen, it comes into view near the top. */
  moveTo(offset: number): void {
    this.move(() => ({ offset: snap(this.current.doc, offset, -1) }), false);
    this.viewport.jumpToCursor();
  }

  get onFirstRow(): boolean {
    return this.viewport.layout.rowAt(this.cursor).from === 0;
  }

  /** `line:column`, both from 1. */
  get position(): string {
    const { offset } = this.cursor;
    const line = this.current.doc.lineAt(offset);
    const counted = Math.min(offset, line.from + EXACT_COLUMNS);
    return `${line.number}:${splitGraphemes(this.current.sliceDoc(line.from, counted)).length + offset - counted + 1}`;
  }

  draw(canvas: Canvas, focused: boolean): void {
    if (canvas.width === 0 || canvas.height === 0) return;
    const { viewport, cursor } = this;
    viewport.resize(canvas.width, canvas.height);
    const rows = viewport.rowsFrom(viewport.topRow(cursor));
    paint(canvas, this.current.doc, rows, this.selection, this.term);
    if (!focused) return;
    const row = viewport.layout.rowAt(cursor);
    const x = Math.min(viewport.layout.columnAt(row, cursor.offset), canvas.width - 1);
    const y = rows.findIndex(({ from }) => from === row.from);
    if (y >= 0) canvas.showCursor(x, y);
  }

  mouse(event: MouseEvent): void {
    const { action, button, x, y, shift, double } = event;
    const { viewport } = this;
    const toPointer: Motion = (cursor, { layout }) => layout.placeAt(layout.step(viewport.topRow(cursor), y), x);
    if (wheelRows(event) !== 0) viewport.scroll(this.cursor, wheelRows(event));
    else if (action === 'release') this.isDragging = false;
    else if (action === 'drag') {
      if (this.isDragging) this.move(toPointer, true);
    } else if (button === 'left') {
      this.move(toPointer, shift);
      this.isDragging = !double;
      if (double) {
        const { from, to } = wordAt(this.current.doc, this.cursor.offset);
        this.select(from, to);
      }
    }
  }

  /** Sets the text to find, whatever its case and diacritics. `''` clears it. */
  highlight(query: string): void {
    this.term = fold(query);
  }

  /** Selects the next hit, wrapping round. With `fromSelectionStart`, a hit that starts there counts as the next. */
  findNext(direction: Direction, fromSelectionStart = false): boolean {
    const { doc } = this.current;
    const { from, to } = this.selection;
    const hit =
      direction > 0
        ? hitFrom(doc, this.term, fromSelectionStart ? from : to)
        : hitBefore(doc, this.term, fromSelectionStart ? snap(doc, from + 1, 1) : from);
    if (!hit) return false;
    const whole = snapOutward(doc, hit);
    this.select(whole.from, whole.to);
    this.viewport.jumpToCursor();
    return true;
  }

  /** Replaces the selected hit, if a hit is selected, and in any case selects the next. */
  replaceCurrent(replacement: string): boolean {
    const { doc } = this.current;
    const hit = hitsIn(doc, this.term, this.selection.from, this.selection.to).next().value;
    const isReplaced = hit !== undefined && isSelectedHit(doc, hit, this.selection);
    if (isReplaced) this.replace(hit, replacement, { annotations: OWN_UNDO_STEP });
    this.findNext(1, !isReplaced);
    return isReplaced;
  }

  replaceAll(replacement: string): number {
    const { doc } = this.current;
    const hits = [...hitsIn(doc, this.term, 0, doc.length)];
    this.changeAround(replacements(doc, hits, replacement));
    return hits.length;
  }

  private get selection(): SelectionRange {
    return this.current.selection.main;
  }

  private select(anchor: number, head: number): void {
    this.apply(this.current.update({ selection: { anchor, head }, userEvent: 'select' }));
  }

  private replace({ from, to }: Range, insert: string, spec: TransactionSpec): void {
    const selection = { anchor: from + insert.length };
    this.apply(this.current.update({ ...spec, changes: { from, to, insert }, selection }));
  }

  private changeAround(list: readonly TextChange[]): void {
    if (list.length === 0) return;
    const changes = this.current.changes(list);
    const selection = { anchor: mapNearby(changes, this.cursor.offset) };
    this.apply(this.current.update({ changes, selection, annotations: OWN_UNDO_STEP }));
  }

  private apply(transaction: Transaction): void {
    const { state, changes, docChanged } = transaction;
    this.current = withWholeGraphemes(state);
    this.cursor = { offset: this.selection.head };
    this.typingOffset =
      this.current !== state && transaction.isUserEvent('input.type') ? state.selection.main.head : null;
    this.viewport.followCursor();
    if (!docChanged) return;
    this.wholeText = null;
    this.viewport.update(state.doc, changes);
    this.unsaved.add(changes, state.doc);
    this.onChange();
  }
}

/** An edit can join two graphemes round the cursor, and other commands know less about them than the terminal does. */
function withWholeGraphemes(state: EditorState): EditorState {
  const { anchor, head } = state.selection.main;
  const selection = { anchor: snap(state.doc, anchor, 1), head: snap(state.doc, head, 1) };
  if (selection.anchor === anchor && selection.head === head) return state;
  return state.update({ selection, annotations: Transaction.addToHistory.of(false) }).state;
}
