/** Opens what MyNotex encrypted. Its scheme has no salt and no authentication, so nothing is ever written in it. */

import { convertMarkup } from '../../markdown/mynotex/convert.js';
import { mynotexPartsOf, type Secret } from '../../model/note/sealed.js';
import { nodeCrypto } from '../../system/built-ins.js';
import { deriveKey, newRecipe, type Key } from '../../system/cipher.js';
import type { Sql } from '../db/sql.js';
import { bindMentions } from './mentions.js';

/** Of the constant that MyNotex encrypts beside each text. */
const CHECK_SHA256 = '651147041c2c312697340873b5d02fe82fbc07c8963d2d57f2b1c9bee679b7bc';
const MARKUP_START = '<font color="#';
const KEY_BYTES = 24;
const BLOCK_BYTES = 16;

function decrypt(password: string, base64: string): Buffer {
  const { createCipheriv, createDecipheriv, createHash } = nodeCrypto();
  const key = Buffer.concat([createHash('sha1').update(password).digest()], KEY_BYTES);
  const iv = createCipheriv('aes-192-ecb', key, null).update(Buffer.alloc(BLOCK_BYTES));
  return createDecipheriv('aes-192-cfb8', key, iv).update(Buffer.from(base64, 'base64'));
}

/** Undefined for a wrong password, and for a text that is damaged. Its known start stands in for a damaged check. */
function markupOf(line: string, password: string): string | undefined {
  const parts = mynotexPartsOf(line);
  if (!parts) return undefined;
  const bytes = decrypt(password, parts.text);
  const check = nodeCrypto().createHash('sha256').update(decrypt(password, parts.check)).digest('hex');
  if (check !== CHECK_SHA256 && bytes.toString('latin1', 0, MARKUP_START.length) !== MARKUP_START) return undefined;
  try {
    // As a stream, since MyNotex can cut a text off within its last character.
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

/** A new key from `password`, which carries the MyNotex lines that this password opens. Undefined if it opens none. */
export async function keyFromMynotex(sql: Sql, lines: readonly string[], password: string): Promise<Key | undefined> {
  // MyNotex took accents as the keyboard composed them.
  const spellings = [...new Set([password, password.normalize('NFC'), password.normalize('NFD')])];
  const converted = new Map<string, Secret>();
  for (const line of lines) {
    const [markup] = spellings.flatMap((spelling) => markupOf(line, spelling) ?? []);
    if (markup === undefined) continue;
    const text = convertMarkup(markup).markdown;
    converted.set(line, { text, mentions: bindMentions(sql, text, []), files: {} });
  }
  return converted.size === 0 ? undefined : { ...(await deriveKey(password, newRecipe())), converted };
}
