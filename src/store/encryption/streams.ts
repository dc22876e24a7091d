import { NotexError } from '../../model/errors.js';
import { decrypt, encrypt, IV_BYTES, TAG_BYTES, type Key } from '../../system/cipher.js';
import { inChunks } from '../records/blobs.js';

const SEGMENT_BYTES = 64 * 1024;
const SEALED_BYTES = IV_BYTES + SEGMENT_BYTES + TAG_BYTES;

// Each segment is tied to its attachment and its place. Only the last is short, so one that is cut off is noticed.

export function* encryptStream(key: Key, label: string, pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  let number = 0;
  let isEnded = false;
  for (const segment of inChunks(pieces, SEGMENT_BYTES)) {
    isEnded = segment.length < SEGMENT_BYTES;
    yield encrypt(key, segment, `${label}:${number++}`);
  }
  if (!isEnded) yield encrypt(key, new Uint8Array(), `${label}:${number}`);
}

export function* decryptStream(key: Key, label: string, pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  const damaged = () => new NotexError('unreadable', 'The encrypted attachment is damaged.');
  let number = 0;
  let isEnded = false;
  for (const sealed of inChunks(pieces, SEALED_BYTES)) {
    const segment = decrypt(key, sealed, `${label}:${number++}`);
    if (!segment) throw damaged();
    isEnded = sealed.length < SEALED_BYTES;
    yield segment;
  }
  if (!isEnded) throw damaged();
}
