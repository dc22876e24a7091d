/** What sync exchanges. Taking in a record twice, or records in any order, has the same result. */

export interface Ancestry {
  readonly id: string;
  readonly note: string;
  /** Separated by spaces. */
  readonly parents: string;
  readonly time: number;
}

/** With its text, even if that is an earlier revision's: so a revision never waits for one that has been erased. */
export interface RevisionRecord extends Ancestry {
  readonly kind: 'revision';
  /** JSON. Null where a damaged document has only the revision's place left. */
  readonly state: string | null;
  readonly body: string | null;
  readonly text: string;
}

/** A revision whose content must go everywhere. */
export interface ErasedRecord extends Ancestry {
  readonly kind: 'erased';
}

export interface LinkRecord {
  readonly kind: 'link';
  /** The parent and the child, separated by a space. */
  readonly id: string;
  readonly present: number;
  readonly presenceClock: number;
  readonly position: string;
  readonly orderClock: number;
}

export interface ChunkRecord {
  readonly kind: 'chunk';
  /** The blob and the chunk's number, separated by a space. */
  readonly id: string;
  /** Of the whole blob. */
  readonly size: number;
  /** Deflated, as it is stored. */
  readonly content: Uint8Array;
}

export interface ErasedBlobRecord {
  readonly kind: 'erased blob';
  readonly id: string;
}

export type SyncRecord = RevisionRecord | ErasedRecord | LinkRecord | ChunkRecord | ErasedBlobRecord;
export type RecordKind = SyncRecord['kind'];

/** Presence and order are settled apart, each by its own clock, and a tie in the same way everywhere. */
export function mergeLinks(a: LinkRecord, b: LinkRecord): LinkRecord {
  const presence = (a.presenceClock - b.presenceClock || a.present - b.present) > 0 ? a : b;
  const order = (a.orderClock - b.orderClock || Number(a.position > b.position)) > 0 ? a : b;
  return { ...presence, position: order.position, orderClock: order.orderClock };
}

export function sameLink(a: LinkRecord, b: LinkRecord): boolean {
  return (
    a.presenceClock === b.presenceClock &&
    a.present === b.present &&
    a.orderClock === b.orderClock &&
    a.position === b.position
  );
}

const ANCESTRY = { note: 'string', parents: 'string', time: 'number' };
const SHAPES: Readonly<Record<RecordKind, Readonly<Record<string, string>>>> = {
  revision: { ...ANCESTRY, text: 'string' },
  erased: ANCESTRY,
  link: { present: 'number', presenceClock: 'number', position: 'string', orderClock: 'number' },
  chunk: { size: 'number', content: 'object' },
  'erased blob': {},
};

export function isRecord(value: unknown): value is SyncRecord {
  const fields = (value ?? {}) as Readonly<Record<string, unknown>>;
  const shape = Object.entries(SHAPES).find(([kind]) => kind === fields.kind)?.[1];
  return (
    shape !== undefined &&
    Object.entries({ id: 'string', ...shape }).every(([name, type]) => typeof fields[name] === type)
  );
}
