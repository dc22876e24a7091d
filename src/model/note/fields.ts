// A note's fields. Storing, validating, merging, comparing, copying and JSON all follow from this table.
import { isText, isWhole, listOf, orNull, shaped, type Test } from '../shapes.js';
import { tasksJson } from '../tasks/json.js';
import { fold } from '../text/fold.js';
import type { TotalFunction } from './numbers.js';
import type { Attachment, Dispute, NoteEvent, NoteId, Task, Trashed } from './values.js';

export interface Field {
  /** A field that has this value is not stored. */
  readonly blank: unknown;
  /** As far as merging and the derived tables rely on it. */
  readonly isValid: Test;
  /**
   * `disputed` and `quiet` merge the value as a whole: if both sides changed it, the first wins, with or without a
   * conflict. A function merges a list by element, and gives an element's key. `custom` has its rule in the merge.
   */
  readonly merge: 'disputed' | 'quiet' | 'custom' | ((element: never) => string);
  readonly editable?: true;
  /** Copies and exports have it: among an incoming note's `fields`, or `apart`, where each format has a place for it. */
  readonly travels?: 'fields' | 'apart';
  /** `always` is in a note's JSON and in the JSON export, `export` only in the latter. */
  readonly json?: 'always' | 'export';
  readonly toJson?: (value: never) => unknown;
}

/** Gives a field its type. */
const holds = <Value>(blank: Value, isValid: Test) => ({ blank, isValid });

const TEXT_OR_NULL = holds<string | null>(null, orNull(isText));
const TEXTS = holds<readonly string[]>([], listOf(isText));

/** In the order in which they are stored. A new field goes last, and needs a new `MERGE_VERSION`. */
export const FIELDS = {
  title: { ...holds<string>('', isText), merge: 'disputed', editable: true, travels: 'apart' },
  date: { ...holds<string>('1970-01-01', isText), merge: 'disputed', editable: true, travels: 'apart' },
  created: { ...holds<number>(0, isWhole), merge: 'quiet', travels: 'apart' },
  tags: { ...TEXTS, merge: fold, editable: true, travels: 'apart' },
  /** `#rrggbb`, for the title in lists. */
  color: { ...TEXT_OR_NULL, merge: 'disputed', editable: true, travels: 'fields', json: 'export' },
  background: { ...TEXT_OR_NULL, merge: 'disputed', editable: true, travels: 'fields', json: 'export' },
  /** A decimal, as text so that sums stay exact. */
  number: { ...TEXT_OR_NULL, merge: 'disputed', editable: true, travels: 'fields', json: 'always' },
  function: {
    ...holds<TotalFunction | null>(null, orNull(isText)),
    merge: 'disputed',
    editable: true,
    travels: 'fields',
    json: 'always',
  },
  event: {
    ...holds<NoteEvent | null>(null, orNull(shaped({ start: isText }))),
    merge: 'disputed',
    editable: true,
    travels: 'fields',
    json: 'always',
  },
  /** Occurrences that are done with: dates, or instants as `2027-04-21T07:30Z`, which outlast a change of zone. */
  released: { ...TEXTS, merge: String, editable: true, travels: 'fields', json: 'export' },
  tasks: {
    ...holds<readonly Task[]>([], listOf(shaped({ id: isText }))),
    merge: 'custom',
    editable: true,
    travels: 'fields',
    json: 'always',
    toJson: tasksJson,
  },
  attachments: {
    ...holds<readonly Attachment[]>([], listOf(shaped({ name: isText, blob: isText }))),
    merge: 'custom',
    editable: true,
    travels: 'apart',
    json: 'always',
    toJson: (files: readonly Attachment[]) => files.map(({ name, size }) => ({ name, size })),
  },
  /** Each target as the body spells it, and the note that it meant when it was written. */
  mentions: {
    ...holds<readonly (readonly [target: string, note: NoteId])[]>([], listOf(listOf(isText))),
    merge: 'custom',
    travels: 'apart',
  },
  /** Where it was imported from, and a digest of what came from there. */
  source: {
    ...holds<{ readonly name: string; readonly digest: string } | null>(null, orNull(shaped({ name: isText }))),
    merge: 'quiet',
  },
  /** The revisions whose changes collided, until the user settles it. */
  conflict: { ...holds<readonly string[] | null>(null, orNull(listOf(isText))), merge: 'custom' },
  disputes: { ...holds<readonly Dispute[] | undefined>(undefined, areDisputes), merge: 'custom' },
  trashed: { ...holds<Trashed | null>(null, orNull(shaped({ at: isWhole, lists: areKnownLists }))), merge: 'custom' },
  /** The body is then in envelopes, and with it the mentions and the names of the attachments. */
  encrypted: { ...holds<boolean>(false, (value) => typeof value === 'boolean'), merge: 'custom', travels: 'apart' },
} as const satisfies Record<string, Field>;

type Table = typeof FIELDS;
export type FieldName = keyof Table;
export type Fields = { readonly [Name in keyof Table]: Table[Name]['blank'] };
/** The names of the fields whose rows match. */
export type NameWith<Row> = { [Name in FieldName]: Table[Name] extends Row ? Name : never }[FieldName];
export type EditableFields = Pick<Fields, NameWith<{ editable: true }>>;
export type CarriedFields = Pick<Fields, NameWith<{ travels: 'fields' }>>;

export const FIELD_NAMES = Object.keys(FIELDS) as readonly FieldName[];

export const fieldOf = (name: FieldName): Field => FIELDS[name];
export const isFieldName = (name: string): name is FieldName => Object.hasOwn(FIELDS, name);

export function namesWith<Key extends keyof Field, const Value extends Field[Key]>(key: Key, value: Value) {
  return FIELD_NAMES.filter((name) => fieldOf(name)[key] === value) as NameWith<Record<Key, Value>>[];
}

export function byName<Name extends FieldName, Value>(names: readonly Name[], valueOf: (name: Name) => Value) {
  return Object.fromEntries(names.map((name) => [name, valueOf(name)])) as Record<Name, Value>;
}

export const BLANK_FIELDS = byName(FIELD_NAMES, (name) => fieldOf(name).blank) as Fields;
export const DISPUTABLE_FIELDS = namesWith('merge', 'disputed');
export const CARRIED_FIELDS = namesWith('travels', 'fields');
/** Blanks for the fields that a copy does not take from its original. */
export const NOT_COPIED = byName(
  FIELD_NAMES.filter((name) => !fieldOf(name).travels),
  (name) => BLANK_FIELDS[name],
) as Partial<Fields>;

export function carriedFields(state: Fields): CarriedFields {
  return byName(CARRIED_FIELDS, (name) => state[name]) as CarriedFields;
}

function areKnownLists(lists: unknown): boolean {
  const isKnownList: Test = (list) => Array.isArray(list) && isText(list[0]) && isWhole(list[1]) && isText(list[2]);
  return lists === undefined || listOf(isKnownList)(lists);
}

function areDisputes(disputes: unknown): boolean {
  const fits = ({ field, values }: Dispute) => {
    if (field === 'tasks') return FIELDS.tasks.isValid(values);
    return !isFieldName(field) || (fieldOf(field).merge === 'disputed' && values.every(fieldOf(field).isValid));
  };
  const isDispute = shaped({ field: isText, values: (values) => Array.isArray(values) && values.length > 1 });
  return disputes === undefined || (listOf(isDispute)(disputes) && (disputes as Dispute[]).every(fits));
}

export const hasValidFields = shaped(byName(FIELD_NAMES, (name) => fieldOf(name).isValid));
