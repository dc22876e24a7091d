import { NotexError } from '../model/errors.js';
import { deriveKey, newRecipe, type Key } from '../system/cipher.js';
import { openValue, recipeOf, sealValue } from '../system/envelope.js';
import { asList, asNumber, asStrings } from '../system/json-file.js';
import { readHeading, SYNC_FORMAT, type PackReader } from './pack.js';

/** Deriving takes a few tenths of a second, which a sync with nothing to do should not. */
const derived = new Map<string, Promise<Key>>();

function keyFor(password: string, recipe: string): Promise<Key> {
  const name = `${recipe} ${password}`;
  const key = derived.get(name) ?? deriveKey(password, recipe);
  derived.set(name, key);
  return key;
}

export function forgetDerivedKeys(): void {
  derived.clear();
}

export interface Marker {
  readonly text: string;
  readonly format: number;
  /** Goes up with each change of password. */
  readonly epoch: number;
  /** An envelope under the folder's key; empty if there is none. */
  readonly proof: string;
}

/** Null if there is none, or it is not whole. */
export function parseMarker(text: string): Marker | null {
  const fields = readHeading(text, 'sync folder');
  if (!fields) return null;
  const proof = typeof fields.proof === 'string' ? fields.proof : '';
  return { text, format: asNumber(fields.format, 0), epoch: asNumber(fields.epoch, 0), proof };
}

/** Whether two markers stand for the same key. Their format does not count, since raising it changes no password. */
export function sameMarker(a: Marker, b: Marker | null): boolean {
  return a.epoch === b?.epoch && a.proof === b.proof;
}

function markerText(epoch: number, proof: string): string {
  return `${JSON.stringify({ notex: 'sync folder', format: SYNC_FORMAT, epoch, proof: proof || null })}\n`;
}

/** The key that packs are written under, and those that earlier ones may be under. A null key is no encryption. */
export class FolderKeys {
  current: Key | null = null;
  private readonly known = new Map<string, Key | null>();

  constructor(
    private readonly password: string | null,
    saved: string,
  ) {
    for (const [recipe = '', bytes = ''] of asList(JSON.parse(saved)).map(asStrings)) {
      this.known.set(recipe, recipe === '' ? null : { recipe, bytes: Buffer.from(bytes, 'base64') });
    }
  }

  /** To be kept in the document, which has the same password. */
  save(): string {
    return JSON.stringify([...this.known].map(([recipe, key]) => [recipe, key?.bytes.toString('base64') ?? '']));
  }

  /**
   * Agrees with the folder on a key, and returns the marker that it should have. If the marker is the one last seen and
   * no longer fits, the password was changed here; if it is another and does not fit, it was changed elsewhere.
   */
  async agree(found: Marker | null, lastSeen: Marker | null): Promise<string> {
    const { password } = this;
    // A sync tool can bring back a marker that has been replaced.
    const isOutdated = found && found.epoch < (lastSeen?.epoch ?? 0) && this.known.has(recipeOf(found.proof) ?? '');
    const standing = found && !isOutdated ? found : lastSeen;
    if (standing) {
      const { text, format, epoch, proof } = standing;
      const recipe = recipeOf(proof);
      const key = password !== null && recipe !== undefined ? await keyFor(password, recipe) : null;
      const fits = proof === '' ? password === null : key !== null && openValue(key, proof) !== undefined;
      if (fits) return this.use(key, format < SYNC_FORMAT ? markerText(epoch, proof) : text);
      if (!sameMarker(standing, lastSeen)) throw this.mismatch(proof !== '');
    }
    const epoch = (standing?.epoch ?? 0) + 1;
    const next = password === null ? null : await keyFor(password, newRecipe());
    return this.use(next, markerText(epoch, next ? sealValue(next, epoch) : ''));
  }

  /** Undefined if it cannot be opened. A plain pack is not trusted in a folder that was never plain. */
  async keyOf(pack: PackReader): Promise<Key | null | undefined> {
    if (this.known.has(pack.recipe) || pack.recipe === '' || this.password === null) return this.known.get(pack.recipe);
    const key = await keyFor(this.password, pack.recipe);
    return pack.opensWith(key) ? key : undefined;
  }

  private use(key: Key | null, marker: string): string {
    this.current = key;
    this.known.set(key?.recipe ?? '', key);
    return marker;
  }

  private mismatch(isEncrypted: boolean): NotexError {
    return isEncrypted
      ? new NotexError(
          'sync-password',
          'The sync folder is under another password. Give this document the same one, and sync again.',
        )
      : new NotexError(
          'sync-password',
          "The sync folder has no password. Remove this document's, sync, and then set it again.",
        );
  }
}
