import type { Exported, ExportOptions } from '../../formats/export/exporter.js';
import * as formats from '../../formats/write.js';
import { NotexError } from '../../model/errors.js';
import type { NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { documentName, type Document } from '../../store/document/document.js';
import { removeCopiedBranches } from '../../store/tree/branches.js';

export { EXPORT_FORMATS } from '../../formats/write.js';

export interface ExportRequest extends ExportOptions {
  readonly format: string;
  readonly path: string;
  /** Moves the notes to the trash afterwards. Only a notex document holds all of a note, so only that format allows it. */
  readonly remove?: boolean | undefined;
}

/** The format that is named, or else the one that the path's extension stands for. */
export function formatFor(path: string, named: string | undefined): string {
  const format = named?.toLowerCase() ?? formats.formatOfPath(path) ?? '';
  if (formats.EXPORT_FORMATS.has(format)) return format;
  throw new NotexError('invalid', 'Choose a format from: {formats}.', {
    formats: [...formats.EXPORT_FORMATS.keys()].join(', '),
  });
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
