import { extname, resolve } from 'node:path';
import { NotexError } from '../model/errors.js';
import type { NoteId } from '../model/note/note.js';
import type { Progress } from '../model/progress.js';
import type { Document } from '../store/document/document.js';
import type { Exported, Exporter, ExportOptions } from './export/exporter.js';
import { checkOutput } from './export/output.js';

export interface ExportFormat {
  /** Of a file in this format, by which the format is known when it is not named. Null for a folder. */
  readonly extension: string | null;
  load(): Promise<Exporter>;
}

export const EXPORT_FORMATS: ReadonlyMap<string, ExportFormat> = new Map([
  ['markdown', { extension: null, load: async () => (await import('./export/folder.js')).exportFolder }],
  ['zip', { extension: '.zip', load: async () => (await import('./export/zip.js')).exportZip }],
  ['html', { extension: '.html', load: async () => (await import('./export/html.js')).exportHtml }],
  ['opml', { extension: '.opml', load: async () => (await import('./export/opml.js')).exportOpml }],
  ['csv', { extension: '.csv', load: async () => (await import('./export/csv.js')).exportCsv }],
  ['json', { extension: '.json', load: async () => (await import('./export/json.js')).exportJson }],
  ['ical', { extension: '.ics', load: async () => (await import('./ical/export.js')).exportCalendar }],
  ['notex', { extension: '.notex', load: async () => (await import('./export/document.js')).exportDocument }],
]);

/** The name of the format that a file's extension stands for. */
export function formatOfPath(path: string): string | undefined {
  return [...EXPORT_FORMATS].find(([, { extension }]) => extension === extname(path).toLowerCase())?.[0];
}

/**
 * Writes these notes and all below them, or with `ROOT` the whole document. If it fails or is cancelled, `path` is as it
 * was. It fails with `would-overwrite`, before any work, where `force` would help.
 */
export async function exportNotes(
  document: Document,
  ids: readonly NoteId[],
  format: string,
  path: string,
  options: ExportOptions,
  progress: Progress,
): Promise<Exported> {
  const known = EXPORT_FORMATS.get(format);
  if (!known) {
    const formats = [...EXPORT_FORMATS.keys()].join(', ');
    throw new NotexError('invalid', 'Unknown format "{name}". The formats are: {formats}.', { name: format, formats });
  }
  if (document.isLocked) throw new NotexError('document-locked', '{name} is locked.', { name: document.name });
  checkOutput(resolve(path), known.extension === null, document.path, options);
  const write = await known.load();
  return write(document, ids, resolve(path), options, progress);
}
