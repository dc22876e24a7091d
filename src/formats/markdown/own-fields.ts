/** The front matter of an exported note. What only notex has a use for is under one key, as JSON, which is YAML too. */

import { createHash } from 'node:crypto';
import * as v from 'valibot';
import { parse } from 'yaml';
import {
  byName,
  CARRIED_FIELDS,
  carriedFields,
  fieldOf,
  type CarriedFields,
  type Field,
} from '../../model/note/fields.js';
import { BLANK_STATE, type NoteState, sameValue } from '../../model/note/note.js';
import { FUNCTIONS } from '../../model/note/numbers.js';
import { SORT_FIELDS } from '../../model/note/sort.js';
import { BLANK_TASK } from '../../model/tasks/tasks.js';
import { fixedTime, isDate, readWall } from '../../model/time/event-time.js';

export const OWN_KEY = 'notex';
/** The YAML parser is not linear on every input. JSON can be of any length. */
const LONGEST_YAML = 256 * 1024;

const matching = (pattern: RegExp) => v.pipe(v.string(), v.regex(pattern));
const orNull = <Schema extends v.GenericSchema>(schema: Schema) => v.optional(v.nullable(schema), null);
const listOf = <Schema extends v.GenericSchema>(schema: Schema) => v.optional(v.array(schema), []);
const finite = v.pipe(v.number(), v.finite());
const color = orNull(matching(/^#[\da-f]{6}$/));
const time = v.pipe(
  v.string(),
  v.check((text) => !Number.isNaN(readWall(text))),
);
const day = v.pipe(time, v.check(isDate));
const occurrence = v.pipe(
  v.string(),
  v.check((text) => !Number.isNaN(fixedTime(text))),
);
const pairs = listOf(v.tuple([v.string(), v.string()]));

const TASK = v.object({
  id: v.string(),
  parent: orNull(v.string()),
  position: matching(/^[a-z][a-z\d]+$/i),
  name: v.optional(v.string(), ''),
  state: v.optional(v.picklist(['todo', 'started', 'done']), 'todo'),
  start: orNull(day),
  end: orNull(day),
  resources: listOf(v.string()),
  priority: v.optional(finite, 0),
  completion: v.optional(v.pipe(finite, v.minValue(0), v.maxValue(100)), 0),
  cost: orNull(finite),
  notes: v.optional(v.string(), ''),
});

const EVENT = v.object({
  start: time,
  zone: orNull(matching(/^[\w/+:-]+$/)),
  repeat: orNull(matching(/^[\w=;,+:-]+$/)),
  lead: v.optional(finite, 0),
  except: listOf(time),
  also: listOf(time),
});

/** Paths are from the folder of the note's own file. */
const LAYOUT = v.object({
  id: v.optional(matching(/^[\da-z]{1,40}$/)),
  /** Its rank in the list that its folder stands for. Without one, it is only in the lists of `parents`. */
  order: v.optional(finite),
  /** The file of each other parent, and the note's rank there. */
  parents: listOf(v.tuple([v.string(), finite])),
  sort: v.optional(v.object({ by: v.picklist(SORT_FIELDS), descending: v.boolean() })),
  /** The file with the envelope of an encrypted note. */
  sealed: v.optional(v.string()),
  /** The name and the file of each attachment. */
  files: pairs,
  /** Each target, and the file of the note that it means. */
  mentions: pairs,
  /** Links as they are in the file, and as they were in the note. */
  spellings: pairs,
  /** Of the text. While it holds, no link has been added that is still to be followed. */
  checksum: v.optional(v.string()),
});

const asInTable = ({ isValid, blank }: Field) => v.optional(v.custom<never>(isValid), () => blank as never);

/** A file may have been edited by hand, so some fields are held to more than the field table asks. */
const FIELDS = v.object({
  ...byName(CARRIED_FIELDS, (name) => asInTable(fieldOf(name))),
  color,
  background: color,
  number: orNull(matching(/^-?\d{1,100}(?:\.\d{1,100})?$/)),
  function: orNull(v.picklist(FUNCTIONS)),
  event: orNull(EVENT),
  released: listOf(occurrence),
  tasks: listOf(TASK),
});

export type Layout = v.InferOutput<typeof LAYOUT>;

export interface OwnFields extends Layout {
  readonly fields: CarriedFields;
}

export function checksumOf(text: string): string {
  return createHash('sha256').update(text).digest('base64url').slice(0, 8);
}

/** The JSON value, or undefined if the text is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** An editor that changes one property writes all of them again, in YAML's own style. */
function parseYaml(text: string): unknown {
  try {
    const document: unknown = text.length > LONGEST_YAML ? null : parse(`key:${text}`, { logLevel: 'error' });
    return v.parse(v.object({ key: v.unknown() }), document).key;
  } catch {
    return undefined;
  }
}

/** Undefined if any part of it is not valid. */
export function readOwnFields(text: string): OwnFields | undefined {
  const value = parseJson(text) ?? parseYaml(text);
  const [layout, fields] = [v.safeParse(LAYOUT, value), v.safeParse(FIELDS, value)];
  return layout.success && fields.success ? { ...layout.output, fields: fields.output } : undefined;
}

/** JSON allows characters in a string that YAML does not. */
function toJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function without(blank: object, record: object): object {
  const isBlank = (key: string, value: unknown) => value === null || sameValue(value, Reflect.get(blank, key) ?? []);
  return Object.fromEntries(Object.entries(record).filter(([key, value]) => !isBlank(key, value)));
}

/** `name` is that of the file, which stands for a title that is the same. */
export function writeOwnFrontMatter(
  name: string,
  note: { state: NoteState; modified: number },
  layout: Layout,
): string {
  const { state, modified } = note;
  const { title, date, created, tags } = state;
  const { tasks, ...values } = carriedFields(state);
  const own = toJson(without(BLANK_STATE, { ...layout, ...values, event: values.event && without({}, values.event) }));
  const taskLines = tasks.map((task) => `  ${toJson(without(BLANK_TASK, task))}`).join(',\n');
  const lines = [
    title !== name && `title: ${toJson(title)}`,
    tags.length > 0 && `tags: ${toJson(tags)}`,
    `date: ${date}`,
    `created: ${new Date(created).toISOString()}`,
    `modified: ${new Date(modified).toISOString()}`,
    `${OWN_KEY}: ${tasks.length === 0 ? own : `${own.slice(0, -1)},"tasks":[\n${taskLines}]}`}`,
  ];
  return `---\n${lines.filter(Boolean).join('\n')}\n---\n`;
}
