import type { EditorState } from '@codemirror/state';
import { hasMark, type Mark, type Marks, restyled, type Restyling } from '../../markdown/marks.js';
import type { TextArea } from '../text-area/text-area.js';
import { editCommand } from './edit.js';
import { breakLine, marksBetweenWords, restyle, toggleStyle, typeStyled } from './styles.js';

const CLOSING_MARKS = /^(?:\*|~~|<\/\w+>)+/;
const LONGEST_CLOSING_MARKS = 40;

interface Stroke {
  readonly restyling: Restyling;
  /** The text as the pen left it. */
  readonly state: EditorState;
  /** Just after the first character typed with it, if one has been. */
  readonly since: number | null;
}

const cursorOf = ({ selection }: EditorState) => selection.main.head;
const restOf = (state: EditorState) => state.doc.length - cursorOf(state);

/**
 * Styles the selection or the word, and between words what is typed next. An empty pair of marks would not do for
 * that: `****` is a rule, `~~~~` starts code, and `**a **` is not bold.
 */
export class Pen {
  private stroke: Stroke | null = null;

  constructor(private readonly area: TextArea) {}

  /** Whether it is styling what is typed. That lasts through Backspace, until the cursor goes elsewhere. */
  get isDown(): boolean {
    return this.current !== null;
  }

  /** The styles that it gives. */
  get marks(): Marks {
    return restyled([], this.current?.restyling ?? new Map());
  }

  toggle(mark: Mark): boolean {
    const marks = this.isDown ? this.marks : marksBetweenWords(this.area.state);
    if (!marks) return this.area.run(toggleStyle(mark));
    return this.set(new Map([[mark.style, hasMark(marks, mark) ? null : mark]]));
  }

  set(changes: Restyling): boolean {
    const { area, current } = this;
    if (!current && !marksBetweenWords(area.state)) return area.run(restyle(changes));
    const restyling = new Map([...(current?.restyling ?? []), ...changes]);
    if (current?.since && restyled([], restyling).length === 0) {
      const cursor = cursorOf(area.state);
      const closing = CLOSING_MARKS.exec(area.state.sliceDoc(cursor, cursor + LONGEST_CLOSING_MARKS))?.[0] ?? '';
      area.move(() => ({ offset: cursor + closing.length }), false);
    }
    this.stroke = { restyling, state: area.state, since: null };
    return true;
  }

  type(text: string): void {
    const { area, current, marks } = this;
    if (!current) return area.type(text);
    // Blanks lie outside the marks until a word follows them.
    const cursor = cursorOf(area.state);
    const blanks = /\s*$/.exec(area.state.sliceDoc(Math.max(current.since ?? cursor, cursor - 100), cursor))?.[0] ?? '';
    area.run(typeStyled(text, current.restyling, cursor - blanks.length));
    const since = current.since ?? cursorOf(area.state);
    this.stroke = marks.length > 0 ? { ...current, state: area.state, since } : null;
  }

  /** Ends the styles together with the line. */
  newLine(): void {
    this.area.run(editCommand((edit) => breakLine(edit, '')));
    this.lift();
  }

  lift(): void {
    this.stroke = null;
  }

  private get current(): Stroke | null {
    const { state } = this.area;
    const { stroke } = this;
    if (!stroke || stroke.state === state) return stroke;
    const isThere = state.selection.main.empty && restOf(state) === restOf(stroke.state);
    if (!isThere || cursorOf(state) < (stroke.since ?? cursorOf(stroke.state))) this.lift();
    return this.stroke;
  }
}
