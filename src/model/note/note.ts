import { NotexError } from '../errors.js';
import { fold } from '../text/fold.js';
import { MAX_BODY_BYTES, MAX_TITLE_LENGTH } from './limits.js';
import type { TotalFunction } from './numbers.js';

export type NoteId = string;

// Fixed, so that every copy of every document means the same note by them.
export const ROOT: NoteId = 'root';
export const INBOX: NoteId = 'inbox';
export const SCHEDULE: NoteId = 'schedule';

export interface Attachment {
  readonly name: string;
  readonly size: number;
  readonly blob: string;
  /** In an unlocked note: what the attachment goes by outside the envelope. */
  readonly label?: string;
}

export interface Task {
  readonly id: string;
  /** The task that this is a subtask of. */
  readonly parent: string | null;
  readonly position: string;
  readonly name: string;
  readonly state: 'todo' | 'started' | 'done';
  readonly start: string | null;
  readonly end: string | null;
  readonly resources: readonly string[];
  readonly priority: number;
  readonly completion: number;
  readonly cost: number | null;
  readonly notes: string;
}

/** Times here are the wall clock of `zone`, as `2027-04-21T09:30`; those of an all-day event are dates. */
export interface NoteEvent {
  readonly start: string;
  /** An IANA name; null for an all-day event. */
  readonly zone: string | null;
  /** The value of an RFC 5545 RRULE. */
  readonly repeat: string | null;
  /** Minutes by which the reminder comes before an occurrence. */
  readonly lead: number;
  /** Occurrences of the rule that do not take place, and others that do. */
  readonly except: readonly string[];
  readonly also: readonly string[];
}

export interface Trashed {
  readonly at: number;
  /**
   * `deleted` was chosen by the user, and `orphaned` lost its last path with it: both are in the trash.
   * `withdrawn` is a note whose creation was undone, and `erased` what is left after emptying the trash.
   */
  readonly reason: 'deleted' | 'orphaned' | 'withdrawn' | 'erased';
}

export const DISPUTABLE_FIELDS = ['title', 'date', 'color', 'background', 'number', 'function', 'event'] as const;
export type DisputableField = (typeof DISPUTABLE_FIELDS)[number];

/** The values that collided in one field, or in the task with the id `task`. The first is the one that is shown. */
export interface Dispute {
  readonly field: DisputableField | 'tasks';
  readonly task?: string;
  readonly values: readonly unknown[];
}

/** Everything about a note at one revision, but for its body. */
export interface NoteState {
  readonly title: string;
  readonly date: string;
  readonly created: number;
  readonly tags: readonly string[];
  /** `#rrggbb`, for the title in lists. */
  readonly color: string | null;
  readonly background: string | null;
  /** A decimal, as text so that sums stay exact. */
  readonly number: string | null;
  readonly function: TotalFunction | null;
  readonly event: NoteEvent | null;
  /** Occurrences that are done with: dates, or instants as `2027-04-21T07:30Z`, which outlast a change of zone. */
  readonly released: readonly string[];
  readonly tasks: readonly Task[];
  readonly attachments: readonly Attachment[];
  /** Each target as the body spells it, and the note that it meant when it was written. */
  readonly mentions: readonly (readonly [target: string, note: NoteId])[];
  /** Where it was imported from, and a digest of what came from there. */
  readonly source: { readonly name: string; readonly digest: string } | null;
  /** The revisions whose changes collided, until the user settles it. */
  readonly conflict: readonly string[] | null;
  readonly disputes?: readonly Dispute[] | undefined;
  readonly trashed: Trashed | null;
  /** The body is then in envelopes, and with it the mentions and the names of the attachments. */
  readonly encrypted: boolean;
  /** Never stored. It is set where an encrypted note is shown as a plain one, and is the way back. */
  readonly seal?: Seal | undefined;
}

export interface Seal {
  seal(next: Snapshot): Snapshot;
}

export const BLANK_STATE: NoteState = {
  title: '',
  date: '1970-01-01',
  created: 0,
  tags: [],
  color: null,
  background: null,
  number: null,
  function: null,
  event: null,
  released: [],
  tasks: [],
  attachments: [],
  mentions: [],
  source: null,
  conflict: null,
  disputes: undefined,
  trashed: null,
  encrypted: false,
};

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
