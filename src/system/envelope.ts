import type { Secret } from '../model/note/sealed.js';
import { decrypt, encrypt, type Key } from './cipher.js';

// One line: `notex1:` and the key's recipe, which are authenticated, then `:` and the encrypted JSON in base64.

const VERSION = 'notex1:';

export function recipeOf(line: string): string | undefined {
  return line.startsWith(VERSION) ? line.slice(VERSION.length, line.lastIndexOf(':')) : undefined;
}

export function sealValue(key: Key, value: unknown): string {
  const head = VERSION + key.recipe;
  return `${head}:${encrypt(key, Buffer.from(JSON.stringify(value)), head).toString('base64')}`;
}

/** Undefined if the key is wrong or anything was changed. */
export function openValue<Value = Secret>(key: Key, line: string): Value | undefined {
  const cut = line.lastIndexOf(':');
  const sealed = Buffer.from(line.slice(cut + 1), 'base64');
  // Base64 has spare bits, and its decoder passes over what it cannot read.
  if (sealed.toString('base64') !== line.slice(cut + 1)) return undefined;
  const plain = decrypt(key, sealed, line.slice(0, cut));
  return plain ? (JSON.parse(plain.toString()) as Value) : undefined;
}
