import type { Canvas } from '../terminal/canvas.js';
import type { InputEvent } from '../terminal/events.js';
import { isClick } from './overlay.js';
import { theme } from './theme.js';

/** One of several choices on a single line. Left and Right go through them. */
export class Selector<Value extends string> {
  value: Value;

  /** It starts at `value`, or else at the first. */
  constructor(
    private readonly labels: Readonly<Record<Value, string>>,
    value?: Value,
    private readonly values: readonly Value[] = Object.keys(labels) as Value[],
  ) {
    this.value = value ?? (this.values[0] as Value);
  }

  draw(canvas: Canvas, focused: boolean): void {
    canvas.text(0, 0, `‹ ${this.labels[this.value]} ›`, focused ? theme.cursor : undefined);
  }

  input(event: InputEvent): boolean {
    const step = event.type === 'key' ? { Left: -1, Right: 1, Space: 1 }[event.chord] : isClick(event) ? 1 : undefined;
    if (step === undefined) return false;
    this.value = this.values.at((this.values.indexOf(this.value) + step) % this.values.length) ?? this.value;
    return true;
  }
}
