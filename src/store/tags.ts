import type { Document } from './document.js';

export interface TagCount {
  readonly name: string;
  readonly count: number;
}

/** The tags of live notes, in alphabetical order. Spellings that differ only in case or accents are one tag. */
export function countTags({ sql }: Document): TagCount[] {
  return sql.rows('SELECT max(name) AS name, count(*) AS count FROM tag GROUP BY folded ORDER BY folded');
}
