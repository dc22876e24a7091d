import type { MouseEvent } from './events.js';

const DOUBLE_CLICK_MS = 400;
const BUTTONS = ['left', 'middle', 'right', 'none'] as const;
const WHEEL_ACTIONS = ['wheel-up', 'wheel-down'] as const;
const MOTION = 32;
const WHEEL = 64;
const EXTRA_BUTTONS = 128;

/** Reads mouse reports, and times double clicks. */
export class MouseReports {
  private firstClick: { event: MouseEvent; time: number } | undefined;
  private held: MouseEvent['button'] = 'none';

  constructor(private readonly now: () => number) {}

  /** `column` and `row` count from 1, as in the report. */
  decode(code: number, column: number, row: number, released: boolean): MouseEvent | undefined {
    const event: MouseEvent = {
      type: 'mouse',
      action: 'press',
      button: BUTTONS[code & 3] ?? 'none',
      x: column - 1,
      y: row - 1,
      shift: (code & 4) !== 0,
      alt: (code & 8) !== 0,
      ctrl: (code & 16) !== 0,
      double: false,
    };
    if (code >= EXTRA_BUTTONS) return undefined;
    if (code & WHEEL) {
      const action = WHEEL_ACTIONS[code & 3];
      this.firstClick = undefined;
      return action && !released ? { ...event, action, button: 'none' } : undefined;
    }
    if (code & MOTION) return event.button === 'none' ? undefined : { ...event, action: 'drag' };
    // The old form of report does not say which button came up.
    if (event.button === 'none') return { ...event, action: 'release', button: this.held };
    return released ? { ...event, action: 'release' } : this.press(event);
  }

  private press(event: MouseEvent): MouseEvent {
    const time = this.now();
    const first = this.firstClick;
    const double =
      first !== undefined &&
      time - first.time <= DOUBLE_CLICK_MS &&
      first.event.button === event.button &&
      first.event.y === event.y &&
      Math.abs(first.event.x - event.x) <= 1;
    this.firstClick = double ? undefined : { event, time };
    this.held = event.button;
    return { ...event, double };
  }
}
