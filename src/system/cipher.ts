import { NotexError } from '../model/errors.js';
import type { Secret } from '../model/note/sealed.js';
import { nodeCrypto } from './built-ins.js';

export const IV_BYTES = 12;
export const TAG_BYTES = 16;
const SALT_BYTES = 16;
const KEY_BYTES = 32;
/** Of OWASP's equal minimums, the one that takes 64 MiB of memory and not 128. */
const COST = { N: 2 ** 16, r: 8, p: 2 };
/** A file could otherwise ask for any amount of memory and time. */
const MOST_WORK = 2 ** 21;
const RECIPE = /^scrypt:(\d+):(\d+):(\d+):([\w+/=]+)$/;

export interface Key {
  /** How it comes from its password: `scrypt:N:r:p:salt`. This is no secret. */
  readonly recipe: string;
  readonly bytes: Buffer;
  /** The lines from MyNotex that its password opens, with what they hold. */
  readonly converted?: ReadonlyMap<string, Secret>;
}

export function newRecipe(): string {
  return `scrypt:${COST.N}:${COST.r}:${COST.p}:${nodeCrypto().randomBytes(SALT_BYTES).toString('base64')}`;
}

/** The arguments of scrypt. The password is normalised, as keyboards differ in how they compose accents. */
function scryptInput(password: string, recipe: string) {
  const [, ...parts] = RECIPE.exec(recipe) ?? [];
  const [N = 0, r = 0, p = 0] = parts.slice(0, 3).map(Number);
  if (!(N > 1 && r > 0 && p > 0 && N * r * p <= MOST_WORK && (N & (N - 1)) === 0))
    throw new NotexError('unreadable', 'The encrypted data is damaged: its key cannot be worked out.');
  const salt = Buffer.from(parts[3] ?? '', 'base64');
  return [password.normalize('NFC'), salt, KEY_BYTES, { N, r, p, maxmem: 256 * MOST_WORK }] as const;
}

/** Derives a key off the main thread. */
export function deriveKey(password: string, recipe: string): Promise<Key> {
  return new Promise((resolve, reject) => {
    nodeCrypto().scrypt(...scryptInput(password, recipe), (error, bytes) =>
      error ? reject(error) : resolve({ recipe, bytes }),
    );
  });
}

/** Derives a key where nothing can be awaited, as while the program ends. */
export function deriveKeySync(password: string, recipe: string): Key {
  return { recipe, bytes: nodeCrypto().scryptSync(...scryptInput(password, recipe)) };
}

/** AES-256-GCM: a random IV, the ciphertext, and the tag. `context` is authenticated with it, but not stored. */
export function encrypt(key: Key, plain: Uint8Array, context: string): Buffer {
  const iv = nodeCrypto().randomBytes(IV_BYTES);
  const cipher = nodeCrypto().createCipheriv('aes-256-gcm', key.bytes, iv).setAAD(Buffer.from(context));
  return Buffer.concat([iv, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
}

/** Null if the key is wrong or anything was changed. */
export function decrypt(key: Key, sealed: Uint8Array, context: string): Buffer | null {
  if (sealed.length < IV_BYTES + TAG_BYTES) return null;
  const decipher = nodeCrypto().createDecipheriv('aes-256-gcm', key.bytes, sealed.subarray(0, IV_BYTES));
  decipher.setAAD(Buffer.from(context)).setAuthTag(sealed.subarray(-TAG_BYTES));
  try {
    return Buffer.concat([decipher.update(sealed.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]);
  } catch {
    return null;
  }
}
