import { isText, isWhole, orNull, shaped, type Test } from '../shapes.js';
import { isDelta, type Delta } from '../text/delta.js';
import { isEncodedState } from './encoding.js';
import type { NoteState } from './note.js';

// What sync exchanges. Taking in a record twice, or records in any order, has the same result.

interface Extensible {
  /** The keys that only a later version knows, as a canonical JSON object. */
  readonly extra?: string | undefined;
}

export interface Ancestry {
  readonly id: string;
  readonly note: string;
  /** Separated by spaces. */
  readonly parents: string;
  readonly time: number;
}

/** A text in terms of that of a parent revision. */
export interface Difference {
  readonly base: string;
  /** CRC-32 of the result. */
  readonly checksum: number;
  readonly delta: Delta;
}

/** It has either `text` or `difference`. */
export interface RevisionRecord extends Ancestry, Extensible {
  readonly kind: 'revision';
  /** JSON. Null where a damaged document has only the revision's place left. */
  readonly state: string | null;
  readonly body: string | null;
  readonly text?: string;
  readonly difference?: Difference;
}

/** A revision whose content must go everywhere. */
export interface ErasedRecord extends Ancestry, Extensible {
  readonly kind: 'erased';
}

export interface LinkRecord extends Extensible {
  readonly kind: 'link';
  /** The parent and the child, separated by a space. */
  readonly id: string;
  readonly present: number;
  readonly presenceClock: number;
  readonly position: string;
  readonly orderClock: number;
}

export interface ChunkRecord extends Extensible {
  readonly kind: 'chunk';
  /** The blob and the chunk's number, separated by a space. */
  readonly id: string;
  /** Of the whole blob. */
  readonly size: number;
  /** Deflated, as it is stored. */
  readonly content: Uint8Array;
}

/** A blob, its place in one revision, or an unknown record, that must go everywhere. */
export interface ErasedBlobRecord extends Extensible {
  readonly kind: 'erased blob';
  readonly id: string;
}

/** A record of a kind that only a later version knows. */
export interface UnknownRecord {
  readonly kind: 'unknown';
  /** From a hash of `json`. */
  readonly id: string;
  /** The whole record, as canonical JSON. */
  readonly json: string;
}

export type KnownRecord = RevisionRecord | ErasedRecord | LinkRecord | ChunkRecord | ErasedBlobRecord;
export type SyncRecord = KnownRecord | UnknownRecord;
export type RecordKind = SyncRecord['kind'];

export interface RecordName {
  readonly kind: RecordKind;
  readonly id: string;
}

/**
 * Presence and order are settled apart, each by its own clock, and a tie in the same way everywhere. Extra keys go with
 * the order.
 */
export function mergeLinks(a: LinkRecord, b: LinkRecord): LinkRecord {
  const presence = (a.presenceClock - b.presenceClock || a.present - b.present) > 0 ? a : b;
  const winsTie = a.position === b.position ? (a.extra ?? '') > (b.extra ?? '') : a.position > b.position;
  const { position, orderClock, extra } = (a.orderClock - b.orderClock || Number(winsTie)) > 0 ? a : b;
  return { ...presence, position, orderClock, extra };
}

export function sameLink(a: LinkRecord, b: LinkRecord): boolean {
  return (
    a.presenceClock === b.presenceClock &&
    a.present === b.present &&
    a.orderClock === b.orderClock &&
    a.position === b.position &&
    a.extra === b.extra
  );
}

export function blobsOf(state: string | null): string[] {
  const { attachments = [] } = (state?.includes('"attachments":') ? JSON.parse(state) : {}) as Partial<NoteState>;
  return attachments.map(({ blob }) => blob);
}

const isPair: Test = (value) => typeof value === 'string' && /^\S+ \S+$/.test(value);

const ANCESTRY = { id: isText, note: isText, parents: isText, time: isWhole };
const isRevision = shaped({ ...ANCESTRY, state: orNull(isEncodedState), body: orNull(isText) });
const isDifference = shaped({ base: isText, checksum: isWhole, delta: isDelta });

function hasText({ parents, state, body, text, difference }: RevisionRecord): boolean {
  if (difference === undefined) return isText(text);
  if (text !== undefined || state === null || body === null || !isDifference(difference)) return false;
  return parents.split(' ').includes(difference.base);
}

const SHAPES = new Map<unknown, Test>([
  ['revision', (value) => isRevision(value) && hasText(value as RevisionRecord)],
  ['erased', shaped(ANCESTRY)],
  ['link', shaped({ id: isPair, present: isWhole, presenceClock: isWhole, position: isText, orderClock: isWhole })],
  ['chunk', shaped({ id: isPair, size: isWhole, content: (value) => ArrayBuffer.isView(value) })],
  ['erased blob', shaped({ id: isText })],
]);

export function isRecord(value: unknown): value is KnownRecord {
  return SHAPES.get((value as { kind?: unknown } | null)?.kind)?.(value) ?? false;
}
