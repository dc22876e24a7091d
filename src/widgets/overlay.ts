import { contains, type Canvas, type Point, type Rect } from '../terminal/canvas.js';
import type { InputEvent, MouseEvent } from '../terminal/events.js';

/** Something that lies over the panels and takes all input until it closes: a dialog, a menu, a picker. */
export interface Overlay {
  draw(screen: Canvas): void;
  /** Mouse positions are the screen's. If it returns a promise, later input waits for that. */
  input(event: InputEvent): unknown;
}

/** Null means cancelled. */
export type Close<Result> = (result: Result | null) => void;

export interface Overlays {
  show<Result>(make: (close: Close<Result>) => Overlay): Promise<Result | null>;
}

export const NOWHERE: Rect = { x: 0, y: 0, width: 0, height: 0 };

export function relativeTo(corner: Point, event: MouseEvent): MouseEvent {
  return { ...event, x: event.x - corner.x, y: event.y - corner.y };
}

export function isClick(event: InputEvent): boolean {
  return event.type === 'mouse' && event.action === 'press' && event.button === 'left';
}

/** Rows to move for a turn of the wheel; 0 for any other event. */
export function wheelRows({ action }: MouseEvent): number {
  if (action === 'wheel-up') return -3;
  return action === 'wheel-down' ? 3 : 0;
}

/** Where things were last drawn, so that a click can find them. */
export class Hotspots<Value> {
  private spots: { readonly bounds: Rect; readonly value: Value }[] = [];

  clear(): void {
    this.spots = [];
  }

  add(canvas: Canvas, value: Value): Canvas {
    this.spots.push({ bounds: canvas.bounds, value });
    return canvas;
  }

  of(value: Value): Rect | undefined {
    return this.spots.find((spot) => spot.value === value)?.bounds;
  }

  at(point: Point): { readonly bounds: Rect; readonly value: Value } | undefined {
    return this.spots.findLast(({ bounds }) => contains(bounds, point));
  }
}
