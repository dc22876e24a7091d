import { hostname } from 'node:os';
import { basename, dirname } from 'node:path';
import { NotexError } from '../model/errors.js';
import type { Progress } from '../model/progress.js';
import { derivedId } from '../store/db/ids.js';
import { hashInSteps } from './pack.js';
import { FolderTransport } from './transports/folder.js';
import type { FolderEntry, Transport } from './transports/transport.js';

const MARKER = 'notex-sync.json';
// Sync tools add words to the name of a file that they think has collided. Its hash is still in there.
const PACK_NAME = /^([\da-f]{64}).*\.pack/;
const PARTIAL_NAME = /^\.[\da-f]+.*\.partial/;
/** No device takes this long to write one file. */
const ABANDONED_MS = 24 * 60 * 60_000;

export type PackFile = Pick<FolderEntry, 'name' | 'size' | 'modified'>;

/** iCloud shows a file that it has not downloaded as `.NAME.icloud`. */
const realName = (name: string) => /^\.(.+)\.icloud$/.exec(name)?.[1] ?? name;
export const isPlaceholder = ({ name }: PackFile) => realName(name) !== name;

/** Waits for a transport, for as long as the user does not cancel. */
export async function answerOf<Result>(call: Promise<Result>, progress: Progress): Promise<Result> {
  await progress.waitFor(call);
  return call;
}

export function missingFolder(path: string): NotexError {
  return new NotexError(
    'sync-folder-missing',
    'The sync folder {path} is not there. Mount or create it, and sync again.',
    { path },
  );
}

/** One document's own folder within the shared one: as it was when it was listed, and with what was done to it since. */
export class SyncFolder {
  /** For messages. */
  readonly path: string;
  /** By the hash in their names. There can be several with one. */
  readonly packs = new Map<string, PackFile[]>();
  /** One name for each copy of a document, so that what a killed sync left is cleared by the next. */
  private readonly partial: string;
  private exists: boolean;

  private constructor(
    private readonly transport: Transport,
    private readonly name: string,
    documentPath: string,
    private readonly progress: Progress,
    /** Null if there is no such folder. */
    readonly entries: readonly FolderEntry[] | null,
    /** Empty if there is none. */
    readonly marker: string,
  ) {
    this.path = this.addressOf(name, transport.address);
    this.partial = `.${derivedId(hostname(), documentPath)}.partial`;
    this.exists = entries !== null;
    for (const entry of entries ?? []) {
      const hash = PACK_NAME.exec(realName(entry.name))?.[1];
      if (hash !== undefined && !entry.isFolder) this.packs.set(hash, [...this.filesOf(hash), entry]);
    }
  }

  /** An empty `name` stands for the transport's own folder. */
  static async open(transport: Transport, name: string, documentPath: string, progress: Progress): Promise<SyncFolder> {
    const readMarker = () => transport.read(name === '' ? MARKER : `${name}/${MARKER}`);
    const [entries, early] = await answerOf(Promise.all([transport.list(name), readMarker()]), progress);
    // Another device may have written it between the two.
    const isLate = !early && entries?.some((entry) => entry.name === MARKER);
    const marker = isLate ? await answerOf(readMarker(), progress) : early;
    return new SyncFolder(transport, name, documentPath, progress, entries, marker?.toString() ?? '');
  }

  /** One on this machine, by its whole path. */
  static at(path: string, documentPath: string, progress: Progress): Promise<SyncFolder> {
    return SyncFolder.open(new FolderTransport(dirname(path)), basename(path), documentPath, progress);
  }

  get hasPacks(): boolean {
    return this.packs.size > 0;
  }

  /** Whether the marker exists, and has not been downloaded. */
  get awaitsMarker(): boolean {
    return this.marker === '' && (this.entries ?? []).some(({ name }) => name !== MARKER && realName(name) === MARKER);
  }

  filesOf(hash: string): PackFile[] {
    return this.packs.get(hash) ?? [];
  }

  addressOf(name: string, folder = this.path): string {
    return name === '' || /[/:]$/.test(folder) ? folder + name : `${folder}/${name}`;
  }

  async writeMarker(text: string): Promise<void> {
    await this.write(MARKER, Buffer.from(text));
  }

  /** The first of its files that is whole. One that fails its hash is not there yet. */
  async readPack(hash: string): Promise<{ bytes: Buffer; file: PackFile } | null> {
    for (const file of this.filesOf(hash).filter((each) => !isPlaceholder(each))) {
      const bytes = await answerOf(this.transport.read(this.within(file.name), file.size), this.progress);
      if (bytes && (await hashInSteps(bytes, this.progress)) === hash) return { bytes, file };
    }
    return null;
  }

  async writePack(bytes: Buffer): Promise<{ hash: string; size: number; modified: number }> {
    const hash = await hashInSteps(bytes, this.progress);
    const file = await this.write(`${hash}.pack`, bytes);
    this.packs.set(hash, [file]);
    return { hash, size: bytes.length, modified: file.modified };
  }

  async remove(hashes: readonly string[]): Promise<void> {
    const files = hashes.flatMap((hash) => this.filesOf(hash));
    await this.forEach(files, (name) => this.transport.remove(this.within(name)));
    for (const hash of hashes) this.packs.delete(hash);
  }

  /** Keeps the files, under names that no sync looks at. */
  async setAside(hashes: readonly string[]): Promise<void> {
    const files = hashes.flatMap((hash) => this.filesOf(hash)).filter((file) => !isPlaceholder(file));
    await this.forEach(files, (name) => this.transport.rename(this.within(name), this.within(`set-aside-${name}`)));
    for (const hash of hashes) this.packs.delete(hash);
  }

  /** What a killed sync left can hold text that has since been erased. `isAlone` means that nobody else is writing. */
  async clearPartials(isAlone = false): Promise<void> {
    const left = (this.entries ?? []).filter(
      ({ name, modified }) =>
        PARTIAL_NAME.test(name) && (isAlone || name === this.partial || Date.now() - modified > ABANDONED_MS),
    );
    await this.forEach(left, (name) => this.transport.remove(this.within(name)));
  }

  private within(name: string): string {
    return this.name === '' ? name : `${this.name}/${name}`;
  }

  private async forEach(files: readonly PackFile[], call: (name: string) => Promise<void>): Promise<void> {
    if (files.length > 0) await answerOf(Promise.all(files.map(({ name }) => call(name))), this.progress);
  }

  private async write(name: string, content: Buffer): Promise<PackFile> {
    if (!this.exists) await answerOf(this.transport.makeFolder(this.name), this.progress);
    this.exists = true;
    return answerOf(this.transport.write(this.within(name), content, this.within(this.partial)), this.progress);
  }
}
