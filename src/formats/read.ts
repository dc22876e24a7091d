import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { describeError } from '../i18n/describe-error.js';
import { NotexError } from '../model/errors.js';
import type { ImportItem, ImportStream } from '../model/note/incoming.js';
import { encodingNamed } from '../system/text/decode.js';
import { enexFormat } from './enex/format.js';
import type { Format, Reading, ReadOptions, SourcePath } from './format.js';
import { icalFormat } from './ical/format.js';
import { jexFormat } from './jex/format.js';
import { markdownFormat, textFormat, zipFormat } from './markdown/import.js';
import { isImportedWith } from './markdown/paths.js';
import { mynotexFormat } from './mynotex/format.js';
import { notexFormat } from './notex.js';
import { odtFormat } from './odt/import.js';
import { opmlFormat } from './opml.js';
import { tomboyFormat } from './tomboy.js';

/** The first format that recognizes a path reads it. */
const FORMATS: readonly Format[] = [
  tomboyFormat,
  markdownFormat,
  textFormat,
  enexFormat,
  jexFormat,
  icalFormat,
  zipFormat,
  notexFormat,
  odtFormat,
  opmlFormat,
  mynotexFormat,
];

export const IMPORT_FORMATS: readonly string[] = FORMATS.map((format) => format.name);

/** The folders on this machine in which other programs keep their notes. */
export function usualPlaces(): { format: string; path: string }[] {
  return FORMATS.flatMap((format) => format.usualPaths?.().map((path) => ({ format: format.name, path })) ?? []);
}

function formatNamed(name: string): Format {
  const format = FORMATS.find((known) => known.name === name.toLowerCase());
  if (format) return format;
  throw new NotexError('invalid', 'Unknown format "{name}". The formats are: {formats}.', {
    name,
    formats: IMPORT_FORMATS.join(', '),
  });
}

function formatOf(path: SourcePath): Format {
  const format = FORMATS.find((known) => known.recognizes(path));
  if (format) return format;
  throw new NotexError('unknown-format', 'Cannot import {path}: this kind of file is not known.', {
    path: path.given,
    formats: IMPORT_FORMATS.join(', '),
  });
}

function checkPath(given: string): SourcePath {
  try {
    accessSync(given, constants.R_OK);
    const stats = statSync(given);
    if (stats.isFile() || stats.isDirectory()) {
      return { given, real: realpathSync.native(given), isFolder: stats.isDirectory() };
    }
  } catch (error) {
    throw new NotexError('unreadable', 'Cannot import. {reason}', { reason: describeError(error) });
  }
  throw new NotexError('unreadable', 'Cannot import {path}: it is not a regular file or a folder.', { path: given });
}

async function* joinReadings(readings: readonly Reading[]): AsyncGenerator<ImportItem> {
  yield { kind: 'total', count: readings.reduce((sum, reading) => sum + reading.count, 0) };
  for (const reading of readings) yield* reading.items;
}

/** Refuses an unknown format or encoding, and gives the format that was named. */
export function checkNames({ format, encoding }: Pick<ReadOptions, 'format' | 'encoding'>): Format | undefined {
  if (encoding !== undefined) encodingNamed(encoding);
  return format === undefined ? undefined : formatNamed(format);
}

/** Checks the paths and the options at once, and returns a stream that reads one note at a time. */
export function readSources(paths: readonly string[], options: ReadOptions): ImportStream {
  const named = checkNames(options);
  const wanted = paths.length > 0 ? paths : (named?.usualPaths?.() ?? []);
  if (wanted.length === 0) throw new NotexError('invalid', 'Name a file or a folder to import.');

  const byFormat = new Map<Format, SourcePath[]>();
  for (const path of withoutRepeats(wanted.map(checkPath))) {
    const format = named ?? formatOf(path);
    const group = byFormat.get(format) ?? [];
    group.push(path);
    byFormat.set(format, group);
  }
  return joinReadings(Array.from(byFormat, ([format, group]) => format.open(group, options)));
}

/** Leaves out a path named twice, and one that a named folder brings along anyway. */
function withoutRepeats(paths: readonly SourcePath[]): SourcePath[] {
  const folders = paths.filter((path) => path.isFolder);
  const distinct = new Map(paths.map((path) => [path.real, path]));
  return [...distinct.values()].filter(
    ({ real, isFolder }) => !folders.some((folder) => isImportedWith(folder.real, real, isFolder)),
  );
}
