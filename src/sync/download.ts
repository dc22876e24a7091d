import type { SyncRecord } from '../model/note/records.js';
import { Cancelled, type Progress } from '../model/progress.js';
import type { PackFile, SyncFolder } from './folder.js';
import type { FolderKeys } from './keys.js';
import { FULL_PACK_BYTES, NewerFormat, PackReader } from './pack.js';

const MOST_AT_ONCE = 64;

export interface PackSource {
  readonly folder: SyncFolder;
  readonly keys: FolderKeys;
  readonly progress: Progress;
}

export interface OpenPack {
  readonly hash: string;
  readonly file: PackFile;
  readonly recipe: string;
  readonly records: () => Iterable<SyncRecord>;
}

export interface Batch {
  readonly packs: OpenPack[];
  /** Hashes of packs that are cut short, or under a key that is not known here. Either can change. */
  readonly unread: string[];
  /** Hashes of files that are whole, but nothing that notex wrote. */
  readonly foreign: string[];
  readonly isLast: boolean;
}

/** Groups packs so that each group is about as large as a full pack. There is always one group at least. */
export function inGroups(folder: SyncFolder, hashes: readonly string[]): string[][] {
  let group: string[] = [];
  const groups = [group];
  let bytes = 0;
  for (const hash of hashes) {
    const size = folder.filesOf(hash)[0]?.size ?? 0;
    if (group.length === MOST_AT_ONCE || (group.length > 0 && bytes + size > FULL_PACK_BYTES)) {
      groups.push((group = []));
      bytes = 0;
    }
    group.push(hash);
    bytes += size;
  }
  return groups;
}

/** Reads a pack through once, so that nothing is taken from one that turns out to be malformed. */
async function openPack({ keys, progress }: PackSource, bytes: Buffer) {
  try {
    const pack = new PackReader(bytes);
    const key = await keys.keyOf(pack);
    if (key === undefined) return 'unread';
    for (const trial = pack.records(key); !trial.next().done;) await progress.advance(0);
    return { recipe: pack.recipe, records: () => pack.records(key) };
  } catch (error) {
    if (error instanceof Cancelled || error instanceof NewerFormat) throw error;
    return 'foreign';
  }
}

/** Yields one batch at least. The next is on its way while one is being used, and no more than that is in memory. */
export async function* download(source: PackSource, hashes: readonly string[]): AsyncGenerator<Batch> {
  const { folder } = source;
  const timeOf = (hash: string) => folder.filesOf(hash)[0]?.modified ?? 0;
  // Oldest first is only likely to be the order in which they were written, but then fewer records have to wait.
  const groups = inGroups(
    folder,
    [...hashes].sort((a, b) => timeOf(a) - timeOf(b)),
  );
  const start = (group: readonly string[] = []) => {
    const reading = Promise.all(group.map(async (hash) => ({ hash, whole: await folder.readPack(hash) })));
    // The caller may stop before it asks for this one.
    reading.catch(() => undefined);
    return reading;
  };
  let next = start(groups[0]);
  for (let number = 1; number <= groups.length; number++) {
    const files = await next;
    next = start(groups[number]);
    const batch: Batch = { packs: [], unread: [], foreign: [], isLast: number === groups.length };
    for (const { hash, whole } of files) {
      const pack = whole ? await openPack(source, whole.bytes) : 'unread';
      if (typeof pack === 'string') batch[pack].push(hash);
      else if (whole) batch.packs.push({ hash, file: whole.file, ...pack });
    }
    yield batch;
  }
}
