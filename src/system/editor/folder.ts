import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { nodeChildProcess } from '../built-ins.js';
import { editorFolders, ownFile } from '../directories.js';
import { isOnOtherMachine, isOtherProcess, processName } from '../process.js';
import { safeName } from '../temporary.js';

/** `ID.OWNER.json`. The owner is in the name, so that one rename claims a folder and two commands never both have it. */
const RECORD = /^(\w+)\.(.*)\.json$/;
/** How long after its last write an editor that cannot be seen is taken to have the file still. */
const UNSEEN_MS = 24 * 3_600_000;
/** Coarser than any file system's clock. */
const BACKDATED_MS = 3000;

export interface FolderRecord {
  /** The file's name. */
  readonly name: string;
  /** The file's stamp when its text was last made safe. */
  readonly stamp: string;
  /** The editor's process. */
  readonly editor?: string;
  /** The editor may have the file with no process to show for it. */
  readonly isUnseen?: boolean;
}

/** Catches an editor that has left the process that was started, as `gvim` does. */
function isNamedByProcess(path: string): boolean {
  if (!existsSync('/proc/self/cmdline')) {
    const listing = nodeChildProcess().spawnSync('ps', ['-xww', '-o', 'command='], { encoding: 'utf8' });
    return !listing.error && listing.stdout.includes(path);
  }
  return readdirSync('/proc').some((pid) => {
    try {
      return /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(path);
    } catch {
      return false;
    }
  });
}

/** Machines can share a home, and cannot see each other's processes. */
function mayBeAtWork(owner: string, writtenAt: number): boolean {
  if (owner === '') return false;
  if (isOnOtherMachine(owner)) return Date.now() - writtenAt < UNSEEN_MS;
  return owner === processName() || isOtherProcess(owner, writtenAt);
}

function makeRoot(): string {
  try {
    mkdirSync(editorFolders(), { recursive: true, mode: 0o700 });
    return editorFolders();
  } catch {
    // A home that cannot be written is no reason to refuse the edit.
    return mkdtempSync(resolve(tmpdir(), 'notex-'));
  }
}

/**
 * A private folder with the file that an outside editor works on, and beside it a record of what the file is for.
 * It is in the state directory, since a logout or a reboot may empty the temporary and the runtime ones.
 */
export class EditorFolder<Facts> {
  private constructor(
    private readonly root: string,
    readonly id: string,
    public record: FolderRecord & Facts,
  ) {}

  static create<Facts>(id: string, title: string, text: string, facts: Facts): EditorFolder<Facts> {
    const name = safeName(`${title.replace(/^[ .-]+/, '') || 'note'}.md`);
    const folder = new EditorFolder<Facts>(makeRoot(), id, { ...facts, name, stamp: '' });
    try {
      // The record comes first, so that no text is ever there without one.
      folder.update({});
      mkdirSync(folder.path, { mode: 0o700 });
      writeFileSync(folder.file, text, { mode: 0o600 });
      // Or a write in the same instant would leave the stamp as it is.
      utimesSync(folder.file, new Date(), new Date(Date.now() - BACKDATED_MS));
      folder.update({ stamp: folder.stamp });
      return folder;
    } catch (error) {
      folder.remove();
      throw error;
    }
  }

  /** Claims, one by one, the folders whose notex is gone. Each must then be released or removed. */
  static *abandoned<Facts>(): Generator<EditorFolder<Facts>> {
    const root = editorFolders();
    for (const name of existsSync(root) ? readdirSync(root) : []) {
      const [, id, encoded = ''] = RECORD.exec(name) ?? [];
      if (id === undefined) continue;
      let folder: EditorFolder<Facts>;
      try {
        const [path, owner] = [join(root, name), decodeURIComponent(encoded)];
        if (mayBeAtWork(owner, statSync(path).mtimeMs)) continue;
        folder = new EditorFolder<Facts>(root, id, JSON.parse(readFileSync(path, 'utf8')) as FolderRecord & Facts);
        renameSync(path, folder.recordPath());
      } catch {
        // Another command was quicker.
        continue;
      }
      yield folder;
    }
  }

  get file(): string {
    return join(this.path, this.record.name);
  }

  /** Changes with each write, in place or by rename. Empty while there is no file. */
  get stamp(): string {
    const status = statSync(this.file, { bigint: true, throwIfNoEntry: false });
    return status ? `${status.ino} ${status.size} ${status.mtimeNs}` : '';
  }

  get hasNews(): boolean {
    return !['', this.record.stamp].includes(this.stamp);
  }

  /** Ask before reading the file: an editor that ends in between may have written once more. */
  get isInUse(): boolean {
    const { editor } = this.record;
    return (editor !== undefined && isOtherProcess(editor)) || isNamedByProcess(this.path);
  }

  get mayBeInUse(): boolean {
    return this.record.isUnseen === true && Date.now() - statSync(this.recordPath()).mtimeMs < UNSEEN_MS;
  }

  /** Undefined if the file is not there, or was written to while it was read. */
  read(): { bytes: Buffer; stamp: string } | undefined {
    const { stamp } = this;
    const bytes = stamp === '' ? undefined : readFileSync(this.file);
    return bytes && stamp === this.stamp ? { bytes, stamp } : undefined;
  }

  update(changes: Partial<FolderRecord> | Partial<FolderRecord & Facts>): void {
    this.record = { ...this.record, ...changes };
    writeFileSync(`${this.path}.partial`, JSON.stringify(this.record), { mode: 0o600, flush: true });
    renameSync(`${this.path}.partial`, this.recordPath());
  }

  /** Leaves the folder to the next command. */
  release(): void {
    renameSync(this.recordPath(), this.recordPath(''));
  }

  /** Removes the file, with the editor's swap and backup files. The editor can still write it anew. */
  empty(): void {
    for (const name of existsSync(this.path) ? readdirSync(this.path) : [])
      rmSync(join(this.path, name), { recursive: true, force: true });
  }

  /** Moves a file that cannot become a note to where it stays for good, and returns its path. */
  moveFileOut(): string {
    const kept = join(
      this.root === editorFolders() ? ownFile('state', 'unsaved') : this.root,
      `${this.id}-${this.record.name}`,
    );
    mkdirSync(dirname(kept), { recursive: true, mode: 0o700 });
    renameSync(this.file, kept);
    return kept;
  }

  remove(): void {
    for (const path of [this.path, `${this.path}.partial`, this.recordPath()])
      rmSync(path, { recursive: true, force: true });
    try {
      rmdirSync(this.root);
    } catch {
      // It holds another editor's folder.
    }
  }

  private get path(): string {
    return join(this.root, this.id);
  }

  private recordPath(owner = processName()): string {
    return `${this.path}.${encodeURIComponent(owner)}.json`;
  }
}
