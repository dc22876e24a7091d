import type { Tone } from '../forms/form.js';
import { keyBarWord, t } from '../i18n/translate.js';
import { commandFor, MENUS, type BoundCommand } from '../keymap/command.js';
import type { Canvas, Point } from '../terminal/canvas.js';
import type { Chord } from '../terminal/events.js';
import type { Span } from '../terminal/style.js';
import { textWidth, truncate } from '../terminal/width.js';
import { Hotspots } from '../widgets/overlay.js';
import { theme } from '../widgets/theme.js';

const FUNCTION_KEYS = 11;

export interface Message {
  readonly text: string;
  readonly tone: Tone | 'alert';
  /** At the right end of the line. */
  readonly aside?: string;
}

/** The titles of the menus, and where each starts. */
export function menuTitles(): { readonly name: string; readonly title: string; readonly x: number }[] {
  let x = 1;
  return MENUS.map((name) => {
    const title = t(name);
    x += textWidth(title) + 2;
    return { name, title, x: x - textWidth(title) - 2 };
  });
}

/** The lines around the panels: the menu bar above, the status line and the key bar below. */
export class Bars {
  private readonly menus = new Hotspots<number>();
  private readonly keys = new Hotspots<Chord>();

  menuAt(point: Point): number | undefined {
    return this.menus.at(point)?.value;
  }

  keyAt(point: Point): Chord | undefined {
    return this.keys.at(point)?.value;
  }

  hide(): void {
    this.menus.clear();
    this.keys.clear();
  }

  drawMenuBar(line: Canvas, notice: string, clock: Span | null): void {
    const bar = line.row(0, theme.bar).fill();
    let end = 0;
    menuTitles().forEach(({ title, x }, index) => {
      end = x + this.menus.add(bar.sub(x, 0, textWidth(title) + 2, 1), index).text(0, 0, ` ${title} `);
    });
    // On the terminal's own background, which its colours are chosen for.
    const whole = clock ? ` ${clock.text} ` : '';
    const chip = truncate(textWidth(whole) > bar.width - end ? whole.replace(/ \(.*\)/, '') : whole, bar.width - end);
    const right = bar.width - textWidth(chip);
    line.text(right, 0, chip, clock?.style);
    const shown = truncate(notice, right - end - 2);
    bar.text(right - 1 - textWidth(shown), 0, shown);
  }

  drawStatus(line: Canvas, { text, tone, aside = '' }: Message, isNews: boolean): void {
    const { muted, good, warning, highlight } = theme;
    const style = { plain: isNews ? undefined : muted, good, warning, alert: highlight }[tone];
    line.text(1, 0, truncate(text.replaceAll('\n', ' '), line.width - 2 - (aside ? textWidth(aside) + 2 : 0)), style);
    line.text(line.width - 1 - textWidth(aside), 0, aside, theme.muted);
  }

  drawKeyBar(line: Canvas, commands: readonly BoundCommand[]): void {
    const slots = Array.from({ length: FUNCTION_KEYS }, (_, index) => {
      const chord = `F${index + 1}`;
      const word = commandFor(commands, chord)?.command.bar;
      return { chord, number: String(index + 1), label: word ? keyBarWord(word) : '' };
    }).filter(({ label }, index) => index < 10 || label !== '');
    const natural = slots.map(({ number, label }) => number.length + textWidth(label) + 1);

    // Equal slots keep each key in its place from form to form. Only a label that needs more takes from the others.
    let equal = Math.ceil(line.width / slots.length);
    const total = () => natural.reduce((sum, width) => sum + Math.max(width, equal), 0);
    while (equal > 0 && total() > line.width + 1) equal--;
    const scale = Math.min(1, (line.width + 1) / total());
    let x = 0;
    slots.forEach(({ chord, number, label }, index) => {
      const wanted = Math.floor(Math.max(natural[index] ?? 0, equal) * scale);
      const width = index === slots.length - 1 ? line.width - x + 1 : wanted;
      const slot = this.keys.add(line.sub(x, 0, width - 1, 1), chord);
      slot.text(0, 0, number, theme.barKey);
      slot.sub(number.length, 0, width, 1, theme.bar).fill().text(0, 0, label);
      x += width;
    });
  }
}
