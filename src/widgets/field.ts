import { bind, commandFor, type CommandGroup } from '../keymap/command.js';
import type { Canvas } from '../terminal/canvas.js';
import type { InputEvent, MouseEvent } from '../terminal/events.js';
import type { Style } from '../terminal/style.js';
import { graphemes, graphemeWidth, truncate } from '../terminal/width.js';
import { isClick } from './overlay.js';
import { theme } from './theme.js';

const IN_WORD = /[\p{L}\p{N}]/u;

export interface FieldLook {
  readonly style?: Style;
  /** Shown while the field is empty. */
  readonly hint?: string;
}

/** One line of editable text. Positions count graphemes. */
export class Field {
  /** For a password: shows dots, and gives nothing to copy. */
  isSecret = false;
  private parts: string[];
  private head: number;
  private anchor: number;
  private firstShown = 0;
  private readonly earlier: string[] = [];

  constructor(
    text = '',
    private readonly onChange: () => void = () => undefined,
  ) {
    this.parts = graphemes(text);
    this.head = this.anchor = this.parts.length;
  }

  get text(): string {
    return this.parts.join('');
  }

  /** Replaces the text without calling `onChange`. */
  set text(text: string) {
    if (text === this.text) return;
    this.parts = graphemes(text);
    this.head = this.anchor = this.parts.length;
  }

  get cursor(): number {
    return this.head;
  }

  get hasSelection(): boolean {
    return this.head !== this.anchor;
  }

  selectedText(): string {
    return this.isSecret ? '' : this.parts.slice(...this.range).join('');
  }

  selectAll(): this {
    [this.anchor, this.head] = [0, this.parts.length];
    return this;
  }

  type(text: string): void {
    const [from, to] = this.range;
    if (text === '' && from === to) return;
    const before = this.parts.slice(0, from).join('') + text;
    this.earlier.push(this.text);
    // Split afresh, since what was typed may join its neighbours.
    this.parts = graphemes(before + this.parts.slice(to).join(''));
    this.moveTo(graphemes(before).length, false);
    this.onChange();
  }

  paste(text: string): void {
    this.type(text.replace(/\n+$/, '').replace(/[\n\t]+/g, ' '));
  }

  undo(): void {
    this.text = this.earlier.pop() ?? this.text;
    this.onChange();
  }

  moveTo(position: number, selects: boolean): void {
    this.head = Math.max(0, Math.min(position, this.parts.length));
    if (!selects) this.anchor = this.head;
  }

  /** Deletes the selection, or else as far as `position`. */
  eraseTo(position: number): void {
    if (!this.hasSelection) this.moveTo(position, true);
    this.type('');
  }

  wordEdge(direction: 1 | -1): number {
    let at = this.head;
    const next = () => this.parts[direction > 0 ? at : at - 1];
    while (next() !== undefined && !IN_WORD.test(next() ?? '')) at += direction;
    while (IN_WORD.test(next() ?? '')) at += direction;
    return at;
  }

  /** For a field outside the command table, as in a dialog. False when the event means nothing to it. */
  input(event: InputEvent): boolean {
    if (event.type === 'paste') this.paste(event.text);
    else if (event.type === 'mouse') this.mouse(event);
    else {
      const command = commandFor(bind(fieldCommands, this), event.chord);
      if (command) command.run();
      else if (event.text === undefined) return false;
      else this.type(event.text);
    }
    return true;
  }

  mouse(event: MouseEvent): void {
    if (!isClick(event) && event.action !== 'drag') return;
    let at = this.firstShown;
    for (let x = 0; at < this.parts.length && x < event.x; at++) x += graphemeWidth(this.parts[at] ?? '');
    if (event.double) this.selectAll();
    else this.moveTo(at, event.action === 'drag');
  }

  draw(canvas: Canvas, focused: boolean, { style, hint }: FieldLook = {}): void {
    const line = canvas.row(0, style ?? (focused ? theme.field : undefined)).fill();
    // Only the field with the focus has a background, or those in a column would run together.
    if (!style && !focused && !hint && this.parts.length === 0) line.fill(theme.border, '·');
    if (hint && this.parts.length === 0) {
      // Some terminals cannot dim their default colour.
      line.text(0, 0, truncate(hint, line.width), {
        bold: false,
        ...(focused && !style ? { dim: true } : theme.muted),
      });
    }
    this.firstShown = focused ? this.scrolledTo(line.width) : 0;
    const [from, to] = this.range;
    for (let at = this.firstShown, x = 0; at <= this.parts.length && x < line.width; at++) {
      if (focused && at === this.head) line.showCursor(x, 0);
      const part = this.parts[at] ?? '';
      x = line.text(
        x,
        0,
        this.isSecret && part !== '' ? '•' : part,
        focused && at >= from && at < to ? theme.selection : undefined,
      );
    }
  }

  private get range(): [number, number] {
    return [Math.min(this.anchor, this.head), Math.max(this.anchor, this.head)];
  }

  /** The first grapheme to show, so that the cursor is in view and no room is wasted at the end. */
  private scrolledTo(width: number): number {
    const earliestWith = (position: number) => {
      let first = position;
      for (let used = 1; first > 0 && (used += graphemeWidth(this.parts[first - 1] ?? '')) <= width;) first--;
      return first;
    };
    return Math.max(earliestWith(this.head), Math.min(this.firstShown, this.head, earliestWith(this.parts.length)));
  }
}

type Target = (field: Field) => number;

const MOTIONS: readonly (readonly [id: string, key: string, label: string, selecting: string, target: Target])[] = [
  ['left', 'Left', 'Left', 'Select left', (field) => field.cursor - 1],
  ['right', 'Right', 'Right', 'Select right', (field) => field.cursor + 1],
  ['wordLeft', 'Ctrl-Left', 'Word left', 'Select a word left', (field) => field.wordEdge(-1)],
  ['wordRight', 'Ctrl-Right', 'Word right', 'Select a word right', (field) => field.wordEdge(1)],
  ['start', 'Home', 'Start of the line', 'Select to the start of the line', () => 0],
  ['end', 'End', 'End of the line', 'Select to the end of the line', () => Infinity],
];

export const fieldCommands: CommandGroup<Field> = {
  title: 'In a one-line field',
  commands: [
    ...MOTIONS.flatMap(([id, key, label, selecting, target]) => [
      { id: `field.${id}`, label, keys: [key], run: (field: Field) => field.moveTo(target(field), false) },
      {
        id: `field.${id}.select`,
        label: selecting,
        keys: [key.replace(/\w+$/, 'Shift-$&')],
        run: (field: Field) => field.moveTo(target(field), true),
      },
    ]),
    {
      id: 'field.deleteLeft',
      label: 'Delete left',
      keys: ['Backspace', 'Shift-Backspace'],
      run: (field) => field.eraseTo(field.cursor - 1),
    },
    {
      id: 'field.deleteRight',
      label: 'Delete right',
      keys: ['Delete'],
      run: (field) => field.eraseTo(field.cursor + 1),
    },
    {
      id: 'field.deleteWordLeft',
      label: 'Delete a word left',
      keys: ['Ctrl-Backspace', 'Alt-Backspace', 'Ctrl-W'],
      run: (field) => field.eraseTo(field.wordEdge(-1)),
    },
    { id: 'field.selectAll', label: 'Select all', keys: ['Ctrl-A'], run: (field) => field.selectAll() },
    { id: 'field.undo', label: 'Undo typing', keys: ['Ctrl-Z'], run: (field) => field.undo() },
  ],
};
