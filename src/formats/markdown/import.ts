import { isUtf8 } from 'node:buffer';
import { join, posix } from 'node:path';
import { describeError } from '../../i18n/describe-error.js';
import type { ImportItem, IncomingNote } from '../../model/note/incoming.js';
import { MAX_BODY_BYTES } from '../../model/note/limits.js';
import type { NoteId } from '../../model/note/note.js';
import { detach } from '../../model/text/detach.js';
import { type DecodedText, decodeText, guessWarning } from '../../system/text/decode.js';
import type { Format, Reading, ReadOptions, SourcePath } from '../format.js';
import { inTightHeap } from '../tight-heap.js';
import { NoteLinks } from './bind-links.js';
import { checkBodySize, type Files, type FileTimes } from './disk.js';
import { FRONT_MATTER_START, hasOwnKey } from './front-matter.js';
import { LinkTargets } from './link-targets.js';
import { appendLeftover, type NoteText, plainNoteText, readNoteText } from './note-text.js';
import { restoreNote } from './own-note.js';
import { sourceOf, withoutNoteExtension } from './paths.js';
import { type Branch, collect, type Collection, type Entry, skippedItem } from './walk.js';

interface Context {
  readonly collection: Collection;
  readonly options: ReadOptions;
  /** Undefined for plain text, in which nothing is a link, a heading or front matter. */
  readonly targets: LinkTargets | undefined;
  /** What each exported file that has been read gives as its note's id. */
  readonly ids: Map<Entry, NoteId | undefined>;
}

const HEAD_BYTES = 1024;

/** A file that is still as notex wrote it keeps every byte of its text, line ends and control characters too. */
function decodeNote(bytes: Buffer, encoding: string | undefined): DecodedText {
  const start = bytes.toString('latin1', 0, HEAD_BYTES);
  const mayBeOwn = start.startsWith('---\n') && bytes.includes('\nnotex:') && isUtf8(bytes);
  const text = mayBeOwn ? bytes.toString() : '';
  return hasOwnKey(text) ? { text, encoding: 'utf-8', guessed: false } : decodeText(bytes, encoding);
}

/** A note's title and aliases, from only the start of its file where that is enough. */
function readNames(files: Files, { path }: Entry, { encoding, dateOrder }: ReadOptions): NoteText {
  const readWhole = (bytes: Buffer) => readNoteText(decodeNote(bytes, encoding).text, '', dateOrder);
  try {
    const { bytes } = files.readNote(path, HEAD_BYTES);
    if (bytes.length < HEAD_BYTES) return readWhole(bytes);
    if (hasOwnKey(bytes.toString())) return readWhole(files.readNote(path).bytes);
    // UTF-16 and UTF-32, which have NUL bytes, cannot be cut at the byte of a line end.
    const head = decodeText(bytes.subarray(0, bytes.includes(0) ? 0 : bytes.lastIndexOf('\n') + 1), encoding);
    const note = readNoteText(head.text, '', dateOrder);
    const isCutShort = note.body === head.text && FRONT_MATTER_START.test(head.text);
    if (!head.guessed && !isCutShort && (note.title !== '' || note.body.trim() !== '')) return note;
    return readWhole(files.readNote(path).bytes);
  } catch {
    // The file is reported as skipped when its turn comes.
    return plainNoteText('');
  }
}

function timesOf({ dates }: NoteText, stats: FileTimes): Pick<IncomingNote, 'date' | 'created' | 'modified'> {
  const modified = dates.modified?.time ?? Math.round(stats.mtimeMs);
  // A copied file is born after its last change, and some file systems keep no time of birth.
  const born = Math.min(Math.round(stats.birthtimeMs) || modified, modified);
  const dated = dates.date ?? dates.created;
  return { date: dated?.date, created: (dates.created ?? dated)?.time ?? born, modified };
}

function readNote(entry: Entry, parents: readonly string[], context: Context): ImportItem[] {
  const { collection, options, targets, ids } = context;
  const file = join(collection.given, entry.relative);
  try {
    const { bytes, times } = collection.files.readNote(entry.path);
    const { text, encoding, guessed } = (targets ? decodeNote : decodeText)(bytes, options.encoding);
    const read = targets ? readNoteText(text, file, options.dateOrder) : plainNoteText(text);
    const { own } = read;
    ids.set(entry, own?.id);
    const links = targets && new NoteLinks(targets, collection.files, entry, file);
    const idOf = (note: Entry) => {
      if (!ids.has(note)) ids.set(note, readNames(collection.files, note, options).own?.id);
      return ids.get(note);
    };
    const restored =
      own &&
      links &&
      restoreNote({ entry, file, text: read.body, own, folder: parents[0] ?? null }, links, {
        collection,
        targets,
        idOf,
      });
    const bound = restored?.body ?? links?.bind(read.body) ?? read.body;
    const body = restored?.encrypted ? bound : appendLeftover(bound, read.leftover);
    // Text in a code page takes up to three times the room in UTF-8.
    if (body.length * 3 > MAX_BODY_BYTES) checkBodySize(Buffer.byteLength(body));
    const name = posix.basename(entry.relative).normalize('NFC');
    const note: IncomingNote = {
      ...restored,
      source: sourceOf(entry.path),
      parents,
      title: own?.hasTitle ? read.title : read.title || withoutNoteExtension(name) || name,
      body,
      ...timesOf(read, times),
      tags: read.tags,
      mentions: links?.mentions,
      attachments: links?.attachments,
    };
    const warnings = [...(guessed ? [guessWarning(file, encoding)] : []), ...read.warnings, ...(links?.warnings ?? [])];
    return [
      { kind: 'note', note },
      ...warnings.map((message): ImportItem => ({ kind: 'warning', message: detach(message) })),
    ];
  } catch (error) {
    return [skippedItem(file, describeError(error))];
  }
}

function* readCollection(context: Context): Generator<ImportItem> {
  yield* context.collection.problems;
  const levels: { branches: Iterator<Branch, undefined>; parents: readonly string[] }[] = [
    { branches: context.collection.branches.values(), parents: [] },
  ];
  for (let level = levels.at(-1); level; level = levels.at(-1)) {
    const branch = level.branches.next().value;
    if (!branch) {
      levels.pop();
      continue;
    }
    const { parents } = level;
    const items = branch.file ? readNote(branch.file, parents, context) : [];
    yield* items;
    if (!branch.folder) continue;
    const own = items[0]?.kind === 'note' ? items[0].note : undefined;
    const source = own?.source ?? sourceOf(branch.folder.path);
    if (!own) {
      const title = posix.basename(branch.folder.relative).normalize('NFC');
      yield { kind: 'note', note: { source, parents, title, body: '', container: true } };
    }
    levels.push({ branches: branch.children.values(), parents: [source] });
  }
}

function countNotes(branches: readonly Branch[]): number {
  return branches.reduce((sum, branch) => sum + 1 + (branch.folder ? countNotes(branch.children) : 0), 0);
}

const hasZipName = ({ given }: SourcePath) => /\.zip$/i.test(given);

function openFiles(
  paths: readonly SourcePath[],
  options: ReadOptions,
  isMarkdown: boolean,
  isZip = hasZipName,
): Reading {
  const collections = collect(paths, isZip);
  function* readAll(): Generator<ImportItem> {
    for (const collection of collections) {
      const targets = isMarkdown
        ? new LinkTargets(collection, (note) => readNames(collection.files, note, options))
        : undefined;
      yield* readCollection({ collection, options, targets, ids: new Map() });
    }
  }
  const skips = collections.flatMap(({ problems }) => problems).filter(({ kind }) => kind === 'skipped');
  return { count: countNotes(collections.flatMap(({ branches }) => branches)) + skips.length, items: readAll() };
}

export const markdownFormat: Format = {
  name: 'markdown',
  recognizes: ({ given, isFolder }) => isFolder || /\.(?:md|markdown|mdown)$/i.test(given),
  open: (paths, options) => openFiles(paths, options, true),
};

/** A Markdown folder in a zip. */
export const zipFormat: Format = {
  name: 'zip',
  recognizes: hasZipName,
  open(paths, options) {
    const { count, items } = openFiles(paths, options, true, () => true);
    return { count, items: inTightHeap(items) };
  },
};

export const textFormat: Format = {
  name: 'text',
  recognizes: ({ given }) => /\.txt$/i.test(given),
  open: (paths, options) => openFiles(paths, options, false),
};
