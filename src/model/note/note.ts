import { NotexError } from '../errors.js';
import { fold } from '../text/fold.js';
import { BLANK_FIELDS, type Fields } from './fields.js';
import { MAX_BODY_BYTES, MAX_TITLE_LENGTH } from './limits.js';
import type { NoteId } from './values.js';

export type { Attachment, Dispute, KnownList, NoteEvent, NoteId, Task, Trashed } from './values.js';

// Fixed, so that every copy of every document means the same note by them.
export const ROOT: NoteId = 'root';
export const INBOX: NoteId = 'inbox';
export const SCHEDULE: NoteId = 'schedule';

/** Everything about a note at one revision, but for its body. */
export interface NoteState extends Fields {
  /** The fields of a later version, sorted by name. They are held apart, so that none can pass for `seal`. */
  readonly unknown?: Readonly<Record<string, unknown>> | undefined;
  /** Never stored. It is set where an encrypted note is shown as a plain one, and is the way back. */
  readonly seal?: Seal | undefined;
}

export interface Seal {
  seal(next: Snapshot): Snapshot;
}

export const BLANK_STATE: NoteState = { ...BLANK_FIELDS, unknown: undefined };

/** A body by reference: two with one id are equal without being read. The id is null until it is stored. */
export interface Body {
  readonly id: string | null;
  text(): string;
}

export const EMPTY_BODY: Body = { id: '', text: () => '' };

export interface Snapshot {
  readonly state: NoteState;
  readonly body: Body;
}

export function newBody(text: string): Body {
  const bytes = Buffer.byteLength(text);
  if (bytes > MAX_BODY_BYTES) {
    throw new NotexError('too-large', 'The text has {bytes} bytes, and a note holds at most 64 MiB.', { bytes });
  }
  return text === '' ? EMPTY_BODY : { id: null, text: () => text };
}

export function sameValue(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

export function sameBody(a: Body, b: Body): boolean {
  return (a.id !== null && a.id === b.id) || a.text() === b.text();
}

export function sameSnapshot(a: Snapshot, b: Snapshot): boolean {
  return sameValue({ ...BLANK_STATE, ...a.state }, { ...BLANK_STATE, ...b.state }) && sameBody(a.body, b.body);
}

export function oneLine(text: string): string {
  return text.replace(/[\r\n\t]+/g, ' ').trim();
}

export function countCharacters(text: string): number {
  return text.length - (text.match(/[\ud800-\udbff]/g)?.length ?? 0);
}

export function cleanTitle(text: string): string {
  const title = oneLine(text);
  const length = countCharacters(title);
  if (length > MAX_TITLE_LENGTH) {
    throw new NotexError('too-large', 'The title has {length} characters, and the limit is {limit}.', {
      length,
      limit: MAX_TITLE_LENGTH,
    });
  }
  return title;
}

/** Commas separate tags, a leading `#` is no part of one, and of two that differ only in case the first stays. */
export function cleanTags(typed: readonly string[]): string[] {
  const tags = new Map<string, string>();
  for (const part of typed.flatMap((text) => text.split(','))) {
    const tag = part.replace(/\s+/g, ' ').trim().replace(/^#\s*/, '');
    if (tag !== '' && !tags.has(fold(tag))) tags.set(fold(tag), tag);
  }
  return [...tags.values()];
}
