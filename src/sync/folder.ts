import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { errorCode, NotexError } from '../model/errors.js';
import { derivedId } from '../store/db/ids.js';
import { hashOf } from './pack.js';

const MARKER = 'notex-sync.json';
// Sync tools add words to the name of a file that they think has collided. Its hash is still in there.
const PACK_NAME = /^([\da-f]{64}).*\.pack/;
const PARTIAL_NAME = /^\.[\da-f]+.*\.partial/;
/** No device takes this long to write one file. */
const ABANDONED_MS = 24 * 60 * 60_000;

export interface PackFile {
  readonly path: string;
  readonly size: number;
  readonly modified: number;
}

function flushToDisk(path: string): void {
  const file = openSync(path, 'r');
  try {
    fsyncSync(file);
  } catch (error) {
    // Not every file system can do this for a folder.
    if (!['EINVAL', 'ENOTSUP', 'EPERM', 'EBADF'].includes(errorCode(error))) throw error;
  } finally {
    closeSync(file);
  }
}

/** One document's own folder within the shared one. */
export class SyncFolder {
  readonly path: string;
  /** One name for each copy of a document, so that what a killed sync left is cleared by the next. */
  private readonly partial: string;

  constructor(shared: string, name: string, documentPath: string) {
    if (!statSync(shared, { throwIfNoEntry: false })?.isDirectory()) {
      throw new NotexError(
        'sync-folder-missing',
        'The sync folder {path} is not there. Mount or create it, and sync again.',
        { path: shared },
      );
    }
    this.path = join(shared, name);
    this.partial = join(this.path, `.${derivedId(hostname(), documentPath)}.partial`);
  }

  requireWritable(): void {
    const path = existsSync(this.path) ? this.path : dirname(this.path);
    accessSync(path, constants.W_OK);
    // The administrator may write to anything, but a folder marked read-only is meant to be so.
    if ((statSync(path).mode & 0o222) === 0) throw Object.assign(new Error(), { code: 'EACCES', path });
  }

  get hasPacks(): boolean {
    return this.names.some((name) => PACK_NAME.test(name));
  }

  /** Empty if there is none. */
  readMarker(): string {
    const path = join(this.path, MARKER);
    return existsSync(path) ? readFileSync(path, 'utf8') : '';
  }

  writeMarker(text: string): void {
    this.write(MARKER, text);
  }

  /** By the hash in their names. There can be several with one. */
  listPacks(): Map<string, PackFile[]> {
    const packs = new Map<string, PackFile[]>();
    for (const name of this.names) {
      const hash = PACK_NAME.exec(name)?.[1];
      const path = join(this.path, name);
      const stats = hash === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
      if (hash === undefined || !stats?.isFile()) continue;
      packs.set(hash, [...(packs.get(hash) ?? []), { path, size: stats.size, modified: Math.floor(stats.mtimeMs) }]);
    }
    return packs;
  }

  /** The first of these files that is whole. One that fails its hash is not there yet. */
  readPack(hash: string, files: readonly PackFile[]): { bytes: Buffer; file: PackFile } | null {
    for (const file of files) {
      const bytes = existsSync(file.path) ? readFileSync(file.path) : null;
      if (bytes && hashOf(bytes) === hash) return { bytes, file };
    }
    return null;
  }

  writePack(bytes: Buffer): { hash: string; size: number; modified: number } {
    const hash = hashOf(bytes);
    const path = this.write(`${hash}.pack`, bytes);
    return { hash, size: bytes.length, modified: Math.floor(statSync(path).mtimeMs) };
  }

  /** The same off the main thread, for a folder that exists. */
  async writePackInBackground(bytes: Buffer): Promise<void> {
    const { open, rename, writeFile } = process.getBuiltinModule('node:fs').promises;
    await writeFile(this.partial, bytes, { mode: 0o600, flush: true });
    await rename(this.partial, join(this.path, `${hashOf(bytes)}.pack`));
    const folder = await open(this.path);
    // Not every file system can do this for a folder.
    await folder.sync().catch(() => undefined);
    await folder.close();
  }

  remove(files: readonly PackFile[]): void {
    for (const { path } of files) rmSync(path, { force: true });
  }

  /** Keeps the files, under names that no sync looks at. */
  setAside(files: readonly PackFile[]): void {
    for (const { path } of files) renameSync(path, join(this.path, `set-aside-${basename(path)}`));
  }

  /** What a killed sync left can hold text that has since been erased. `isAlone` means that nobody else is writing. */
  clearPartials(isAlone = false): void {
    for (const path of this.names.filter((name) => PARTIAL_NAME.test(name)).map((name) => join(this.path, name))) {
      const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
      if (isAlone || path === this.partial || Date.now() - modified > ABANDONED_MS) rmSync(path, { force: true });
    }
  }

  private get names(): string[] {
    return existsSync(this.path) ? readdirSync(this.path) : [];
  }

  /** By rename, so that no other device sees it half written, and to the disk before anything is deleted for it. */
  private write(name: string, content: string | Buffer): string {
    const path = join(this.path, name);
    if (!existsSync(this.path)) mkdirSync(this.path);
    try {
      writeFileSync(this.partial, content, { mode: 0o600 });
      flushToDisk(this.partial);
      renameSync(this.partial, path);
    } finally {
      rmSync(this.partial, { force: true });
    }
    flushToDisk(this.path);
    return path;
  }
}
