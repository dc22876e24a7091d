import { describeError } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import type { Canvas } from '../terminal/canvas.js';
import { ALT, characterKey } from '../terminal/chords.js';
import type { InputEvent, KeyEvent, MouseEvent } from '../terminal/events.js';
import { textWidth, truncate } from '../terminal/width.js';
import { message, type Control, type Option } from './controls.js';
import { drawWindow, windowRoom } from './frame.js';
import { Hotspots, isClick, relativeTo, type Close, type Overlay, type Overlays } from './overlay.js';
import { theme } from './theme.js';

const WIDEST = 66;

export interface DialogPlan<Result> {
  readonly title: string;
  readonly controls: readonly Control[];
  /** The first is the default. A null value cancels, as Esc does. */
  readonly buttons: readonly Option<Result | null>[];
  /**
   * Throws to keep the dialog open, with the reason shown and all that was typed. If it returns a promise, the dialog
   * closes once that has succeeded; a failure is shown over it, as that of a command is.
   */
  readonly check?: (result: Result) => unknown;
}

/** Thrown by a dialog's check, it also brings the focus to the control that is at fault. */
export class RefusedInput extends Error {
  constructor(
    readonly control: Control | undefined,
    cause: unknown,
  ) {
    super(describeError(cause));
  }
}

class Dialog<Result> implements Overlay {
  private readonly stops: readonly (Control | Option<Result | null>)[];
  private focus = 0;
  private complaint: Control | null = null;
  private readonly spots = new Hotspots<Control | Option<Result | null>>();

  constructor(
    private readonly plan: DialogPlan<Result>,
    private readonly close: Close<Result>,
  ) {
    this.stops = [...plan.controls.filter((control) => 'input' in control), ...plan.buttons];
  }

  draw(screen: Canvas): void {
    const { title, buttons } = this.plan;
    const controls = [...this.plan.controls, ...(this.complaint ? [this.complaint] : [])];
    const buttonsWidth = buttons.reduce((sum, { label }) => sum + textWidth(label) + 5, -1);
    const wanted = Math.min(WIDEST, Math.max(textWidth(title) + 4, ...this.plan.controls.map(({ width }) => width)));
    const room = windowRoom(screen);
    const width = Math.min(Math.max(wanted, buttonsWidth, 28), room.width);
    const heights = controls.map((control) => control.height(width));
    const total = heights.reduce((sum, height) => sum + height, 0);
    const margin = total + 3 <= room.height ? 1 : 0;
    const canvas = drawWindow(screen, width, total + 1 + 2 * margin, { title });

    // In a low window the controls scroll, as far as it takes to show the one with the focus.
    const focused = this.stops[this.focus];
    const last = this.complaint ? controls.length - 1 : controls.findIndex((control) => control === focused);
    const body = canvas.sub(0, margin, width, canvas.height - 1 - margin);
    let first = 0;
    while (first < last && heights.slice(first, last + 1).reduce((sum, height) => sum + height) > body.height) first++;
    this.spots.clear();
    let y = 0;
    for (const control of controls.slice(first)) {
      const height = control.height(width);
      control.draw(this.spots.add(body.sub(0, y, width, height), control), control === focused);
      y += height;
    }
    this.drawButtons(canvas.row(canvas.height - 1), buttonsWidth);
  }

  input(event: InputEvent): unknown {
    if (event.type === 'mouse') return this.press(this.mouse(event));
    const stop = this.stops[this.focus];
    if (stop && 'input' in stop && stop.input?.(event)) this.complaint = null;
    else if (event.type === 'key') return this.press(this.key(event));
    return undefined;
  }

  private drawButtons(line: Canvas, width: number): void {
    const focused = this.stops[this.focus];
    const isTight = width > line.width;
    let x = isTight ? 0 : Math.floor((line.width - width) / 2);
    const tightWidth = (most: number) =>
      this.plan.buttons.reduce((sum, { label }) => sum + Math.min(most, textWidth(label)) + 2, 0);
    let widest = line.width;
    while (widest > 1 && tightWidth(widest) > line.width) widest--;
    this.plan.buttons.forEach((button, index) => {
      const text = isTight ? `[${truncate(button.label, widest)}]` : `[ ${button.label} ]`;
      const isDefault = index === 0 && focused && 'draw' in focused;
      const style = button === focused ? theme.cursor : isDefault ? theme.activeTitle : undefined;
      const face = this.spots.add(line.sub(x, 0, textWidth(text), 1, style), button);
      face.text(0, 0, text);
      if (this.buttonFor(button.label.charAt(0)) === button) {
        face.text(isTight ? 1 : 2, 0, button.label.charAt(0), { underline: true });
      }
      x += face.width + (isTight ? 0 : 1);
    });
  }

  /** F10 cancels, but whoever has typed something to be saved means it as an editor does. */
  private get saves(): boolean {
    return [t('Save'), t('Add')].includes(this.plan.buttons[0]?.label ?? '');
  }

  private buttonFor(letter: string): Option<Result | null> | undefined {
    return this.plan.buttons.find(({ label }) => label.toLowerCase().startsWith(letter.toLowerCase()));
  }

  /** Returns the button that the key presses, if any. */
  private key({ chord, text }: KeyEvent): Option<Result | null> | undefined {
    const { buttons } = this.plan;
    const stop = this.stops[this.focus];
    const button = stop && !('draw' in stop) ? stop : undefined;
    const step = { Tab: 1, Down: 1, 'Shift-Tab': -1, Up: -1, ...(button && { Right: 1, Left: -1 }) }[chord];
    if (step !== undefined) this.focus = (this.focus + step + this.stops.length) % this.stops.length;
    else if (chord === 'F10' && this.saves) return buttons[0];
    else if (chord === 'Esc' || chord === 'F10' || chord === 'Ctrl-C') this.close(null);
    else if (chord === 'Enter' && stop && 'passesEnter' in stop) this.focus++;
    else if (chord === 'Enter' || chord === 'Space') return button ?? buttons[0];
    else if (text !== undefined) return this.buttonFor(text);
    // A chord names its key as the US layout does, whatever alphabet the label is in.
    else return buttons.find(({ label }) => characterKey(label.charAt(0).toLowerCase(), ALT)?.chord === chord);
    return undefined;
  }

  /** Returns the button that is clicked, if any. */
  private mouse(event: MouseEvent): Option<Result | null> | undefined {
    const spot = this.spots.at(event);
    if (!spot || !this.stops.includes(spot.value)) return undefined;
    if (isClick(event)) this.focus = this.stops.indexOf(spot.value);
    if ('draw' in spot.value) spot.value.input?.(relativeTo(spot.bounds, event));
    else if (isClick(event)) return spot.value;
    return undefined;
  }

  private press(button: Option<Result | null> | undefined): Promise<void> | undefined {
    if (!button) return undefined;
    try {
      const checked = button.value !== null && this.plan.check?.(button.value);
      if (checked instanceof Promise) return checked.then(() => this.close(button.value));
      this.close(button.value);
    } catch (error) {
      if (error instanceof RefusedInput && error.control) this.focus = this.stops.indexOf(error.control);
      this.complaint = message(describeError(error), theme.error);
    }
    return undefined;
  }
}

export function showDialog<const Result>(overlays: Overlays, plan: DialogPlan<Result>): Promise<Result | null> {
  return overlays.show<Result>((close) => new Dialog(plan, close));
}

/** A dialog with one thing to do, and Cancel. */
export async function confirm(
  overlays: Overlays,
  title: string,
  controls: readonly Control[],
  action: string,
  check?: () => unknown,
): Promise<boolean> {
  const buttons = [
    { label: action, value: true },
    { label: t('Cancel'), value: null },
  ];
  return (await showDialog(overlays, { title, controls, buttons, check })) !== null;
}

export async function inform(overlays: Overlays, title: string, text: string): Promise<void> {
  await showDialog(overlays, { title, controls: [message(text)], buttons: [{ label: t('OK'), value: null }] });
}
