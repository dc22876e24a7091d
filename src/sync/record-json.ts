import { isRecord, type KnownRecord, type SyncRecord } from '../model/note/records.js';
import { canonicalJson } from '../model/text/canonical-json.js';
import { nodeCrypto } from '../system/built-ins.js';
import { asObject } from '../system/json-file.js';

const ANCESTRY = ['id', 'note', 'parents', 'time'] as const;
const KNOWN_KEYS: { readonly [Known in KnownRecord as Known['kind']]: readonly (keyof Known)[] } = {
  revision: [...ANCESTRY, 'state', 'body', 'text', 'difference'],
  erased: ANCESTRY,
  link: ['id', 'present', 'presenceClock', 'position', 'orderClock'],
  chunk: ['id', 'size', 'content'],
  'erased blob': ['id'],
};

/** Reads a record of a pack, and sets apart what only a later version knows. Throws if it is malformed. */
export function decodeRecord(value: unknown): SyncRecord {
  const { kind } = asObject(value);
  if (typeof kind === 'string' && !Object.hasOwn(KNOWN_KEYS, kind)) {
    const json = canonicalJson(value);
    return { kind: 'unknown', id: `record:${nodeCrypto().createHash('sha256').update(json).digest('hex')}`, json };
  }
  if (!isRecord(value)) throw new Error('A record is malformed');
  const keys: readonly string[] = KNOWN_KEYS[value.kind];
  const isKnown = ([key]: [string, unknown]) => key === 'kind' || keys.includes(key);
  const entries = Object.entries(value);
  if (entries.every(isKnown)) return value;
  const extra = canonicalJson(Object.fromEntries(entries.filter((entry) => !isKnown(entry))));
  return { ...(Object.fromEntries(entries.filter(isKnown)) as KnownRecord), extra };
}

/** A record's line in a pack. A chunk's content is no part of it. */
export function encodeRecord(record: SyncRecord): string {
  if (record.kind === 'unknown') return record.json;
  const { extra, ...known } = record.kind === 'chunk' ? { ...record, content: undefined } : record;
  return JSON.stringify(extra === undefined ? known : { ...known, ...asObject(JSON.parse(extra)) });
}
