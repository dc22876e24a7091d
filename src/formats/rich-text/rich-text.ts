import type { Alignment, Emphasis } from '../../markdown/html.js';
import type { NoteState } from '../../model/note/note.js';

/** What is sent or exported of a note. */
export interface PlainNote extends Pick<NoteState, 'title' | 'tags' | 'tasks'> {
  /** Null leaves it out. */
  readonly date: string | null;
  readonly body: string;
  /** Their names. */
  readonly attachments: readonly string[];
}

/** What a note refers to. */
export interface NoteSources {
  /** The note that a wikilink or a link's destination means, with its address if the output can lead there. */
  mention(target: string): { readonly title: string; readonly address?: string } | undefined;
  attachment(name: string): Iterable<Uint8Array> | undefined;
}

/** Takes output piece by piece. Writing waits for it, so it can show progress, or throw to cancel. */
export type Sink = (piece: string) => unknown;

/** Colours are `#rrggbb`. */
export interface Marks extends Readonly<Partial<Record<Emphasis, boolean>>> {
  readonly color?: string;
  readonly background?: string;
  /** Safe to follow. */
  readonly address?: string;
  /** The anchor of a heading in this note that it leads to. */
  readonly heading?: string;
}

export interface Picture {
  readonly kind: 'picture';
  /** Its description, or else the name of its file. */
  readonly text: string;
  readonly source: string;
  /** The name of the attachment that it shows. */
  readonly attachment: string | undefined;
  readonly width: { readonly amount: number; readonly unit: '%' | 'px' } | undefined;
  readonly marks: Marks;
}

/** Runs do not nest: each has all of its marks, so tags that overlap in a note cannot overlap in the output. */
export type Run =
  | { readonly kind: 'text'; readonly text: string; readonly marks: Marks }
  | { readonly kind: 'footnote'; readonly number: number }
  | Picture;

export type Line = readonly Run[];

export interface List {
  readonly kind: 'list';
  /** Null for bullets. */
  readonly numbering: '1' | 'a' | 'A' | null;
  readonly start: number;
  /** `marker` is such as `3.` or `c)`, and empty for a bullet. `done` is null without a box. */
  readonly items: readonly { readonly marker: string; readonly done: boolean | null; readonly blocks: Block[] }[];
}

export interface Table {
  readonly kind: 'table';
  readonly alignments: readonly Alignment[];
  /** The head comes first. Every row has a cell for each column. */
  readonly rows: readonly (readonly (readonly Line[])[])[];
}

export type Block =
  | { readonly kind: 'paragraph'; readonly lines: readonly Line[]; readonly alignment: Alignment }
  | {
      readonly kind: 'heading';
      readonly level: number;
      /** Letters and digits; empty if it has none, or an earlier heading has the same. */
      readonly anchor: string;
      readonly lines: readonly Line[];
      readonly alignment: Alignment;
    }
  | { readonly kind: 'quote'; readonly blocks: readonly Block[] }
  | { readonly kind: 'code'; readonly lines: readonly string[] }
  | { readonly kind: 'rule' }
  | List
  | Table;

/** A note as every writer gets it. */
export interface RichText {
  readonly title: string;
  /** The date and the tags, in one line. */
  readonly facts: string;
  readonly blocks: readonly Block[];
  /** The first has the number 1. */
  readonly footnotes: readonly (readonly Block[])[];
}

export function plainLine(text: string, marks: Marks = {}): Line {
  return [{ kind: 'text', text, marks }];
}
