import { readBranches } from '../../formats/notex.js';
import { checkNames } from '../../formats/read.js';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import type { NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import type { Document } from '../../store/document/document.js';
import { removeCopiedBranches } from '../../store/tree/branches.js';
import { importNotes, type ImportSummary } from '../../store/tree/import.js';

export { convertedPath, convertFile } from '../../formats/mynotex/convert-file.js';
export { isMynotexFile } from '../../formats/mynotex/format.js';
export { checkNames, IMPORT_FORMATS, readSources, usualPlaces } from '../../formats/read.js';
export { importNotes, type ImportSummary } from '../../store/tree/import.js';

/** Whether these paths are one notex document, which `importBranches` takes. */
export function isOneDocument(paths: readonly string[], format: string | undefined): boolean {
  const named = checkNames({ format });
  return paths.length === 1 && (named ? named.name === 'notex' : /\.notex$/i.test(paths[0] ?? ''));
}

export interface Branches {
  readonly source: Document;
  readonly ids: readonly NoteId[];
  /** Moves them to the source's trash afterwards, provided that all of them arrived whole. */
  readonly remove: boolean;
}

export function refuseSelfImport(document: Document, source: Document): void {
  if (source.path === document.path) throw new NotexError('not-allowed', 'A document cannot be imported into itself.');
}

/** Takes branches of another document into the list `target`. Taking them again updates them. */
export async function importBranches(
  document: Document,
  { source, ids, remove }: Branches,
  target: NoteId,
  progress: Progress,
): Promise<ImportSummary> {
  refuseSelfImport(document, source);
  if (remove) source.requireWritable();
  const summary = await source.reading((view) => importNotes(document, readBranches(view, ids), target, progress));
  if (!remove) return summary;
  if (summary.skipped > summary.unchanged || summary.warnings.length > 0) {
    summary.warnings.push(t('Not all of it arrived, so nothing was removed from {name}.', { name: source.name }));
  } else await removeCopiedBranches(source, ids, document.name, progress);
  return summary;
}
