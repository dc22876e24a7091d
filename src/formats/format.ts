import type { ImportStream } from '../model/note/incoming.js';
import type { DateOrder } from '../model/time/dates.js';

export interface ReadOptions {
  readonly format?: string;
  readonly encoding?: string;
  readonly dateOrder: DateOrder;
}

/** A file or folder that the user named, known to exist. */
export interface SourcePath {
  /** As the user spelled it, for messages. */
  readonly given: string;
  readonly real: string;
  readonly isFolder: boolean;
}

/** An import that has been checked, and of which nothing is read until `items` is. */
export interface Reading {
  /** How many notes, containers included, and skips to expect. 0 if that is not known ahead; the stream may tell later. */
  readonly count: number;
  readonly items: ImportStream;
}

export interface Format {
  readonly name: string;
  recognizes(path: SourcePath): boolean;
  /** Where its program keeps notes on this machine. They are read when the format is named, and no path. */
  usualPaths?(): string[];
  /** Throws a `NotexError` for whatever can be refused before the first note. */
  open(paths: readonly SourcePath[], options: ReadOptions): Reading;
}
