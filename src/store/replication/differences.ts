// A revision's text as it travels: whole, or as a difference against the text of one of its parents.
import { blobsOf, type Difference, type RevisionRecord } from '../../model/note/records.js';
import { applyDeltas } from '../../model/text/delta.js';
import { nodeZlib } from '../../system/built-ins.js';
import { tryRead } from '../db/damage.js';
import type { Sql } from '../db/sql.js';
import { hasBlob } from '../records/blobs.js';
import { isBodyAltered, readWholeBytes, storedBody } from '../records/bodies.js';
import { isEncryptedBody, isLongEnough, smallDelta } from '../records/body-chains.js';
import { formOf, MOST_TEXT_BYTES } from '../records/body-content.js';
import { splitIds } from '../records/revisions.js';

type Content = Pick<RevisionRecord, 'state' | 'body'>;

function contentOf(sql: Sql, revision: string): Content | undefined {
  return sql.row('SELECT state, body FROM revision WHERE id = ? AND state NOT NULL', revision);
}

export function hasContent(sql: Sql, revision: string): boolean {
  return contentOf(sql, revision) !== undefined;
}

/** Whether this document would send the revision with its content, and not only its place. */
export function canSupply(sql: Sql, revision: string): boolean {
  const content = contentOf(sql, revision);
  return content !== undefined && blobsOf(content.state).every((blob) => hasBlob(sql, blob));
}

function differenceFrom(sql: Sql, base: string, body: string, text: Buffer): Difference | undefined {
  const earlier = tryRead(() => canSupply(sql, base)) && contentOf(sql, base)?.body;
  if (!earlier) return undefined;
  const checksum = nodeZlib().crc32(text);
  if (earlier === body) return { base, checksum, delta: [[0, text.length]] };
  // Where a chain in the file ends, so does the one in the folder.
  if (formOf(sql, earlier) === 'deflated' || isEncryptedBody(sql, earlier) || isEncryptedBody(sql, body))
    return undefined;
  const delta = tryRead(() => smallDelta(readWholeBytes(sql, earlier), text));
  return delta ? { base, checksum, delta } : undefined;
}

/** What a revision's record has for its text. */
export function outgoingText(
  sql: Sql,
  { parents, body }: Pick<RevisionRecord, 'parents' | 'body'>,
): Pick<RevisionRecord, 'text' | 'difference'> {
  if (body === null) return { text: '' };
  const text = readWholeBytes(sql, body);
  const sharesBody = (parent: string) => Number(contentOf(sql, parent)?.body === body);
  const bases = isLongEnough(sql, body) ? splitIds(parents).sort((a, b) => sharesBody(b) - sharesBody(a)) : [];
  for (const base of bases) {
    const difference = differenceFrom(sql, base, body, text);
    if (difference) return { difference };
  }
  return { text: text.toString() };
}

/** The text of a record. Null if its base is not here, or does not give the text that was meant. */
export function incomingText(sql: Sql, { id, body, text = '', difference }: RevisionRecord): string | null {
  if (!difference) return text;
  // A merge that was waiting may have been made here meanwhile.
  const own = contentOf(sql, id)?.body === body && storedBody(sql, body);
  if (own && !isBodyAltered(sql, own)) return own.text();
  const earlier = contentOf(sql, difference.base)?.body;
  if (!earlier) return null;
  const base = readWholeBytes(sql, earlier);
  const bytes = tryRead(() => applyDeltas(base, [difference.delta], MOST_TEXT_BYTES));
  return bytes && nodeZlib().crc32(bytes) === difference.checksum ? bytes.toString() : null;
}
