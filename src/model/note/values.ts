// What a note's fields hold.

export type NoteId = string;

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

/** A list that a note was or had been in: the presence clock of their link, and the list's heads if it was present. */
export type KnownList = readonly [list: NoteId, clock: number, heads: string];

export interface Trashed {
  readonly at: number;
  /**
   * `deleted` was chosen by the user, and `orphaned` lost its last path with it: both are in the trash.
   * `withdrawn` is a note whose creation was undone, and `erased` what is left after emptying the trash.
   */
  readonly reason: 'deleted' | 'orphaned' | 'withdrawn' | 'erased';
  /** What the deletion knew, so that a sync can tell a placement made meanwhile. Release 1 did not record it. */
  readonly lists?: readonly KnownList[];
  /** Of an erased note: its reason before that. */
  readonly was?: Trashed['reason'];
}

/** The values that collided in one field, or in the task with the id `task`. The first is the one that is shown. */
export interface Dispute {
  /** It may be one that this version does not know. */
  readonly field: string;
  readonly task?: string;
  readonly values: readonly unknown[];
}
