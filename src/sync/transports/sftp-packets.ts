// The packets of SFTP version 3 (draft-ietf-secsh-filexfer-02).

export const REQUEST = {
  init: 1,
  open: 3,
  close: 4,
  read: 5,
  write: 6,
  setAttributes: 10,
  openFolder: 11,
  readFolder: 12,
  remove: 13,
  makeFolder: 14,
  stat: 17,
  rename: 18,
  extended: 200,
} as const;
export const REPLY = {
  version: 2,
  status: 101,
  handle: 102,
  data: 103,
  names: 104,
  attributes: 105,
  extended: 201,
} as const;
export const STATUS = { ok: 0, end: 1, missing: 2, denied: 3, unsupported: 8 } as const;
export const OPEN = { read: 1, write: 2, create: 8, truncate: 16 } as const;
export const HAS = { size: 1, owner: 2, mode: 4, times: 8, more: 0x8000_0000 } as const;

/** A number takes 32 bits and a bigint 64. Text and bytes go with their length. */
export type Field = number | bigint | string | Uint8Array;

function encodeField(field: Field): Uint8Array[] {
  if (typeof field === 'string') return encodeField(Buffer.from(field));
  if (typeof field === 'object') return [...encodeField(field.length), field];
  const bytes = Buffer.alloc(typeof field === 'number' ? 4 : 8);
  if (typeof field === 'number') bytes.writeUInt32BE(field);
  else bytes.writeBigUInt64BE(field);
  return [bytes];
}

export function encodePacket(type: number, fields: readonly Field[]): Buffer {
  const packet = Buffer.concat([Buffer.of(0, 0, 0, 0, type), ...fields.flatMap(encodeField)]);
  packet.writeUInt32BE(packet.length - 4);
  return packet;
}

export interface Attributes {
  /** Undefined where the server does not tell. */
  readonly kind: 'file' | 'folder' | 'link' | 'other' | undefined;
  readonly size: number;
  readonly modified: number;
}

const KINDS: Readonly<Record<number, Attributes['kind']>> = { 4: 'folder', 8: 'file', 10: 'link' };

/** Reads a packet's fields in turn, and throws at its end, whatever lengths the server claims. */
export class PacketReader {
  private offset = 0;

  constructor(private readonly packet: Buffer) {}

  get isAtEnd(): boolean {
    return this.offset === this.packet.length;
  }

  byte(): number {
    return this.take(1).readUInt8();
  }

  number(): number {
    return this.take(4).readUInt32BE();
  }

  longNumber(): number {
    return Number(this.take(8).readBigUInt64BE());
  }

  bytes(): Buffer {
    return this.take(this.number());
  }

  text(): string {
    return this.bytes().toString();
  }

  attributes(): Attributes {
    const has = this.number();
    const size = has & HAS.size ? this.longNumber() : 0;
    if (has & HAS.owner) this.take(8);
    const type = has & HAS.mode ? (this.number() >> 12) & 15 : 0;
    const modified = has & HAS.times ? this.take(8).readUInt32BE(4) * 1000 : 0;
    for (let left = has & HAS.more ? this.number() * 2 : 0; left > 0; left--) this.bytes();
    return { kind: type === 0 ? undefined : (KINDS[type] ?? 'other'), size, modified };
  }

  names(): { name: string; attributes: Attributes }[] {
    const names = [];
    for (let left = this.number(); left > 0; left--) {
      const name = this.text();
      this.bytes();
      names.push({ name, attributes: this.attributes() });
    }
    return names;
  }

  private take(length: number): Buffer {
    if (length > this.packet.length - this.offset) throw new RangeError('The packet is too short.');
    return this.packet.subarray(this.offset, (this.offset += length));
  }
}
