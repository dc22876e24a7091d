import { INBOX, SCHEDULE } from '../../model/note/note.js';
import { nodeCrypto } from '../../system/built-ins.js';

const ID_BYTES = 10;
const POOL_BYTES = ID_BYTES * 256;

let pool = Buffer.alloc(0);

/** Random, so that an id reveals nothing about what it names. */
export function randomId(): string {
  if (pool.length === 0) pool = nodeCrypto().randomBytes(POOL_BYTES);
  const id = pool.toString('hex', 0, ID_BYTES);
  pool = pool.subarray(ID_BYTES);
  return id;
}

/** Whether an id is one of the few that mean the same note in every document, such as Inbox's. */
export function isFixedId(id: string): boolean {
  return id === INBOX || id === SCHEDULE;
}

/** The same on every device that has the same parts. */
export function derivedId(...parts: readonly string[]): string {
  const hash = nodeCrypto().createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex').slice(0, ID_BYTES * 2);
}
