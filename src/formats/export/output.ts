import {
  closeSync,
  existsSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { NotexError } from '../../model/errors.js';
import type { Progress } from '../../model/progress.js';
import { reservePartial } from '../../system/partial-files.js';
import type { ExportOptions } from './exporter.js';

// An export is as private as its document.
const FILE_MODE = 0o600;
const FOLDER_MODE = 0o700;

const statOf = (path: string) => statSync(path, { bigint: true, throwIfNoEntry: false });

/** By the file itself, since links and letter case give one file many names. Its journals may not be there yet. */
function refuseDocument(path: string, document: string): void {
  const file = statOf(path);
  const isOwn = ['', '-wal', '-shm', '-journal'].some((suffix) => {
    const own = statOf(document + suffix);
    return path === document + suffix || (file !== undefined && file.dev === own?.dev && file.ino === own.ino);
  });
  if (isOwn) throw new NotexError('not-allowed', '{path} is the document itself. Choose another name.', { path });
}

/** An export could go there, but only by replacing something. */
function refuseExisting(path: string, { force }: ExportOptions): void {
  if (!force && lstatSync(path, { throwIfNoEntry: false }))
    throw new NotexError('would-overwrite', '{path} already exists.', { path });
}

/** Refuses a path that an export cannot, or must not, be written to. An empty folder has nothing to lose. */
export function checkOutput(path: string, isFolder: boolean, document: string, options: ExportOptions): void {
  if (!statOf(dirname(path))?.isDirectory())
    throw new NotexError('file-not-found', 'There is no folder {path}.', { path: dirname(path) });
  refuseDocument(path, document);
  const isDirectory = statOf(path)?.isDirectory();
  if (isDirectory === !isFolder) {
    throw isFolder
      ? new NotexError('file-exists', '{path} is a file, and this export is a folder. Choose another name.', { path })
      : new NotexError('file-exists', '{path} is a folder, not a file.', { path });
  }
  if (!isDirectory || readdirSync(path).length > 0) refuseExisting(path, options);
}

/** Gives `work` a hidden name in `folder`, and removes whatever has that name afterwards. Errors name `path`. */
async function withPartial(folder: string, path: string, work: (partial: string) => Promise<void>): Promise<void> {
  const { path: partial, remove } = reservePartial(folder);
  try {
    await work(partial);
  } catch (error) {
    if (error instanceof Error && 'path' in error && String(error.path).startsWith(partial)) error.path = path;
    throw error;
  } finally {
    remove();
  }
}

export type Append = (piece: string | Uint8Array) => void;

export async function withOpenFile(path: string, flags: string, work: (descriptor: number) => unknown): Promise<void> {
  const descriptor = openSync(path, flags, FILE_MODE);
  try {
    await work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Writes a file that is never there half written. What is no plain file, such as a pipe, is written into. */
export function writeFileInSteps(path: string, options: ExportOptions, write: (append: Append) => unknown) {
  const fill = (descriptor: number) => write((piece) => writeFileSync(descriptor, piece));
  if (statOf(path)?.isFile() === false) return withOpenFile(path, 'w', fill);
  return writeByName(path, options, (partial) =>
    withOpenFile(partial, 'wx', async (descriptor) => {
      await fill(descriptor);
      fsyncSync(descriptor);
    }),
  );
}

/** The same, for a writer that makes the file itself. */
export function writeByName(
  path: string,
  options: ExportOptions,
  write: (partial: string) => Promise<void>,
): Promise<void> {
  const target = existsSync(path) ? realpathSync(path) : path;
  return withPartial(dirname(target), path, async (partial) => {
    await write(partial);
    refuseExisting(path, options);
    renameSync(partial, target);
  });
}

interface Move {
  readonly from: string;
  readonly to: string;
  readonly replaces: boolean;
}

/** What puts the content of `staged` into `folder`. Only a file replaces a file, and no symbolic link is followed. */
async function planMoves(staged: string, folder: string, document: string, options: ExportOptions, progress: Progress) {
  const moves: Move[] = [];
  const pending = [''];
  for (const within of pending) {
    for (const item of readdirSync(join(staged, within), { withFileTypes: true })) {
      const relative = join(within, item.name);
      const to = join(folder, relative);
      const present = lstatSync(to, { throwIfNoEntry: false });
      if (present) {
        refuseExisting(to, options);
        refuseDocument(to, document);
        if (present.isDirectory() !== item.isDirectory()) {
          throw new NotexError(
            'file-exists',
            '{path} is in the way of the export. Move it, or choose another folder.',
            { path: to },
          );
        }
      }
      if (present?.isDirectory()) pending.push(relative);
      else moves.push({ from: join(staged, relative), to, replaces: present !== undefined });
      await progress.advance(0);
    }
  }
  return moves;
}

/** All or none. It does not pause, so that no signal comes between two moves. */
function makeMoves(moves: readonly Move[], aside: string): void {
  const made: (readonly [from: string, to: string])[] = [];
  const rename = (from: string, to: string) => {
    renameSync(from, to);
    made.push([from, to]);
  };
  try {
    for (const [index, { from, to, replaces }] of moves.entries()) {
      if (replaces) rename(to, join(aside, String(index)));
      rename(from, to);
    }
  } catch (error) {
    for (const [from, to] of made.reverse()) renameSync(to, from);
    throw error;
  }
}

/** Has `write` fill a folder out of sight, and then puts its files in `path`, beside those that are there. */
export function writeFolderInSteps(
  path: string,
  { view, options, progress }: { view: { path: string }; options: ExportOptions; progress: Progress },
  write: (folder: string) => Promise<void>,
): Promise<void> {
  const isThere = existsSync(path);
  return withPartial(isThere ? path : dirname(path), path, async (partial) => {
    const staged = join(partial, 'new');
    mkdirSync(staged, { recursive: true, mode: FOLDER_MODE });
    await write(staged);
    if (isThere) return makeMoves(await planMoves(staged, path, view.path, options, progress), partial);
    refuseExisting(path, options);
    renameSync(staged, path);
  });
}
