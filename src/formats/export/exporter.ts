import type { NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import type { Document } from '../../store/document/document.js';

export interface ExportOptions {
  /** Replace the file that is there; in a folder, the files of the same names. */
  readonly force?: boolean;
  /** False leaves the notes' dates out of HTML. */
  readonly dates?: boolean;
}

export interface Exported {
  /** How many notes were written. */
  readonly exported: number;
  /** What was left out. */
  readonly warnings: readonly string[];
}

/** Writes some notes, and all below them, to an absolute path that has passed `checkOutput`. */
export type Exporter = (
  document: Document,
  ids: readonly NoteId[],
  path: string,
  options: ExportOptions,
  progress: Progress,
) => Promise<Exported>;
