import type { KeyObject } from 'node:crypto';
import { nodeCrypto } from './built-ins.js';
import type { Key } from './cipher.js';
import { openValue, recipeOf, sealValue } from './envelope.js';

// A parcel is one line: the box's envelope, the sender's public key, and the envelope of the value.

const SEPARATOR = '~';
const PUBLIC = { type: 'spki', format: 'der' } as const;
const PRIVATE = { type: 'pkcs8', format: 'der' } as const;

/** Lets a process that has no password seal a value for whoever has it. Nothing in it is secret. */
export interface DropBox {
  readonly publicKey: string;
  /** The private key, in an envelope. */
  readonly sealedKey: string;
}

function newPair() {
  const { publicKey, privateKey } = nodeCrypto().generateKeyPairSync('x25519');
  return { publicKey: publicKey.export(PUBLIC).toString('base64'), privateKey };
}

function agreedKey(privateKey: KeyObject, theirs: string): Key {
  const { createPublicKey, diffieHellman, hkdfSync } = nodeCrypto();
  const publicKey = createPublicKey({ ...PUBLIC, key: Buffer.from(theirs, 'base64') });
  const bytes = hkdfSync('sha256', diffieHellman({ privateKey, publicKey }), '', 'notex drop box', 32);
  return { recipe: 'x25519', bytes: Buffer.from(bytes) };
}

export function newDropBox(key: Key): DropBox {
  const { publicKey, privateKey } = newPair();
  return { publicKey, sealedKey: sealValue(key, privateKey.export(PRIVATE).toString('base64')) };
}

export function sealParcel(box: DropBox, value: unknown): string {
  const { publicKey, privateKey } = newPair();
  return [box.sealedKey, publicKey, sealValue(agreedKey(privateKey, box.publicKey), value)].join(SEPARATOR);
}

/** The recipe of the key that opens a parcel or an envelope. */
export function recipeOfParcel(line: string): string | undefined {
  return recipeOf(line.split(SEPARATOR, 1)[0] ?? '');
}

/** Opens a parcel or an envelope. Anybody who has seen the box can make a parcel, so this is for drafts, never for notes. */
export function openParcel<Value>(key: Key, line: string): Value | undefined {
  const [sealedKey = '', sender, sealed] = line.split(SEPARATOR);
  if (sender === undefined || sealed === undefined) return openValue<Value>(key, line);
  const own = openValue<string>(key, sealedKey);
  if (own === undefined) return undefined;
  const privateKey = nodeCrypto().createPrivateKey({ ...PRIVATE, key: Buffer.from(own, 'base64') });
  return openValue<Value>(agreedKey(privateKey, sender), sealed);
}
