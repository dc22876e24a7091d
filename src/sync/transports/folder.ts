import { mkdir, open, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { errorCode } from '../../model/errors.js';
import type { FolderEntry, Transport } from './transport.js';

function nullIfAbsent(error: unknown): null {
  if (['ENOENT', 'ENOTDIR'].includes(errorCode(error))) return null;
  throw error;
}

async function entryAt(path: string, name: string): Promise<FolderEntry> {
  const stats = await stat(path);
  return { name, isFolder: stats.isDirectory(), size: stats.size, modified: Math.floor(stats.mtimeMs) };
}

/** The administrator may write to anything, but a folder marked read-only is meant to be so. */
async function requireWritable(path: string): Promise<void> {
  if (((await stat(path)).mode & 0o222) === 0) throw Object.assign(new Error(), { code: 'EACCES', path });
}

async function flushFolder(path: string): Promise<void> {
  const folder = await open(path);
  try {
    await folder.sync();
  } catch (error) {
    // Not every file system can do this for a folder.
    if (!['EINVAL', 'ENOTSUP', 'EPERM', 'EBADF'].includes(errorCode(error))) throw error;
  } finally {
    await folder.close();
  }
}

/** A folder of this machine, which may be a mount or be kept in step by another program. */
export class FolderTransport implements Transport {
  private readonly closing = new AbortController();

  constructor(readonly address: string) {}

  async list(path: string): Promise<FolderEntry[] | null> {
    const folder = this.at(path);
    const names = await readdir(folder).catch(nullIfAbsent);
    // A link can lead nowhere, and another device can delete a file at any moment.
    const entry = (name: string) =>
      entryAt(join(folder, name), name).catch((error: unknown) =>
        errorCode(error) === 'ELOOP' ? null : nullIfAbsent(error),
      );
    return names && (await Promise.all(names.map(entry))).filter((found) => found !== null);
  }

  async read(path: string): Promise<Buffer | null> {
    return readFile(this.at(path), { signal: this.closing.signal }).catch(nullIfAbsent);
  }

  async write(path: string, content: Uint8Array, partial: string): Promise<FolderEntry> {
    const [from, to] = [this.at(partial), this.at(path)];
    await requireWritable(dirname(to));
    try {
      // One that was left would keep its mode.
      await rm(from, { force: true });
      await writeFile(from, content, { mode: 0o600, flush: true, signal: this.closing.signal });
      const entry = await entryAt(from, path.slice(path.lastIndexOf('/') + 1));
      await this.rename(partial, path);
      await flushFolder(dirname(to));
      return entry;
    } catch (error) {
      await rm(from, { force: true }).catch(() => undefined);
      throw error;
    }
  }

  async makeFolder(path: string): Promise<void> {
    const folder = this.at(path);
    if ((await stat(folder).catch(nullIfAbsent))?.isDirectory()) return;
    await requireWritable(dirname(folder));
    await mkdir(folder).catch(async (error: unknown) => {
      if (errorCode(error) !== 'EEXIST' || !(await stat(folder)).isDirectory()) throw error;
    });
  }

  async remove(path: string): Promise<void> {
    await rm(this.at(path), { force: true });
  }

  async rename(from: string, to: string): Promise<void> {
    await rename(this.at(from), this.at(to));
  }

  close(): Promise<void> {
    this.closing.abort();
    return Promise.resolve();
  }

  private at(path: string): string {
    this.closing.signal.throwIfAborted();
    return join(this.address, path);
  }
}
