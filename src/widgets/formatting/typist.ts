import { undo } from '@codemirror/commands';
import type { EditorState, StateCommand, Text } from '@codemirror/state';
import type { TextArea } from '../text-area/text-area.js';
import { editCommand } from './edit.js';
import { Line } from './lines.js';
import { continueList, isInItemText } from './lists.js';
import { Pen } from './pen.js';
import { isWithinStyle } from './styles.js';

const LONGEST_MARKER = 40;

/**
 * Typing, with styles and lists that go on. A terminal without bracketed paste sends a paste as keys, which must arrive
 * exactly; they differ from the user's own in that no frame is drawn between them.
 */
export class Typist {
  readonly pen: Pen;
  private seen: Text;
  /** The text just after Enter last went on with a list. */
  private continued: EditorState | null = null;

  constructor(readonly area: TextArea) {
    this.pen = new Pen(area);
    this.seen = area.state.doc;
  }

  /** Whether the text is as it was last drawn. */
  get isSeen(): boolean {
    return this.seen === this.area.state.doc;
  }

  markSeen(): void {
    this.seen = this.area.state.doc;
  }

  /** Whether Enter has more to do than type a line break. */
  get handlesEnter(): boolean {
    const { state } = this.area;
    return this.pen.isDown || this.followsEnterAtOnce || (this.isSeen && (isInItemText(state) || isWithinStyle(state)));
  }

  enter(): void {
    const { area, pen } = this;
    if (this.followsEnterAtOnce) this.type('\n');
    else if (this.isSeen && isInItemText(area.state)) {
      pen.lift();
      if (area.run(continueList)) this.continued = area.state;
    } else pen.newLine();
  }

  type(text: string): void {
    if (this.followsEnterAtOnce) {
      this.area.run(undo);
      this.area.type('\n');
    }
    this.pen.type(text);
    if (text === ' ') this.dropRepeatedMarker();
  }

  run(command: StateCommand): boolean {
    this.pen.lift();
    return this.area.run(command);
  }

  private get followsEnterAtOnce(): boolean {
    return !this.isSeen && this.continued === this.area.state;
  }

  /** A marker typed out of habit, or sent slowly, takes the place of the one that Enter made. */
  private dropRepeatedMarker(): void {
    const { continued } = this;
    if (!continued) return;
    const { doc, selection } = this.area.state;
    const start = continued.selection.main.head;
    const length = selection.main.head - start;
    if (length > LONGEST_MARKER || doc.length - continued.doc.length !== length) return void (this.continued = null);
    const line = Line.at(continued.doc, start);
    const typed = doc.sliceString(start, start + length);
    if (!line.marker || typed.trim() !== (line.quote + line.indent + line.marker).trim()) return;
    this.continued = null;
    // Without an indent of its own, the marker stays at the level of the list.
    const from = typed === line.marker ? line.markerFrom : line.from;
    this.area.run(editCommand((edit) => edit.change({ from, to: start }), true));
  }
}
