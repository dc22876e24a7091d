import { contains, type Canvas, type Point } from '../terminal/canvas.js';
import type { Chord, InputEvent, KeyEvent, MouseEvent } from '../terminal/events.js';
import { textWidth, truncate } from '../terminal/width.js';
import { drawFrame } from './frame.js';
import { Hotspots, NOWHERE, wheelRows, type Close, type Overlay } from './overlay.js';
import { theme } from './theme.js';

export interface MenuItem<Value> {
  readonly label: string;
  readonly key?: Chord;
  readonly isEnabled: boolean;
  readonly isChecked?: boolean;
  /** An item has a value or a submenu. */
  readonly value?: Value;
  readonly items?: MenuItems<Value>;
}

/** Null is a dividing line. */
export type MenuItems<Value> = readonly (MenuItem<Value> | null)[];

export interface Menu<Value> {
  /** Drawn on the line above, for a menu of the menu bar. */
  readonly title?: string;
  /** Drawn on the frame, for a menu that stands alone. */
  readonly heading?: string;
  readonly corner: Point;
  readonly items: MenuItems<Value>;
}

/** One open box of items. */
class Box<Value> {
  /** -1 until the user steps into it. */
  cursor = -1;
  bounds = NOWHERE;
  private top = 0;

  constructor(
    readonly items: MenuItems<Value>,
    private readonly heading = '',
  ) {}

  get current(): MenuItem<Value> | undefined {
    return this.items[this.cursor] ?? undefined;
  }

  /** Where a submenu of the current item goes. */
  get side(): Point {
    return { x: this.bounds.x + this.bounds.width, y: this.bounds.y + this.cursor - this.top };
  }

  step(direction: number, accepts: (item: MenuItem<Value>) => boolean = () => true): void {
    const { length } = this.items;
    const from = this.cursor < 0 && direction < 0 ? 0 : this.cursor;
    for (let distance = 1; distance <= length; distance++) {
      const at = (from + direction * distance + length) % length;
      const item = this.items[at];
      if (!item?.isEnabled || !accepts(item)) continue;
      this.cursor = at;
      return;
    }
  }

  /** True if there is an item to take at that point. */
  pointAt({ y }: Point): boolean {
    const line = y - this.bounds.y - 1;
    const isItem = line >= 0 && line < this.bounds.height - 2 && this.items[this.top + line]?.isEnabled === true;
    if (isItem) this.cursor = this.top + line;
    return isItem;
  }

  draw(screen: Canvas, corner: Point): void {
    const endOf = (item: MenuItem<Value>) => (item.items ? '▸' : (item.key ?? ''));
    const widths = this.items.map((item) => (item ? textWidth(`${item.label}  ${endOf(item)}`) : 0));
    const width = Math.min(Math.max(...widths, textWidth(this.heading)) + 6, screen.width);
    const height = Math.min(this.items.length + 2, screen.height - 1);
    const x = Math.min(corner.x, screen.width - width);
    const box = screen.sub(x, Math.min(corner.y, screen.height - height), width, height).fill();
    this.bounds = box.bounds;
    this.top = Math.max(0, this.cursor - height + 3, Math.min(this.top, this.cursor));
    const footer = this.top + height - 2 < this.items.length ? '↓' : undefined;
    const inner = drawFrame(box, true, { title: this.heading, footer });

    this.items.slice(this.top, this.top + inner.height).forEach((item, y) => {
      if (!item) return void box.text(0, y + 1, `├${'─'.repeat(inner.width)}┤`, theme.activeBorder);
      const isCurrent = item === this.current;
      const line = inner.row(y, isCurrent ? theme.cursor : item.isEnabled ? undefined : theme.muted).fill();
      const end = endOf(item);
      if (item.isChecked) line.text(1, 0, '✓');
      line.text(3, 0, truncate(item.label, line.width - 5 - textWidth(end)));
      line.text(line.width - 1 - textWidth(end), 0, end, isCurrent || !item.isEnabled ? undefined : theme.accent);
    });
  }
}

/** The menus of the menu bar, one of them open; or a single context menu. */
export class MenuOverlay<Value> implements Overlay {
  private boxes: Box<Value>[] = [];
  private readonly titles = new Hotspots<number>();

  constructor(
    private readonly menus: readonly Menu<Value>[],
    private index: number,
    private readonly close: Close<Value>,
  ) {
    this.open(index);
    if (menus.length === 1) this.boxes[0]?.step(1);
  }

  draw(screen: Canvas): void {
    screen.hideCursor();
    this.titles.clear();
    this.menus.forEach(({ title, corner }, index) => {
      if (title === undefined) return;
      const face = screen.sub(corner.x, corner.y - 1, textWidth(title) + 2, 1, theme.bar);
      this.titles.add(face, index).text(0, 0, ` ${title} `, index === this.index ? theme.barActive : undefined);
    });
    let corner = this.menus[this.index]?.corner ?? NOWHERE;
    for (const box of this.boxes) {
      box.draw(screen, corner);
      corner = box.side;
    }
  }

  input(event: InputEvent): void {
    const box = this.boxes.at(-1);
    if (box && event.type === 'key') this.key(box, event);
    else if (box && event.type === 'mouse') this.mouse(box, event);
  }

  private open(index: number): void {
    this.index = (index + this.menus.length) % this.menus.length;
    const menu = this.menus[this.index];
    this.boxes = [new Box(menu?.items ?? [], menu?.heading)];
  }

  private take(item: MenuItem<Value> | undefined): void {
    if (!item?.items) return this.close(item?.value ?? null);
    const submenu = new Box(item.items);
    submenu.step(1);
    this.boxes.push(submenu);
  }

  private key(box: Box<Value>, { chord, text }: KeyEvent): void {
    const isNested = this.boxes.length > 1;
    if (chord === 'Up' || chord === 'Down') box.step(chord === 'Up' ? -1 : 1);
    else if (chord === 'Home' || chord === 'End') {
      box.cursor = -1;
      box.step(chord === 'End' ? -1 : 1);
    } else if (chord === 'Enter' || chord === 'Space') {
      if (box.current) this.take(box.current);
      else box.step(1);
    } else if (chord === 'Right' && box.current?.items) this.take(box.current);
    else if (isNested && (chord === 'Left' || chord === 'Esc')) this.boxes.pop();
    else if (chord === 'Left' || chord === 'Right') {
      if (this.menus.length > 1) this.open(this.index + (chord === 'Left' ? -1 : 1));
    } else if (['Esc', 'F2', 'F9', 'F10', 'Alt', 'Ctrl-C'].includes(chord)) this.close(null);
    else {
      const item = box.items.find((other) => other?.isEnabled && other.key === chord);
      if (item) this.take(item);
      else if (text !== undefined) this.letter(box, text.toLowerCase());
    }
  }

  /** The first letter chooses a menu, and then an item. */
  private letter(box: Box<Value>, letter: string): void {
    const starts = (label?: string) => label?.toLowerCase().startsWith(letter) === true;
    const menu = box.cursor < 0 ? this.menus.findIndex(({ title }) => starts(title)) : -1;
    if (menu < 0) return box.step(1, ({ label }) => starts(label));
    this.open(menu);
    this.boxes[0]?.step(1);
  }

  private mouse(innermost: Box<Value>, event: MouseEvent): void {
    if (wheelRows(event) !== 0) return innermost.step(Math.sign(wheelRows(event)));
    if (event.action !== 'press') return;
    const depth = this.boxes.findLastIndex(({ bounds }) => contains(bounds, event));
    const box = this.boxes[depth];
    const title = this.titles.at(event)?.value;
    if (box) {
      this.boxes.length = depth + 1;
      if (box.pointAt(event)) this.take(box.current);
    } else if (title !== undefined && title !== this.index) this.open(title);
    else this.close(null);
  }
}
