import type { Alignment } from '../../markdown/html.js';
import type { Range } from '../../model/text/fold.js';
import type { Span, Style } from '../../terminal/style.js';
import type { Theme } from '../theme.js';

export type LinkTarget =
  { kind: 'mention'; target: string } | { kind: 'address'; address: string } | { kind: 'hashtag'; tag: string };

export type { Alignment };

/** Styles laid over each other. The theme's are named, as the theme can change. */
export type Look = readonly (keyof Theme | Style)[];

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Picture {
  readonly address: string;
  /** As it is written, such as `50%`. */
  readonly width?: string | undefined;
}

/** A picture in cells. Only the rows that are on the screen are asked for, and again for each frame. */
export interface Figure extends Size {
  row(index: number): readonly Span[];
}

/** `room` is the width beside the margin, and the window's height. Null leaves the picture as its label. */
export type FigureMaker = (picture: Picture, room: Size) => Figure | null;

/** Text on its way into a passage. The pieces of one link share their `link` object. */
export interface Piece {
  readonly text: string;
  readonly look: Look;
  readonly link?: LinkTarget | undefined;
  /** The picture that this is the label of. */
  readonly picture?: Picture | undefined;
}

export interface Run extends Range {
  readonly look: Look;
}

export interface Link extends Range {
  readonly target: LinkTarget;
}

/** What quotes and lists put to the left of a block. */
export interface Margin {
  readonly width: number;
  /** The columns of the quote bars. */
  readonly bars: readonly number[];
  /** Bullets and numbers, for the first row. */
  readonly markers: readonly (Range & { readonly x: number })[];
}

interface Placed extends Range {
  /** The offset in the body. */
  readonly source: number;
}

export interface LineBlock extends Placed {
  readonly kind: 'line' | 'code';
  readonly margin: Margin;
  readonly alignment?: Alignment;
  readonly pictures: readonly Picture[];
}

export interface RuleBlock extends Placed {
  readonly kind: 'rule';
  readonly margin: Margin;
}

export interface TableRow extends Placed {
  readonly cells: readonly Range[];
}

export interface TableBlock extends Placed {
  readonly kind: 'table';
  readonly margin: Margin;
  readonly alignments: readonly Alignment[];
  /** Starts with the head, unless the table began in an earlier passage. */
  readonly rows: readonly TableRow[];
  /** The text of the head and of the rows that decide the widths of the columns. */
  readonly sample: readonly (readonly string[])[];
  readonly beganEarlier: boolean;
  readonly goesOn: boolean;
}

export type Block = LineBlock | RuleBlock | TableBlock;

/** A chunk as it reads, at any width. Every range is in `text`, and every list is in order. */
export interface Passage {
  /** What is searched and copied: a line for each block or table row, with tabs between cells. */
  readonly text: string;
  readonly runs: readonly Run[];
  readonly links: readonly Link[];
  readonly blocks: readonly Block[];
}

export const NO_MARGIN: Margin = { width: 0, bars: [], markers: [] };

export class PassageWriter implements Passage {
  text = '';
  readonly runs: Run[] = [];
  readonly links: Link[] = [];
  readonly blocks: Block[] = [];

  write(pieces: readonly Piece[]): Range {
    const start = this.text.length;
    for (const { text, look, link } of pieces) {
      if (text === '') continue;
      const from = this.text.length;
      const to = from + text.length;
      this.text += text;
      if (look.length > 0) this.runs.push({ from, to, look });
      if (!link) continue;
      const begun = this.links.at(-1)?.target === link ? this.links.pop() : undefined;
      this.links.push({ from: begun?.from ?? from, to, target: link });
    }
    return { from: start, to: this.text.length };
  }

  line(
    pieces: readonly Piece[],
    source: number,
    margin: Margin,
    kind: 'line' | 'code' | 'rule' = 'line',
    alignment?: Alignment,
  ): void {
    const { from, to } = this.write(pieces);
    const pictures = pieces.flatMap(({ picture }) => picture ?? []);
    this.blocks.push({ kind, from, to, source, margin, alignment, pictures });
    this.text += '\n';
  }
}
