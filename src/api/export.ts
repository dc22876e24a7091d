import type { Exported, ExportOptions } from '../formats/export/exporter.js';
import * as formats from '../formats/write.js';
import { NotexError } from '../model/errors.js';
import type { NoteId } from '../model/note/note.js';
import type { Progress } from '../model/progress.js';
import { documentName, type Document } from '../store/document/document.js';
import { removeCopiedBranches } from '../store/tree/branches.js';

export { EXPORT_FORMATS, formatOfPath } from '../formats/write.js';

export interface ExportRequest extends ExportOptions {
  readonly format: string;
  readonly path: string;
  /** Moves the notes to the trash afterwards. Only a notex document holds all of a note, so only that format allows it. */
  readonly remove?: boolean | undefined;
}

export function checkRemovable({ format, remove }: ExportRequest): void {
  if (remove && format !== 'notex')
    throw new NotexError('invalid', 'Notes can be removed only after an export to a notex document.');
}

/** Writes these notes and all below them, or with `ROOT` the whole document. If it fails, `path` is as it was. */
export async function exportNotes(
  document: Document,
  ids: readonly NoteId[],
  request: ExportRequest,
  progress: Progress,
): Promise<Exported> {
  const { format, path, remove, ...options } = request;
  checkRemovable(request);
  if (remove) document.requireWritable();
  const exported = await formats.exportNotes(document, ids, format, path, options, progress);
  if (remove) await removeCopiedBranches(document, ids, documentName(path), progress);
  return exported;
}
