import { posix } from 'node:path';
import { NotexError } from '../../model/errors.js';
import { HAS, OPEN, REPLY, REQUEST, STATUS, type Attributes, type Field, type PacketReader } from './sftp-packets.js';
import { DONE, Refusal, Window, type Expected, type SftpSession } from './sftp-session.js';
import type { SshAddress } from './ssh-address.js';
import { quoted } from './ssh-failure.js';
import type { FolderEntry, Transport } from './transport.js';

/** What every server must take in one packet. */
const CHUNK = 32_768;
const CHUNKS_AT_ONCE = 1024;
const LARGEST_FILE = 2 ** 31 - 1;
/** OpenSSH answers each with 100 names, so one round trip lists 25,000 files. */
const LISTINGS_AT_ONCE = 256;
const MOST_NAMES = 1_000_000;
/** Well below a server's usual limit of 1,024. */
const OPEN_FILES = 128;

const FSYNC = 'fsync@openssh.com';
const POSIX_RENAME = 'posix-rename@openssh.com';
const STATVFS = 'statvfs@openssh.com';
const EXPAND_PATH = 'expand-path@openssh.com';

const PRIVATE = [HAS.mode, 0o600];
const NO_ATTRIBUTES = 0;

const HANDLE: Expected<Buffer> = {
  type: REPLY.handle,
  read(reply) {
    const handle = reply.bytes();
    if (handle.length > 256) throw new RangeError('The handle is too long.');
    return handle;
  },
};
const ATTRIBUTES: Expected<Attributes> = { type: REPLY.attributes, read: (reply) => reply.attributes() };
const NAMES: Expected<ReturnType<PacketReader['names']>> = { type: REPLY.names, read: (reply) => reply.names() };
const DISK: Expected<{ free: number; isReadOnly: boolean }> = {
  type: REPLY.extended,
  read(reply) {
    const [, blockSize = 0, blocks, , freeBlocks = 0, files, , freeFiles, , flags = 0] = Array.from(
      { length: 10 },
      () => reply.longNumber(),
    );
    // A file system that keeps no count of either gives a total of 0.
    const free = files && !freeFiles ? 0 : blocks ? freeBlocks * blockSize : Infinity;
    return { free, isReadOnly: flags % 2 === 1 };
  },
};

/** Null in place of a refusal with this status, or with any if none is named. */
async function orNull<Value>(request: Promise<Value>, status?: number): Promise<Value | null> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof Refusal && error.status === (status ?? error.status)) return null;
    throw error;
  }
}

const isPlainName = (name: string): boolean => name.length <= 1024 && !/^\.{0,2}$|[/\0]/.test(name);

const entryOf = (name: string, { kind, size, modified }: Attributes): FolderEntry => ({
  name,
  isFolder: kind === 'folder',
  size,
  modified,
});

/**
 * A folder on an SFTP server. A server handles the requests about one file in their order, so only those wait that need
 * an answer: listing and reading take two round trips, and writing three.
 */
export class SftpTransport implements Transport {
  private readonly openFiles = new Window(OPEN_FILES);

  private constructor(
    private readonly session: SftpSession,
    readonly address: string,
    private readonly root: string,
  ) {}

  /** Waits for the server's greeting. After a failure, nothing of the session is left. */
  static async open(session: SftpSession, { text, path }: SshAddress): Promise<Transport> {
    try {
      await session.greeted;
      const home = /^~[^/]+/.exec(path)?.[0];
      if (home === undefined) return new SftpTransport(session, text, path);
      const found = session.extensions.has(EXPAND_PATH)
        ? await orNull(session.request(REQUEST.extended, [EXPAND_PATH, home], NAMES))
        : null;
      if (found?.[0]) return new SftpTransport(session, text, found[0].name + path.slice(home.length));
      throw new NotexError('sync-folder-missing', '{host} does not tell where {home} is. Give the whole path.', {
        host: session.host,
        home,
      });
    } catch (error) {
      await session.end(session.nonsense());
      throw error;
    }
  }

  list(path: string): Promise<FolderEntry[] | null> {
    return this.work(path, async (folder) => {
      const handle = await orNull(this.session.request(REQUEST.openFolder, [folder], HANDLE), STATUS.missing).catch(
        async (error: unknown) => {
          if ((await this.stat(folder))?.kind === 'file') return null;
          throw error;
        },
      );
      if (!handle) return null;
      const names = await this.readNames(handle).finally(() => this.release(handle));
      const entries = await Promise.all(
        [...names].map(async ([name, listed]) => {
          const found = listed.kind === 'link' || !listed.kind ? await this.stat(`${folder}/${name}`) : listed;
          // Reading a pipe or a device might never end.
          return found && found.kind !== 'other' ? [entryOf(name, found)] : [];
        }),
      );
      return entries.flat();
    });
  }

  read(path: string, size?: number): Promise<Buffer | null> {
    return this.work(path, async (file) => {
      const [handle, expected] = await Promise.all([
        orNull(this.session.request(REQUEST.open, [file, OPEN.read, NO_ATTRIBUTES], HANDLE), STATUS.missing),
        size ?? this.stat(file).then((found) => found?.size ?? 0),
      ]);
      return handle && this.readContent(handle, expected, path).finally(() => this.release(handle));
    });
  }

  write(path: string, content: Uint8Array, partial: string): Promise<FolderEntry> {
    return this.work(path, async (file) => {
      const [temporary, canFlush] = [this.pathOf(partial), this.session.extensions.has(FSYNC)];
      // The folder is flushed too, so that the new name is on the disk before anything is deleted for it.
      const opening = canFlush
        ? this.session.request(REQUEST.open, [posix.dirname(file), OPEN.read, NO_ATTRIBUTES], HANDLE).catch(() => null)
        : null;
      try {
        await this.writeContent(temporary, content, canFlush);
        const folder = await opening;
        const isAtomic = this.session.extensions.has(POSIX_RENAME);
        const renaming = this.replace(temporary, file);
        if (!isAtomic) await renaming;
        const [, written] = await Promise.all([
          renaming,
          this.session.request(REQUEST.stat, [file], ATTRIBUTES),
          folder && orNull(this.extended(FSYNC, folder)),
        ]);
        return entryOf(posix.basename(path), written);
      } catch (error) {
        // The disk is asked about first, while the partial file still fills it.
        const [explained] = await Promise.all([
          this.explainWriting(error, path),
          this.session.request(REQUEST.remove, [temporary], DONE).catch(() => undefined),
        ]);
        throw explained;
      } finally {
        const folder = await opening;
        if (folder) this.release(folder);
      }
    });
  }

  makeFolder(path: string): Promise<void> {
    return this.work(path, async (folder) => {
      try {
        await this.session.request(REQUEST.makeFolder, [folder, NO_ATTRIBUTES], DONE);
      } catch (error) {
        const found = await this.stat(folder);
        if (found?.kind !== 'folder')
          throw found ? this.systemError('EEXIST', path) : await this.explainWriting(error, path);
      }
    });
  }

  remove(path: string): Promise<void> {
    return this.work(path, async (file) => {
      await orNull(this.session.request(REQUEST.remove, [file], DONE), STATUS.missing);
    });
  }

  rename(from: string, to: string): Promise<void> {
    return this.work(from, (file) => this.replace(file, this.pathOf(to)));
  }

  close(): Promise<void> {
    return this.session.end(
      new NotexError('connection-lost', 'The connection to {host} was closed.', { host: this.session.host }),
    );
  }

  private pathOf(path: string): string {
    // Not `join`: only the server knows where `..` leads after a symbolic link.
    return [this.root, path].filter(Boolean).join(this.root.endsWith('/') ? '' : '/') || '.';
  }

  private shown(path: string): string {
    return path === '' || /[:/]$/.test(this.address) ? this.address + path : `${this.address}/${path}`;
  }

  /** Runs one call when its turn comes, and puts a refusal into words. */
  private async work<Result>(path: string, run: (pathOnServer: string) => Promise<Result>): Promise<Result> {
    await new Promise<void>((start) => this.openFiles.enter(1, start));
    try {
      return await run(this.pathOf(path));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.status === STATUS.missing) throw this.systemError('ENOENT', path);
      if (error.status === STATUS.denied) throw this.systemError('EACCES', path);
      throw new NotexError('io', 'The server could not use {path}. It said "{reason}".', {
        path: this.shown(path),
        reason: quoted(error.message),
      });
    } finally {
      this.openFiles.leave(1);
    }
  }

  private systemError(code: string, path: string): Error {
    return Object.assign(new Error(`${code}: ${this.shown(path)}`), { code, path: this.shown(path) });
  }

  /** Version 3 has no status for a full or a read-only disk, and only says "Failure". */
  private async explainWriting(error: unknown, path: string): Promise<unknown> {
    if (!(error instanceof Refusal) || error.status === STATUS.missing || error.status === STATUS.denied) return error;
    const folder = posix.dirname(this.pathOf(path));
    const disk = this.session.extensions.has(STATVFS)
      ? await this.session.request(REQUEST.extended, [STATVFS, folder], DISK).catch(() => null)
      : null;
    const data = { host: this.session.host, path: this.shown(path), reason: quoted(error.message) };
    if (disk?.isReadOnly)
      return new NotexError('read-only', 'The disk of {host} is read-only, so {path} could not be written.', data);
    if ((disk && disk.free < 32 * CHUNK) || /no space|quota|disk full/i.test(error.message)) {
      return new NotexError('disk-full', 'The disk of {host} is full. Make room there, and sync again.', data);
    }
    return new NotexError(
      'io',
      'The server could not write {path}, and said "{reason}". Its disk, or your quota there, may be full.',
      data,
    );
  }

  private extended(name: string, ...fields: Field[]): Promise<void> {
    return this.session.request(REQUEST.extended, [name, ...fields], DONE);
  }

  private stat(path: string): Promise<Attributes | null> {
    return orNull(this.session.request(REQUEST.stat, [path], ATTRIBUTES));
  }

  /** Closes what was only read, which nothing needs to wait for. */
  private release(handle: Buffer): void {
    this.session.request(REQUEST.close, [handle], DONE).catch(() => undefined);
  }

  private async readNames(handle: Buffer): Promise<Map<string, Attributes>> {
    const names = new Map<string, Attributes>();
    let [count, isAtEnd] = [0, false];
    const readSome = async (): Promise<void> => {
      const some = await orNull(this.session.request(REQUEST.readFolder, [handle], NAMES), STATUS.end);
      isAtEnd ||= some === null;
      count += some?.length || 1;
      if (count > MOST_NAMES)
        throw new NotexError('too-large', 'A folder in {path} holds too many files.', { path: this.address });
      for (const { name, attributes } of some ?? []) if (isPlainName(name)) names.set(name, attributes);
    };
    while (!isAtEnd) await Promise.all(Array.from({ length: LISTINGS_AT_ONCE }, readSome));
    return names;
  }

  /** Asks for `size` bytes and for what follows them at once, since the file may have changed. */
  private async readContent(handle: Buffer, size: number, path: string): Promise<Buffer> {
    const parts: Buffer[] = [];
    for (let offset = 0; Math.max(size, offset) <= LARGEST_FILE;) {
      const ranges: { start: number; length: number }[] = [];
      const last = offset <= size ? size : offset * 2;
      while (offset <= last && ranges.length < CHUNKS_AT_ONCE) {
        const length = offset < size ? Math.min(CHUNK, size - offset) : CHUNK;
        ranges.push({ start: offset, length });
        offset += length;
      }
      for (const part of await Promise.all(ranges.map(({ start, length }) => this.readRange(handle, start, length)))) {
        parts.push(part.bytes);
        if (part.isLast) return Buffer.concat(parts);
      }
    }
    throw new NotexError('too-large', '{path} is too large to be a part of a sync.', { path: this.shown(path) });
  }

  /** A server may send less than was asked for, anywhere in a file. */
  private async readRange(handle: Buffer, start: number, length: number): Promise<{ bytes: Buffer; isLast: boolean }> {
    const parts: Buffer[] = [];
    let left = length;
    while (left > 0) {
      const expected = { type: REPLY.data, size: left, read: (reply: PacketReader) => reply.bytes() };
      const part = await orNull(
        this.session.request(REQUEST.read, [handle, BigInt(start + length - left), left], expected),
        STATUS.end,
      );
      if (!part?.length) break;
      if (part.length > left) throw this.session.nonsense();
      parts.push(part);
      left -= part.length;
    }
    return { bytes: Buffer.concat(parts), isLast: left > 0 };
  }

  private async writeContent(file: string, content: Uint8Array, canFlush: boolean): Promise<void> {
    const { session } = this;
    const handle = await session.request(
      REQUEST.open,
      [file, OPEN.write | OPEN.create | OPEN.truncate, ...PRIVATE],
      HANDLE,
    );
    // A file that was left behind keeps its mode. Not every file system has modes.
    const steps = [orNull(session.request(REQUEST.setAttributes, [handle, ...PRIVATE], DONE))];
    for (let offset = 0; offset < content.length; offset += CHUNK) {
      steps.push(
        session.request(REQUEST.write, [handle, BigInt(offset), content.subarray(offset, offset + CHUNK)], DONE),
      );
    }
    if (canFlush) steps.push(orNull(this.extended(FSYNC, handle), STATUS.unsupported));
    await Promise.all([...steps, session.request(REQUEST.close, [handle], DONE)]);
  }

  private async replace(from: string, to: string): Promise<void> {
    if (this.session.extensions.has(POSIX_RENAME)) return this.extended(POSIX_RENAME, from, to);
    const rename = (...paths: [string, string]): Promise<void> => this.session.request(REQUEST.rename, paths, DONE);
    try {
      await rename(from, to);
    } catch (error) {
      const [source, target] = await Promise.all([this.stat(from), this.stat(to)]);
      if (!source || !target || target.kind === 'folder') throw error;
      // The plain rename replaces nothing. The old file is kept until the new one has its name.
      const aside = `${from}.old`;
      const removeAside = () => orNull(this.session.request(REQUEST.remove, [aside], DONE));
      await Promise.all([removeAside(), rename(to, aside)]);
      await rename(from, to).catch(async (failure: unknown) => {
        await orNull(rename(aside, to));
        throw failure;
      });
      await removeAside();
    }
  }
}
