import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { nodeCrypto } from './built-ins.js';
import { ownFile } from './directories.js';
import { atExit, isOnOtherMachine, isOtherProcess, processName } from './process.js';

// A file that is being written has a hidden name until it is whole. That name is recorded first, in a file of the same
// name in the state folder, so that a later command can remove what a killed one has left.

const NAME = /^\.notex-[\da-f]{20}$/;
/** A database has journals beside it. */
const SUFFIXES = ['', '-wal', '-shm', '-journal'];
const DAY_MS = 86_400_000;
/** How long a folder that is not there, as on a disk that was unplugged, is waited for. */
const MISSING_FOLDER_MS = 30 * DAY_MS;

interface PartialRecord {
  readonly folder: string;
  readonly owner: string;
}

export interface PartialFile {
  /** Nothing is there yet. It may be made a file or a folder. */
  readonly path: string;
  /** Removes whatever has that name. */
  readonly remove: () => void;
}

const recordsFolder = () => ownFile('state', 'partial-files');

/** Keeping the records must never stand in the way of the work, such as a backup from a full disk. */
function ifPossible(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

function forget(record: string): void {
  ifPossible(() => rmSync(record));
  // It exists only while it has records, so that looking for leftovers costs one call.
  ifPossible(() => rmdirSync(dirname(record)));
}

function removeFiles(path: string): void {
  for (const suffix of SUFFIXES) rmSync(path + suffix, { recursive: true, force: true });
}

/** A hidden name in `folder`. What gets it goes at `remove`, at the program's exit, or else at the next command. */
export function reservePartial(folder: string): PartialFile {
  const name = `.notex-${nodeCrypto().randomBytes(10).toString('hex')}`;
  const [path, record] = [join(folder, name), join(recordsFolder(), name)];
  const content = JSON.stringify({ folder: resolve(folder), owner: processName() } satisfies PartialRecord);
  const write = () => {
    mkdirSync(dirname(record), { recursive: true, mode: 0o700 });
    writeFileSync(record, content, { mode: 0o600, flush: true });
  };
  // Another process may remove the folder just after it was made.
  if (!ifPossible(write)) ifPossible(write);
  const remove = () => {
    release();
    removeFiles(path);
    forget(record);
  };
  const release = atExit(remove);
  return { path, remove };
}

function isInUse(owner: string, age: number): boolean {
  // A process on another machine that shares the home folder cannot be asked.
  return isOnOtherMachine(owner) ? age < DAY_MS : isOtherProcess(owner, Date.now() - age);
}

function removeIfAbandoned(name: string): void {
  const record = join(recordsFolder(), name);
  const { mtimeMs, size } = statSync(record);
  const age = Date.now() - mtimeMs;
  if (size === 0) return age > DAY_MS ? forget(record) : undefined;
  const { folder, owner } = JSON.parse(readFileSync(record, 'utf8')) as PartialRecord;
  if (isInUse(owner, age) || (!existsSync(folder) && age < MISSING_FOLDER_MS)) return;
  removeFiles(join(folder, name));
  forget(record);
}

/** Removes what processes that are gone have left. Call it at the start, before this one has partial files of its own. */
export function removeAbandonedPartials(): void {
  if (!existsSync(recordsFolder())) return;
  ifPossible(() => {
    for (const name of readdirSync(recordsFolder())) if (NAME.test(name)) ifPossible(() => removeIfAbandoned(name));
  });
}
