import { errorCode, UserError } from '../model/errors.js';
import type { Progress } from '../model/progress.js';
import type { Absorber } from '../store/exchange/incoming.js';
import type { Ledger } from '../store/exchange/ledger.js';
import type { PackFile, SyncFolder } from './folder.js';
import type { FolderKeys } from './keys.js';
import { PackReader } from './pack.js';

/** What each stage of one sync works with. */
export interface Exchange {
  readonly folder: SyncFolder;
  readonly files: ReadonlyMap<string, readonly PackFile[]>;
  readonly keys: FolderKeys;
  readonly ledger: Ledger;
  readonly progress: Progress;
}

/** Marks for replacement the known packs that are gone or no longer whole. An untouched file is not read again. */
export function reviewKnownPacks({ folder, files, ledger }: Exchange): void {
  for (const { key, hash, size, modified } of ledger.packs) {
    const copies = files.get(hash) ?? [];
    if (copies.some((file) => file.size === size && file.modified === modified)) continue;
    const whole = folder.readPack(hash, copies);
    if (whole) ledger.touchPack(key, whole.file.modified);
    else ledger.markObsolete(key);
  }
}

/** Takes in the packs that are new. Returns how many could not be read. */
export async function absorbNewPacks(
  { folder, files, keys, ledger, progress }: Exchange,
  absorber: Absorber,
): Promise<number> {
  const known = new Set(ledger.packs.map(({ hash }) => hash));
  // Oldest first is only likely to be the order in which they were written, but then fewer records have to wait.
  const fresh = [...files]
    .filter(([hash]) => !known.has(hash))
    .sort(([, a], [, b]) => (a[0]?.modified ?? 0) - (b[0]?.modified ?? 0));
  let unread = 0;
  progress.begin(fresh.length);
  for (const [hash, copies] of fresh) {
    const whole = folder.readPack(hash, copies);
    try {
      const pack = whole && new PackReader(whole.bytes);
      const key = pack ? await keys.keyOf(pack) : undefined;
      if (!whole || !pack || key === undefined) unread++;
      else {
        const number = ledger.addPack({ hash, ...whole.file, recipe: pack.recipe });
        for (const record of pack.records(key)) {
          absorber.take(record, number);
          await progress.advance(0);
        }
      }
    } catch (error) {
      if (error instanceof UserError || errorCode(error).startsWith('SQLITE')) throw error;
      throw new UserError('{path} is not a pack that notex wrote. Remove it, and sync again.', {
        path: whole?.file.path ?? hash,
      });
    }
    await progress.advance();
  }
  return unread;
}
