import { attributesOf, type Pen, penFor, PLAIN_PEN } from './sgr.js';
import type { Color, ColorDepth, Style } from './style.js';

/** Numbers the styles in use. Those that look alike on this terminal share a number, and 0 is the plain one. */
export class Pens {
  private readonly pens: Pen[] = [];
  private readonly idsByLook = new Map<string, number>();
  /** By foreground, background and attributes, so that finding a known style allocates nothing. */
  private readonly known = new Map<Color | undefined, Map<Color | undefined, number[]>>();
  private knownCount = 0;

  constructor(private readonly depth: ColorDepth) {
    this.idOf({});
  }

  get size(): number {
    return this.knownCount;
  }

  idOf(style: Style): number {
    let backgrounds = this.known.get(style.fg);
    if (!backgrounds) this.known.set(style.fg, (backgrounds = new Map<Color | undefined, number[]>()));
    let ids = backgrounds.get(style.bg);
    if (!ids) backgrounds.set(style.bg, (ids = []));
    return (ids[attributesOf(style)] ??= this.add(penFor(style, this.depth)));
  }

  pen(id: number): Pen {
    return this.pens[id] ?? PLAIN_PEN;
  }

  private add(pen: Pen): number {
    this.knownCount++;
    const look = `${pen.attributes} ${pen.fg} ${pen.bg}`;
    const id = this.idsByLook.get(look) ?? this.pens.push(pen) - 1;
    this.idsByLook.set(look, id);
    return id;
  }
}
