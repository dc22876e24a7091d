import { t } from '../i18n/translate.js';
import { findFolded, fold } from '../model/text/fold.js';
import { contains, type Canvas } from '../terminal/canvas.js';
import type { Chord, InputEvent, MouseEvent } from '../terminal/events.js';
import type { Span, Style } from '../terminal/style.js';
import { textWidth, truncate, truncateStart } from '../terminal/width.js';
import { Field } from './field.js';
import { drawWindow } from './frame.js';
import { isClick, NOWHERE, wheelRows, type Close, type Overlay, type Overlays } from './overlay.js';
import { drawCentred } from './paragraph.js';
import { theme } from './theme.js';
import { arraySource, moveByKey, VirtualList } from './virtual-list.js';

export interface PickerItem<Value> {
  readonly value: Value;
  readonly label: string;
  readonly isDimmed?: boolean;
  /** At the right. A function is called only if the item comes into view. */
  readonly detail?: string | (() => string);
  /** Shown below the list while the cursor is on the item. */
  readonly about?: () => string;
  /** What Tab puts in the field. */
  readonly completion?: string;
}

export interface PickerAction<Value> {
  readonly key: Chord;
  readonly label: string;
  /** The items are read again afterwards, and the cursor goes to a new one. To end the picker instead, call `close`. */
  run(current: Value | undefined, close: Close<Value>): unknown;
}

export interface PickerPlan<Value> {
  readonly title: string;
  items(typed: string): readonly PickerItem<Value>[];
  /** Says what typing does. */
  readonly hint: string;
  /** Shown in place of no items. */
  readonly empty: string;
  /** What the field holds at first. */
  readonly typed?: string;
  /** With this many items there may be more, which typing would bring up. */
  readonly most?: number;
  /** Says what Enter does, beside the actions. */
  readonly enter?: string;
  readonly startsAt?: (value: Value) => boolean;
  readonly actions?: readonly PickerAction<Value>[];
  readonly size?: { readonly width: number; readonly height: number };
}

const wordsOf = (typed: string) => fold(typed).split(/\s+/).filter(Boolean);

/** The items whose labels hold every typed word; those that start with what was typed come first, led by a name or folder typed whole. */
export function matching<Item extends { readonly label: string }>(items: readonly Item[], typed: string): Item[] {
  const words = wordsOf(typed);
  if (words.length === 0) return [...items];
  const found = items.filter(({ label }) => words.every((word) => fold(label).includes(word)));
  const phrase = words.join(' ');
  const rank = ({ label }: Item) =>
    Number(fold(label).startsWith(phrase)) + Number([phrase, `${phrase}/`].includes(fold(label)));
  return found.sort((a, b) => rank(b) - rank(a));
}

/** `text` with the hits of folded `terms` in a style of their own. */
export function withHits(text: string, terms: readonly string[], style: Style): Span[] {
  const spans: Span[] = [];
  let at = 0;
  for (const { from, to } of findFolded(text, terms)) {
    spans.push({ text: text.slice(at, from) }, { text: text.slice(from, to), style });
    at = to;
  }
  return [...spans, { text: text.slice(at) }];
}

/** Keys and what they do, on one line. */
export function drawKeyHints(line: Canvas, hints: readonly { readonly key: Chord; readonly label: string }[]): void {
  line.spans(
    0,
    0,
    hints.flatMap(({ key, label }) => [{ text: key, style: theme.activeTitle }, { text: ` ${label}  ` }]),
  );
}

class Picker<Value> implements Overlay {
  private items: readonly PickerItem<Value>[] = [];
  private readonly list = new VirtualList(arraySource(() => this.items));
  private readonly field = new Field('', () => this.load());
  private listBounds = NOWHERE;
  private bounds = NOWHERE;

  constructor(
    private readonly plan: PickerPlan<Value>,
    private readonly close: Close<Value>,
  ) {
    this.field.text = plan.typed ?? '';
    this.load((items) => items.find(({ value }) => plan.startsAt?.(value)));
  }

  draw(screen: Canvas): void {
    const { title, hint, empty, enter, most, actions = [], size = { width: 62, height: 14 } } = this.plan;
    const { current } = this.list;
    const count = `${this.items.length}${this.items.length === most ? '+' : ''}`;
    const footer = current ? `${this.items.indexOf(current) + 1}/${count}` : undefined;
    const canvas = drawWindow(screen, size.width, size.height, { title, footer });
    this.bounds = canvas.bounds;
    this.field.draw(canvas.row(0), true, { hint });

    let bottom = canvas.height;
    const completes = current?.completion === undefined ? [] : [{ key: 'Tab', label: t('Complete') }];
    const hints = enter ? [{ key: 'Enter', label: enter }, ...completes, ...actions] : actions;
    if (hints.length > 0) drawKeyHints(canvas.row(--bottom), hints);
    const about = current?.about?.().split('\n') ?? [];
    for (const line of about.reverse()) canvas.text(0, --bottom, truncateStart(line, canvas.width), theme.muted);
    const area = canvas.sub(0, 1, canvas.width, bottom - 1);
    this.listBounds = area.bounds;
    this.list.resize(area.height);
    if (!current) drawCentred(area, empty, theme.muted);
    this.list.rows.forEach((item, y) => this.drawItem(area.row(y), item, item === current));
  }

  async input(event: InputEvent): Promise<void> {
    if (event.type === 'mouse') return this.mouse(event);
    const chord = event.type === 'key' ? event.chord : '';
    const action = this.plan.actions?.find(({ key }) => key === chord);
    const { current } = this.list;
    const movesInField = this.field.text !== '' && (chord === 'Home' || chord === 'End');
    if (action) {
      const at = current ? this.items.indexOf(current) : 0;
      const known = new Set(this.items.map(({ value }) => value));
      await action.run(current?.value, this.close);
      this.load((items) => items.find(({ value }) => !known.has(value)) ?? items[Math.min(at, items.length - 1)]);
    } else if (chord === 'Tab' && current?.completion !== undefined) this.field.selectAll().type(current.completion);
    else if (chord === 'Esc' || chord === 'F10' || chord === 'Ctrl-C') this.close(null);
    else if (chord === 'Enter') {
      if (current) this.close(current.value);
    } else if (movesInField || !moveByKey(this.list, chord)) this.field.input(event);
  }

  private load(choose?: (items: readonly PickerItem<Value>[]) => PickerItem<Value> | undefined): void {
    this.items = this.plan.items(this.field.text);
    const chosen = choose?.(this.items) ?? null;
    this.list.select(chosen);
    this.list.keepLine(chosen ? this.items.indexOf(chosen) : 0);
  }

  private drawItem(row: Canvas, item: PickerItem<Value>, isCurrent: boolean): void {
    const line = row.row(0, isCurrent ? theme.cursor : item.isDimmed ? theme.muted : undefined).fill();
    const wholeDetail = (typeof item.detail === 'function' ? item.detail() : item.detail) ?? '';
    const detail = truncateStart(wholeDetail, Math.max(line.width / 2, line.width - textWidth(item.label) - 4));
    const label = truncate(item.label, line.width - textWidth(detail) - 3);
    line.spans(1, 0, withHits(label, wordsOf(this.field.text), { bold: true, underline: true }));
    line.text(line.width - 1 - textWidth(detail), 0, detail, isCurrent ? undefined : theme.muted);
  }

  private mouse(event: MouseEvent): void {
    if (wheelRows(event) !== 0) this.list.moveBy(wheelRows(event));
    else if (!isClick(event)) return;
    else if (!contains(this.bounds, event)) this.close(null);
    else if (contains(this.listBounds, event) && this.list.pointAt(event.y - this.listBounds.y) && event.double) {
      this.close(this.list.current?.value ?? null);
    }
  }
}

/** A list that narrows as the user types. */
export function pick<Value>(overlays: Overlays, plan: PickerPlan<Value>): Promise<Value | null> {
  return overlays.show<Value>((close) => new Picker(plan, close));
}
