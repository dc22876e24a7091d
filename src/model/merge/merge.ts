import {
  byName,
  DISPUTABLE_FIELDS,
  FIELD_NAMES,
  fieldOf,
  type FieldName,
  type Fields,
  type NameWith,
} from '../note/fields.js';
import { fileNameKey, takeUnusedName } from '../note/namesakes.js';
import {
  BLANK_STATE,
  sameBody,
  sameSnapshot,
  sameValue,
  type Attachment,
  type Body,
  type NoteState,
  type Snapshot,
} from '../note/note.js';
import { unknownFrom } from '../note/unknown.js';
import { recordDisputes, openDisputes } from './disputes.js';
import { joinSealed } from './merge-sealed.js';
import { mergeText, type AuthorOf } from './merge-text.js';

/** Part of a merge's id. Raise it whenever the same inputs would give another result. */
export const MERGE_VERSION = 2;

export interface Side extends Snapshot {
  /** Its revision, which a conflict names so that both versions can be found. */
  readonly id: string;
}

/** One three-way merge, which remembers whether anything collided. */
class Merger {
  collided = false;

  /** The side that changed; if both did, the first, unless it removed what the second changed. */
  value<T>(base: T, first: T, second: T): T {
    if (sameValue(first, second) || sameValue(base, second)) return first;
    if (sameValue(base, first) || first === undefined) return second;
    if (second !== undefined) this.collided = true;
    return first;
  }

  elements<T>(
    base: readonly T[],
    first: readonly T[],
    second: readonly T[],
    keyOf: (element: T) => string,
  ): readonly T[] {
    if (sameValue(base, first)) return second;
    const [was, one, other] = [base, first, second].map((list) => new Map(list.map((item) => [keyOf(item), item])));
    const keys = new Set([...first, ...second].map(keyOf));
    const merged = [...keys].map((key) => this.value(was?.get(key), one?.get(key), other?.get(key)));
    return merged.filter((element) => element !== undefined);
  }

  /** A file that loses its name to another stays under a new one: a later merge may well remove the other. */
  attachments(base: readonly Attachment[], first: readonly Attachment[], second: readonly Attachment[]) {
    const merged = this.elements(base, first, second, (file) => file.name);
    const [kept, was] = [new Set(merged.map(({ blob }) => blob)), new Map(base.map(({ name, blob }) => [name, blob]))];
    const taken = new Set(merged.map(({ name }) => fileNameKey(name)));
    const displaced = second.filter(({ name, blob }) => !kept.has(blob) && was.get(name) !== blob);
    return [...merged, ...displaced.map((file) => ({ ...file, name: takeUnusedName(file.name, taken) }))];
  }

  content(
    base: Snapshot | null,
    first: Snapshot,
    second: Snapshot,
    authorOf: AuthorOf,
  ): { body: Body; encrypted: boolean } {
    const of = ({ body, state }: Snapshot) => ({ body, encrypted: state.encrypted });
    if (base && sameBody(base.body, second.body)) return of(first);
    if (base && sameBody(base.body, first.body)) return of(second);
    if (sameBody(first.body, second.body)) return of(first);
    // With nothing in common, no text is no claim: a repair leaves a note so until its text turns up.
    if (!base && first.body.id === '') return of(second);
    if (!base && second.body.id === '') return of(first);
    const encrypted = first.state.encrypted || second.state.encrypted;
    const older = base && !base.state.encrypted ? base.body.text() : null;
    const { text, collided } = encrypted
      ? joinSealed(base, first, second, authorOf)
      : mergeText(older, first.body.text(), second.body.text(), authorOf);
    this.collided ||= collided;
    return { body: { id: null, text: () => text }, encrypted };
  }
}

/** Whether anything differs but for being in the trash. */
export function isEdited(base: Snapshot, side: Snapshot): boolean {
  return !sameSnapshot(base, { state: { ...side.state, trashed: base.state.trashed }, body: side.body });
}

/** An edit beats a deletion made at the same time. Two deletions know all the lists that either knew. */
function mergeTrashed(base: Snapshot | null, first: Snapshot, second: Snapshot): NoteState['trashed'] {
  const [one, other] = [first.state.trashed, second.state.trashed];
  if (one?.lists && other?.lists && ![one, other].some((side) => sameValue(base?.state.trashed, side))) {
    const lists = new Map([...one.lists, ...other.lists].map((list) => [list.join(), list]));
    return { ...one, lists: [...lists.values()] };
  }
  if ((one === null) === (other === null)) return sameValue(base?.state.trashed, one) ? other : one;
  const live = one === null ? first : second;
  return !base || base.state.trashed !== null || isEdited(base, live) ? null : (one ?? other);
}

/** Field by field. An absent field is a blank one, so the first side wins even if it removed what the second changed. */
function mergeUnknown(...states: [base: NoteState, first: NoteState, second: NoteState]): NoteState['unknown'] {
  const [was, one, other] = states.map(({ unknown = {} }) => new Map(Object.entries(unknown)));
  const names = new Set(states.flatMap(({ unknown = {} }) => Object.keys(unknown)));
  const valueOf = (name: string) => (sameValue(was?.get(name), one?.get(name)) ? other : one)?.get(name);
  return unknownFrom(
    [...names].map((name) => [name, valueOf(name)] as const).filter(([, value]) => value !== undefined),
  );
}

/**
 * Merges two descendants of `base`, which is null when they have none or it was erased. Pure, so that every device
 * gets the same result; it serves sync, two processes on one file, and undo.
 */
export function mergeSnapshots(
  base: Snapshot | null,
  first: Side,
  second: Side,
  authorOf: AuthorOf = () => undefined,
): Snapshot {
  if (first.state.trashed?.reason === 'erased') return second;
  if (second.state.trashed?.reason === 'erased') return first;

  const [was, one, other] = [base?.state ?? BLANK_STATE, first.state, second.state];
  const noticed = new Merger();
  // For what the user did not write, either side will do.
  const silent = new Merger();
  // Each device names and dates a fixed note, such as Inbox, when it first needs it.
  const naming = base && was.created === 0 ? silent : noticed;

  const { body, encrypted } = noticed.content(base, first, second, authorOf);
  const custom: Pick<Fields, NameWith<{ merge: 'custom' }>> = {
    tasks: noticed.elements(was.tasks, one.tasks, other.tasks, (task) => task.id),
    attachments: noticed.attachments(was.attachments, one.attachments, other.attachments),
    mentions: encrypted ? [] : silent.elements(was.mentions, one.mentions, other.mentions, ([target]) => target),
    // A new conflict beats the settling of an older one.
    conflict: silent.value(was.conflict ?? undefined, one.conflict ?? undefined, other.conflict ?? undefined) ?? null,
    disputes: undefined,
    trashed: mergeTrashed(base, first, second),
    encrypted,
  };
  const merge = (name: FieldName): unknown => {
    const rule = fieldOf(name).merge;
    if (rule === 'custom') return Reflect.get(custom, name);
    if (typeof rule === 'function')
      return silent.elements(was[name] as never[], one[name] as never[], other[name] as never[], rule);
    const by = rule === 'quiet' ? silent : name === 'title' || name === 'date' ? naming : noticed;
    return by.value(was[name], one[name], other[name]);
  };
  const state: NoteState = { ...(byName(FIELD_NAMES, merge) as Fields), unknown: mergeUnknown(was, one, other) };
  const conflict = noticed.collided ? [first.id, second.id] : state.conflict;
  if (!conflict) return { state, body };

  const swapped = {
    ...state,
    ...Object.fromEntries(DISPUTABLE_FIELDS.map((key) => [key, silent.value(was[key], other[key], one[key])])),
    tasks: silent.elements(was.tasks, other.tasks, one.tasks, (task) => task.id),
  };
  const earlier = silent.elements(openDisputes(was), openDisputes(one), openDisputes(other), (dispute) =>
    JSON.stringify(dispute),
  );
  return { state: recordDisputes({ ...state, conflict }, swapped, earlier), body };
}
