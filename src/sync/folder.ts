import {
  closeSync,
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
import { join } from 'node:path';
import { errorCode, UserError } from '../model/errors.js';
import { derivedId } from '../store/ids.js';
import { hashOf } from './pack.js';

const MARKER = 'notex-sync.json';
// Sync tools add words to the name of a file that they think has collided. Its hash is still in there.
const PACK_NAME = /^([\da-f]{64}).*\.pack/;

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
      throw new UserError('The sync folder {path} is not there. Mount or create it, and sync again.', { path: shared });
    }
    this.path = join(shared, name);
    this.partial = join(this.path, `.${derivedId(hostname(), documentPath)}.partial`);
  }

  /** Null if there is none. */
  readMarker(): string | null {
    const path = join(this.path, MARKER);
    return existsSync(path) ? readFileSync(path, 'utf8') : null;
  }

  writeMarker(text: string): void {
    this.write(MARKER, text);
  }

  /** By the hash in their names. There can be several with one. */
  listPacks(): Map<string, PackFile[]> {
    const packs = new Map<string, PackFile[]>();
    for (const name of existsSync(this.path) ? readdirSync(this.path) : []) {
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

  remove(files: readonly PackFile[]): void {
    for (const { path } of files) rmSync(path, { force: true });
  }

  clearPartial(): void {
    if (existsSync(this.partial)) rmSync(this.partial);
  }

  /** By rename, so that no other device sees it half written, and to the disk before anything is deleted for it. */
  private write(name: string, content: string | Buffer): string {
    const path = join(this.path, name);
    mkdirSync(this.path, { recursive: true });
    // The administrator may write to anything, but a folder marked read-only is meant to be so.
    if ((statSync(this.path).mode & 0o222) === 0) throw Object.assign(new Error(), { code: 'EACCES', path: this.path });
    try {
      writeFileSync(this.partial, content, { mode: 0o600 });
      flushToDisk(this.partial);
      renameSync(this.partial, path);
    } finally {
      this.clearPartial();
    }
    flushToDisk(this.path);
    return path;
  }
}
