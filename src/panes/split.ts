import { asNumber, type JsonObject } from '../system/json-file.js';
import type { Canvas, Point, Rect } from '../terminal/canvas.js';

/** The left or top panel is 0. */
export type Side = 0 | 1;

const STEP = 0.1;
const LEAST_SHARE = 0.15;

/** How the two panels share the screen. */
export class Split {
  /** The first panel's share. */
  private share = 0.5;
  isStacked = false;
  /** The active panel fills the screen, and Tab shows the other. */
  isSingle = false;

  restore(saved: JsonObject): void {
    this.share = Math.min(1 - LEAST_SHARE, Math.max(LEAST_SHARE, asNumber(saved.share, 0.5)));
    this.isStacked = saved.isStacked === true;
    this.isSingle = saved.isSingle === true;
  }

  save(): JsonObject {
    return { share: this.share, isStacked: this.isStacked, isSingle: this.isSingle };
  }

  even(): void {
    this.share = 0.5;
    this.isSingle = false;
  }

  /** One step more room for `side`. Returns the side that is then alone, if one is. */
  grow(side: Side, shownAlone: Side): Side | undefined {
    if (!this.isSingle) return this.setShare(this.share + (side === 0 ? STEP : -STEP));
    if (side === shownAlone) return side;
    return this.setShare(side === 0 ? 2 * STEP : 1 - 2 * STEP);
  }

  dragTo(point: Point, area: Rect): Side | undefined {
    return this.setShare(this.isStacked ? (point.y - area.y) / area.height : (point.x - area.x) / area.width);
  }

  /** Null for a panel that is not shown. */
  divide(area: Canvas, active: Side, fillsScreen = false): [Canvas | null, Canvas | null] {
    if (this.isSingle || fillsScreen) return active === 0 ? [area, null] : [null, area];
    const { width, height } = area;
    if (this.isStacked) {
      const top = Math.max(3, Math.min(height - 3, Math.round(height * this.share)));
      return [area.sub(0, 0, width, top), area.sub(0, top, width, height - top)];
    }
    const left = Math.round(width * this.share);
    return [area.sub(0, 0, left, height), area.sub(left, 0, width - left, height)];
  }

  private setShare(share: number): Side | undefined {
    this.isSingle = share < LEAST_SHARE || share > 1 - LEAST_SHARE;
    if (!this.isSingle) this.share = Math.round(share * 1000) / 1000;
    return this.isSingle ? (share < 0.5 ? 1 : 0) : undefined;
  }
}
