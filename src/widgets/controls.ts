import type { Canvas } from '../terminal/canvas.js';
import type { InputEvent } from '../terminal/events.js';
import type { Style } from '../terminal/style.js';
import { textWidth, truncate } from '../terminal/width.js';
import { isClick, relativeTo } from './overlay.js';
import { wrapWords } from './paragraph.js';
import { theme } from './theme.js';

/** One part of a dialog. */
export interface Control {
  /** The width that it would like. */
  readonly width: number;
  height(width: number): number;
  draw(canvas: Canvas, focused: boolean): void;
  /** Enter goes on to the next control, instead of pressing the default button. */
  readonly passesEnter?: boolean;
  /** Absent if it cannot have the focus. Returns false to leave the event to the dialog. */
  input?(event: InputEvent): boolean;
}

/** A function gives text that follows the other controls. */
export function message(text: string | (() => string), style?: Style): Control {
  const now = typeof text === 'string' ? () => text : text;
  return {
    width: Math.max(...now().split('\n').map(textWidth)),
    height: (width) => wrapWords(now(), width).length,
    draw: (canvas) => wrapWords(now(), canvas.width).forEach((line, y) => canvas.text(0, y, line, style)),
  };
}

export const GAP = message('');

/** What fits on one line after a label: a field or a selector. */
export interface LineInput {
  draw(canvas: Canvas, focused: boolean, look: { readonly hint?: string }): void;
  input(event: InputEvent): boolean;
}

/** Inputs with their labels in a column before them. */
export function labelled(...fields: readonly (readonly [label: string, field: LineInput, hint?: string])[]): Control[] {
  const widest = Math.max(...fields.map(([label]) => textWidth(label)));
  const wanted = widest > 0 ? widest + 2 : 0;
  let indent = wanted;
  return fields.map(([label, field, hint]) => ({
    width: wanted + 46,
    height: () => 1,
    draw(canvas, focused) {
      indent = Math.min(wanted, Math.floor(canvas.width / 2));
      canvas.text(0, 0, indent < wanted ? truncate(label, indent - 1) : label, focused ? theme.activeTitle : undefined);
      field.draw(canvas.sub(indent, 0, canvas.width - indent, 1), focused, { hint });
    },
    input: (event) => field.input(event.type === 'mouse' ? relativeTo({ x: indent, y: 0 }, event) : event),
  }));
}

function drawOption(line: Canvas, mark: string, label: string, style: Style | undefined): void {
  line.text(0, 0, truncate(`${mark} ${label}`, line.width), style);
}

export class Checkbox implements Control {
  readonly width: number;

  constructor(
    private readonly label: string,
    public isChecked = false,
  ) {
    this.width = textWidth(label) + 4;
  }

  height(): number {
    return 1;
  }

  draw(canvas: Canvas, focused: boolean): void {
    drawOption(canvas, this.isChecked ? '[x]' : '[ ]', this.label, focused ? theme.cursor : undefined);
  }

  input(event: InputEvent): boolean {
    const toggles = event.type === 'key' ? event.chord === 'Space' : isClick(event);
    if (toggles) this.isChecked = !this.isChecked;
    return toggles;
  }
}

export interface Option<Value> {
  readonly value: Value;
  readonly label: string;
}

/** One of several. The choice follows the cursor, so Down and Enter are enough to take the second. */
export class Choice<Value> implements Control {
  readonly width: number;

  constructor(
    private readonly options: readonly Option<Value>[],
    public value: Value,
  ) {
    this.width = Math.max(...options.map(({ label }) => textWidth(label))) + 4;
  }

  height(): number {
    return this.options.length;
  }

  draw(canvas: Canvas, focused: boolean): void {
    this.options.forEach(({ value, label }, y) => {
      const isChosen = value === this.value;
      drawOption(canvas.row(y), isChosen ? '(•)' : '( )', label, isChosen && focused ? theme.cursor : undefined);
    });
  }

  input(event: InputEvent): boolean {
    const at = this.options.findIndex(({ value }) => value === this.value);
    let next: number | undefined;
    if (event.type === 'mouse' && isClick(event)) next = event.y;
    if (event.type === 'key') next = { Up: at - 1, Down: at + 1, Space: (at + 1) % this.options.length }[event.chord];
    const option = this.options[next ?? -1];
    if (option) this.value = option.value;
    return option !== undefined;
  }
}
